// One request by each of Effect 4's typed clients. Both need an HttpClient.
import * as Effect from "effect/Effect";
import * as HttpClient from "effect/http/HttpClient";
import * as HttpApi from "effect/http-api/HttpApi";
import * as HttpApiClient from "effect/http-api/HttpApiClient";
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint";
import * as HttpApiGroup from "effect/http-api/HttpApiGroup";
import * as Rpc from "effect/rpc/Rpc";
import * as RpcClient from "effect/rpc/RpcClient";
import * as RpcGroup from "effect/rpc/RpcGroup";
import * as RpcSerialization from "effect/rpc/RpcSerialization";
import * as Schema from "effect/Schema";

const success = Schema.Array(Schema.String);

export const rpcRequest = RpcClient.make(RpcGroup.make(Rpc.make("rows", { success }))).pipe(
  Effect.flatMap((client) => client.rows()),
  Effect.scoped,
  Effect.provide(
    RpcClient.layerProtocolHttp({
      url: "http://localhost/rpc",
      transformClient: HttpClient.filterStatusOk,
    }),
  ),
  Effect.provide(RpcSerialization.layerJson),
);

const group = HttpApiGroup.make("rows").add(HttpApiEndpoint.get("all", "/rows", { success }));

export const httpApiRequest = Effect.flatMap(
  HttpApiClient.make(HttpApi.make("api").add(group), { baseUrl: "http://localhost" }),
  (client) => client.rows.all(),
);
