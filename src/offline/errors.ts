// Tells what kind of trouble an error stands for. It knows the errors of `fetchJson`, and those of
// Effect's HTTP and RPC clients in both majors, by their fields alone.
import { isTransient } from "../http/transient.js";

interface Fields {
  readonly _tag?: string;
  readonly name?: string;
  readonly kind?: string;
  readonly message?: string;
  readonly reason?: Fields | string;
  readonly cause?: Fields;
  readonly status?: number;
  readonly headers?: Partial<Headers>;
  readonly response?: { readonly status: number; readonly headers?: Record<string, string> };
}

/** The app's own test for an error that means that the server could not be reached. */
export type IsUnreachable = ((error: unknown) => boolean) | undefined;

/** Effect's clients keep the trouble itself inside these, as their `reason` or else their `cause`. */
const WRAPPERS = /^(RpcClient|HttpClient|Http|Socket)Error$/;

const NO_REPLY = /^(Network|Timeout|Transport|Socket)(Open|Close|Read|Write)?(Error|Exception)?$/;

const troubleIn = (error: unknown): Fields => {
  const fields: Fields = Object(error);
  const { _tag = "", reason, cause } = fields;
  const inner = WRAPPERS.test(_tag) && [reason as Fields, cause].find((part) => part?._tag);
  return inner ? troubleIn(inner) : fields;
};

/** The status and headers of the reply that an error is about, if there was one. */
export const replyIn = (error: unknown): Pick<Fields, "status" | "headers"> => {
  const trouble = troubleIn(error);
  const { response } = trouble;
  return response
    ? { status: response.status, headers: { get: (name) => response.headers?.[name] ?? null } }
    : trouble;
};

const gotNoReply = (error: unknown, isUnreachable: IsUnreachable): boolean => {
  const { _tag, kind, reason } = troubleIn(error);
  // Effect 3 gives one tag to every request that could not be made, and says why in `reason`.
  const name = _tag === "RequestError" ? reason : _tag === "HttpApiClientError" ? kind : _tag;
  return NO_REPLY.test(name as string) || !!isUnreachable?.(error);
};

/** Reading a body that breaks off throws one of these. Parsing a whole one throws a SyntaxError. */
const wasCutShort = (error: unknown): boolean => {
  const { _tag, response, cause, message } = troubleIn(error);
  return _tag === "RpcClientDefect"
    ? /ended before/.test(message as string)
    : !!response && /^(Type|Abort)Error$/.test(cause?.name as string);
};

/**
 * Whether a read may hide this error behind its last value. An app that does not name its own errors
 * may still have put one in place of a client's, so then the browser's word on the network counts.
 */
export const isForWantOfNetwork = (error: unknown, isUnreachable: IsUnreachable): boolean =>
  !replyIn(error).status &&
  (gotNoReply(error, isUnreachable) || (!isUnreachable && navigator.onLine === false));

/** Whether a write should wait and be sent again. It waits out a 401, as its user may sign in again. */
export const mayPass = (error: unknown, isUnreachable: IsUnreachable): boolean => {
  const { status } = replyIn(error);
  return (
    status === 401 ||
    isTransient({ status }) ||
    wasCutShort(error) ||
    gotNoReply(error, isUnreachable)
  );
};
