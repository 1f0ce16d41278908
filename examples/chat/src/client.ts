import * as Cause from "effect/Cause";
import * as Context from "effect/Context";
import * as Data from "effect/Data";
import * as Effect from "effect/Effect";
import * as FetchHttpClient from "effect/http/FetchHttpClient";
import * as HttpClient from "effect/http/HttpClient";
import * as HttpClientRequest from "effect/http/HttpClientRequest";
import * as Layer from "effect/Layer";
import * as RpcClient from "effect/rpc/RpcClient";
import * as RpcSerialization from "effect/rpc/RpcSerialization";
import { ChatRpcs } from "./protocol";

export class Client extends Context.Service<Client>()("Client", {
  make: RpcClient.make(ChatRpcs),
}) {}

declare module "effect-micro-hooks/effect" {
  interface Register {
    services: Client;
  }
}

// With `filterStatusOk`, a proxy's 503 is an error that has a status, and not a garbled reply.
const protocol = HttpClient.HttpClient.use((http) =>
  RpcClient.makeProtocolHttp(
    http.pipe(HttpClient.mapRequest(HttpClientRequest.setUrl("/rpc")), HttpClient.filterStatusOk),
  ),
);

export const layer = Layer.effect(Client, Client.make).pipe(
  Layer.provide(Layer.effect(RpcClient.Protocol, protocol)),
  Layer.provide([FetchHttpClient.layer, RpcSerialization.layerNdjson]),
);

/** The server's handler died, or was interrupted. */
export class ServerFault extends Data.TaggedError("ServerFault")<{ cause: unknown }> {}

/** Makes one request, which ends in time with a value or a typed error. */
export const request = <A, E>(send: (client: Client["Service"]) => Effect.Effect<A, E>) =>
  Client.use(send).pipe(
    Effect.catchCauseIf(
      (cause) => !Cause.hasFails(cause),
      (cause) => new ServerFault({ cause: Cause.squash(cause) }),
    ),
    Effect.timeout("15 seconds"),
  );
