import * as Context from "effect/Context";
import { left, right } from "effect/Either";
import * as Micro from "effect/Micro";

export const Fx = Micro;
export const makeTag = Context.GenericTag;
export const service = Micro.service;
export const TaggedError = Micro.TaggedError;
export const Either = { succeed: right, fail: left };
