import * as Context from "effect/Context";
import * as Effect from "effect/Effect";

export const Fx = Effect;
export const makeTag = Context.GenericTag;
export const service = (tag) => tag;
