import * as Context from "effect/Context";
import * as Micro from "effect/Micro";

export const Fx = Micro;
export const makeTag = Context.GenericTag;
export const service = Micro.service;
