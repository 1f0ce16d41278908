// Turns a reply into fetchJson's result.
import { type AsyncState, succeeded } from "../core/state.js";
import type { FetchError, FetchJsonOptions, Issue } from "./types.js";

export type Result = AsyncState<unknown, FetchError>;

export type Fail = <Tag extends FetchError["_tag"]>(
  _tag: Tag,
  reason: string,
  fields?: Omit<Extract<FetchError, { _tag: Tag }>, "_tag" | "name" | "message" | "method" | "url">,
) => Result;

/** As in "rows.0.id: Expected a string". */
const describe = ({ message, path }: Issue): string =>
  path?.length
    ? `${path.map((step) => String((step as { key?: PropertyKey }).key ?? step)).join(".")}: ${message}`
    : message;

export const decode = async (
  { ok, status, headers }: Response,
  text: string,
  schema: FetchJsonOptions["schema"],
  fail: Fail,
): Promise<Result> => {
  let body: unknown;
  let issues: readonly Issue[] | undefined;
  try {
    // Trimming also drops a byte order mark.
    if (text.trim()) body = JSON.parse(text.trim());
  } catch {
    body = text;
    issues = [{ message: "The reply is not JSON." }];
  }
  if (!ok) return fail("StatusError", `HTTP ${status}`, { status, headers, body });
  const result = issues
    ? { issues }
    : ((await schema?.["~standard"].validate(body)) ?? { value: body });
  return result.issues
    ? fail("DecodeError", result.issues.slice(0, 1).map(describe).join(), { issues: result.issues })
    : succeeded(result.value);
};
