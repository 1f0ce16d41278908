export type { Effect as Program } from "effect/Effect";
export * as Fx from "effect/Effect";
