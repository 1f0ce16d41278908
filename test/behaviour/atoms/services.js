import * as Context from "effect/Context";
import { effectAtom } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { resource } from "../../support/harness.jsx";

export const User = makeTag("atoms/User");
export const as = (name) => Context.make(User, name);
export const scopedAs = (log, name) => Fx.as(resource(log, name), as(name));
export const userName = (options) => effectAtom(() => Fx.map(service(User), String), options);
