// Turns fetchJson's arguments into fetch's.
import { inDevelopment } from "../core/development.js";
import type { FetchInput, FetchJsonOptions } from "./types.js";

/** A Request's body can be read only once, so each use takes a copy. Other values are unchanged. */
export const unread = <A>(source: A): A =>
  ((source as Partial<Request> | null)?.clone?.() as A | undefined) ?? source;

/**
 * A replacer that throws for an object whose content JSON cannot see, such as a FormData, a File, a
 * Set or an Error. `JSON.stringify` would write each as `{}`, or an Error without its message.
 */
const refuseOpaque = (key: string, value: { [Symbol.toStringTag]?: string } | null): unknown => {
  const kind =
    value instanceof Error || value instanceof RegExp
      ? value.constructor.name
      : value?.[Symbol.toStringTag] && !Object.keys(value).length && value[Symbol.toStringTag];
  if (!kind) return value;
  inDevelopment(() => {
    throw new TypeError(
      `effect-micro-hooks: fetchJson's \`json\` has ${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}${key && ` at "${key}"`}, which JSON cannot hold. Convert it to plain data, or send a form or a file as \`body\`.`,
    );
  });
  throw new TypeError(`${kind} is not JSON`);
};

/** What each iterator of headers gave, as it gives nothing to a second attempt. */
const spentHeaders = /* @__PURE__ */ new WeakMap<object, HeadersInit>();

const repeatable = (headers: HeadersInit | undefined): HeadersInit | undefined => {
  const iterator = headers as HeadersInit & IterableIterator<[string, string]>;
  if (typeof iterator?.next === "function")
    spentHeaders.set(iterator, spentHeaders.get(iterator) ?? [...iterator]);
  return spentHeaders.get(iterator) ?? headers;
};

/** The second argument of `fetch`, for one attempt, but for its signal. */
export const initFor = (input: FetchInput, options: FetchJsonOptions | undefined): RequestInit => {
  // A string or a URL has none of these fields.
  const request = input as Partial<Request>;
  // `fetch` also reads inherited options, as all of a Request's are. A spread would drop them.
  const given = unread(options) as Record<string, unknown>;
  const init: RequestInit & Record<string, unknown> = {};
  for (const key in given) init[key] = given[key];

  // `fetch` forgets these two of a Request as soon as it is given any option, and we give some.
  init.referrer ??= request.referrer as string;
  init.referrerPolicy ??= request.referrerPolicy as ReferrerPolicy;

  const headers = new Headers(repeatable(init.headers ?? request.headers));
  if (!headers.has("accept")) headers.set("accept", "application/json");
  // Where the options are a Request, `json` is its method of that name.
  if (init.json !== undefined && !init.clone) {
    init.method ??= request.method ?? "POST";
    init.body = JSON.stringify(init.json, refuseOpaque);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
  }
  return { ...init, headers };
};
