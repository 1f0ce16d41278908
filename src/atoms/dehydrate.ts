import type { OwnedStore } from "../types/atoms.js";
import { type Entry, nameOf, stringify } from "./payload.js";
import { internalsOf, loadedState } from "./store-internals.js";

/**
 * The values of a store's atoms that have a `key`, as versioned JSON that is safe inside a script
 * element. Failures stay out, so the browser tries those atoms again.
 */
export const dehydrate = (store: OwnedStore): string => {
  const { home, graph, rendered } = internalsOf(store);
  const entries = new Map<string, Entry>();

  for (const node of [...home.kept, ...graph().kept]) {
    const { key, encode } = node.atom.options ?? {};
    const early = rendered?.get(node.atom);
    const state = key === undefined ? undefined : (early ?? loadedState(node));
    if (state?._tag !== "success") continue;
    const name = nameOf(key);
    if (entries.has(name)) {
      throw new Error(
        `dehydrate: two atoms have the key ${JSON.stringify(key)}. Give each its own, and put a family's arguments in it.`,
      );
    }
    entries.set(name, {
      key,
      value: encode ? encode(state.value) : state.value,
      inputs: node.inputs?.size || undefined,
      late: rendered && !early ? true : undefined,
    });
  }
  return stringify([...entries.values()]);
};
