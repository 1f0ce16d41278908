// What every hook entry exports, whatever it runs.
export { handleSubmit } from "./core/handle-submit.js";
export { match } from "./core/match.js";
export type { AsyncState, Failure, Idle, Pending, Success } from "./core/state.js";
export {
  failure,
  idle,
  isFailure,
  isIdle,
  isPending,
  isSuccess,
  pending,
  success,
} from "./core/state.js";
export type { Emit } from "./core/stream.js";
export type { Concurrency } from "./core/write.js";
export type { CallOptions, Options } from "./types/hooks.js";
