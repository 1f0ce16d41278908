import type { ServerResponse } from "node:http";
import { createStore } from "effect-micro-hooks";
import { httpApi } from "../reviews/api.js";
import { visitorIn } from "../reviews/visitor.js";
import type { AppProps } from "./page.js";

/** A store for one request. What it is still loading is interrupted if the visitor leaves. */
export const requestStore = (response: ServerResponse, apiOrigin: string): AppProps => {
  const services = httpApi(apiOrigin, visitorIn(response.req.headers.cookie));
  const store = createStore({ services });
  response.on("close", store.dispose);
  return { store, services };
};
