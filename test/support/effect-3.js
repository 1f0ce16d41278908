import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import { left, right } from "effect/Either";

export const Fx = Effect;
export const makeTag = Context.GenericTag;
export const service = (tag) => tag;
export { TaggedError } from "effect/Data";
export const Either = { succeed: right, fail: left };
