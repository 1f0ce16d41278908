// The shell's one service, written in Micro. The report route inherits it.
import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { fetchJson } from "effect-micro-hooks";

export class RequestFailed extends Micro.TaggedError("RequestFailed")<{ path: string }> {}

export class Api extends Context.Tag("Api")<
  Api,
  { readonly get: (path: string) => Micro.Micro<unknown, RequestFailed> }
>() {}

export const services = Context.make(Api, {
  get: (path) => Micro.mapError(fetchJson(`api/${path}`), () => new RequestFailed({ path })),
});

declare module "effect-micro-hooks" {
  interface Register {
    services: Api;
  }
}
