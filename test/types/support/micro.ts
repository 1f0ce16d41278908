export type { Micro as Program } from "effect/Micro";
export * as Fx from "effect/Micro";
