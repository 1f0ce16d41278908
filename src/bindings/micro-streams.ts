import { bindFromAsyncIterable } from "../core/stream.js";
import { microFromAsync, microWithFinalizer } from "../runtimes/micro-programs.js";
import type { Hooks } from "../types/micro.js";

/** Makes the first argument of `useEffectStream` from an async iterable. */
export const fromAsyncIterable = /* @__PURE__ */ bindFromAsyncIterable(
  microFromAsync,
  microWithFinalizer,
) as Hooks["fromAsyncIterable"];
