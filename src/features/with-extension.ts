import type { Definition } from "../cache/cache.js";
import type { QueryFamily, Shared } from "../cache/query.js";
import type { QueryDefinition } from "../cache/query-entry.js";
import { inDevelopment } from "../core/development.js";

/** What a wrapper adds to an atom. */
type AtomExtension = Pick<QueryDefinition, "hear" | "adopt">;

/**
 * Copies a query or an effect atom, and adds an extension to the copy. The copy has entries of its
 * own. Every `hear` is called, but a later `adopt` replaces an earlier one.
 *
 * `verb` ends the message "only an effect atom or a query can …".
 */
export const withExtension = <Wrapped>(
  given: Wrapped,
  verb: string,
  extension: AtomExtension,
): Wrapped => {
  const inner = given as Partial<Definition & QueryFamily>;
  inDevelopment(() => {
    if (inner?.kind === "effect" || inner?.redefine) return;
    throw new Error(
      `effect-micro-hooks: only an effect atom or a query can ${verb}. Pass query(...) or effectAtom(...), or wrap each member inside atomFamily.`,
    );
  });
  const before = inner.shared ?? inner;
  const extended = {
    ...before,
    ...extension,
    hear: (event, entry) => {
      before.hear?.(event, entry);
      extension.hear?.(event, entry);
    },
    // The copy is no member of the family that made the original.
    family: undefined,
  } satisfies Partial<Definition>;
  return (inner.redefine?.(extended as Shared) ?? extended) as Wrapped;
};
