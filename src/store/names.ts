// Values from elsewhere, as from a server or from storage, find their atoms by name.
import type { Entry } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";

const names = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** The same for a key before and after its trip through JSON. An atom with no key has no name. */
export const nameOf = ({ atom }: Pick<Entry, "atom">): string | undefined => {
  try {
    if (atom.key !== undefined && !names.has(atom))
      names.set(atom, canonicalJson(JSON.parse(JSON.stringify(atom.key))));
  } catch {
    // Nothing that is sent or stored can have such a key.
  }
  return names.get(atom);
};
