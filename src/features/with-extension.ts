import type { Definition, Extension } from "../cache/cache.js";
import type { QueryFamily } from "../cache/query.js";
import { inDevelopment } from "../core/development.js";

/** A new query or effect atom that is like `given`, with one more extension. `verb` is for an error. */
export const withExtension = <Wrapped>(
  given: Wrapped,
  verb: string,
  extension: Extension,
): Wrapped => {
  const inner = given as Partial<Definition & QueryFamily>;
  inDevelopment(() => {
    if (inner?.kind === "effect" || inner?.redefine) return;
    throw new Error(
      `effect-micro-hooks: only an effect atom or a query can ${verb}. Pass query(...) or effectAtom(...), or wrap each member inside atomFamily.`,
    );
  });
  const extensions = [...(inner.extensions ?? []), extension];
  // The copy is no member of the family that made the original.
  return (inner.redefine?.(extensions) ?? { ...inner, extensions, family: undefined }) as Wrapped;
};
