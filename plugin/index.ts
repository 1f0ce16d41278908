export { withSlimEffect } from "./adapters/next.js";
export { slimEffect } from "./bundlers.js";
export type { SlimEffectOptions } from "./options.js";
