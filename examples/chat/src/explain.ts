import type { NotFound, Refused } from "./protocol";

/** A sentence for the reader. A stored call's error is a copy, so this goes by `_tag`. */
export const explain = (error: NotFound | Refused | { _tag: OtherTag }) => {
  if (error._tag === "Refused") return error.why;
  if (error._tag === "NotFound") return "The room has no such message.";
  if (error._tag === "ServerFault") return "Something went wrong on the server.";
  return "The server cannot be reached.";
};

type OtherTag = "ServerFault" | "RpcClientError" | "TimeoutError";
