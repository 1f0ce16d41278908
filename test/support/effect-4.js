import * as Context from "effect/Context";
import * as Effect from "effect/Effect";

export const Fx = Effect;
export const makeTag = Context.Service;
export const service = (tag) => tag;
export { TaggedError } from "effect/Data";
export * as Either from "effect/Result";
