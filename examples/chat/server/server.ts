import * as Effect from "effect/Effect";
import * as HttpRouter from "effect/http/HttpRouter";
import * as Layer from "effect/Layer";
import * as RpcSerialization from "effect/rpc/RpcSerialization";
import * as RpcServer from "effect/rpc/RpcServer";
import { ChatRpcs } from "../src/protocol.ts";
import { makeRoom } from "./room.ts";

/** Gives a `handler` from a `Request` to a `Response`. Unless `isQuiet`, the room talks by itself. */
export const createServer = ({ isQuiet = false } = {}) => {
  const room = Effect.runSync(makeRoom);
  const talk = room.chatter.pipe(Effect.delay("8 seconds"), Effect.forever, Effect.forkScoped);
  const app = RpcServer.layerHttp({
    group: ChatRpcs,
    path: "/rpc",
    protocol: "http",
    // By default, one handler's defect also ends every other request of that client.
    disableFatalDefects: true,
  }).pipe(
    Layer.provide([ChatRpcs.toLayer(room.handlers), RpcSerialization.layerNdjson]),
    Layer.merge(isQuiet ? Layer.empty : Layer.effectDiscard(talk)),
  );
  const { handler, dispose } = HttpRouter.toWebHandler(app, { disableLogger: true });
  return {
    handler: (request: Request) => handler(request),
    dispose,
    messages: room.messages,
    chatter: () => Effect.runPromise(room.chatter),
  };
};
