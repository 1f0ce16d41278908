import type { Runtime } from "effect/Runtime";
import type { Warehouse } from "./stock.js";

declare module "#effect-entry" {
  interface Register {
    services: Warehouse;
    runtime: Runtime<Warehouse>;
  }
}
