import { microServicesBuilder } from "../../runtimes/micro-services.js";
import { bindCreateStore } from "../../server/create-store.js";
import type { Hooks } from "../../types/micro.js";

/** Makes a store that its caller owns: one for each request on a server, or to use outside the UI. */
export const createStore: Hooks["createStore"] =
  /* @__PURE__ */ bindCreateStore(microServicesBuilder);
