// How to tell whether two providers have the same services.
import type { Generation } from "./generation.js";

/** The `services`, `layer` and `runtime` props that are in force, the outermost first. */
export const servicesOf = (generation: Generation | undefined): unknown[] =>
  generation
    ? [...servicesOf(generation.parent), ...Object.values(generation.recipe ?? {}).filter(Boolean)]
    : [];

export const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);
