import type { Fields } from "../core/content.js";
import { sameContent } from "../core/same-content.js";
import { succeeded } from "../core/state.js";
import type { EffectAtom, Wrappable } from "../types/atoms.js";
import { withExtension } from "./with-extension.js";

/** Deeper parts are kept or replaced whole, so that the stack cannot overflow. */
const MAX_DEPTH = 100;

const kindOf = (value: unknown): unknown => value && Object.getPrototypeOf(value);

/** Only arrays and plain objects can be made anew from their parts. */
const isPlain = (value: unknown): value is Fields =>
  kindOf(value) === Object.prototype || kindOf(value) === Array.prototype;

const idOf = (row: unknown): unknown => (row as Fields | undefined)?.id;

/** A value with the content of `next`, made of the parts of `old` wherever those are equal. */
const share = <A>(old: unknown, next: A): A => {
  /** What each object of `next` has become. It is `undefined` while its parts are being visited. */
  const results = new Map<unknown, unknown>();
  let hasCycle = false;

  const visit = (before: unknown, after: unknown, depth: number): unknown => {
    if (before === after) return after;
    if (!isPlain(after) || kindOf(before) !== kindOf(after) || depth > MAX_DEPTH)
      return sameContent(before, after) ? before : after;
    if (results.has(after)) {
      hasCycle ||= !results.get(after);
      return results.get(after);
    }
    results.set(after, undefined);
    const parts = new Map(Object.entries(before as Fields));
    // So that a row which has moved is found.
    const rows = new Map(Array.isArray(before) ? [...before].map((row) => [idOf(row), row]) : []);
    const copy: Fields = Array.isArray(after) ? Object.assign(after.slice(), after) : { ...after };
    let isSame = parts.size === Object.keys(after).length;
    for (const name of Object.keys(after)) {
      const part = after[name];
      const inPlace = parts.get(name);
      const moved = idOf(part) === idOf(inPlace) ? undefined : rows.get(idOf(part));
      copy[name] = visit(moved ?? inPlace, part, depth + 1);
      isSame &&= parts.has(name) && Object.is(copy[name], inPlace);
    }
    const result = isSame ? before : copy;
    results.set(after, result);
    return result;
  };

  if (sameContent(old, next)) return old as A;
  const shared = visit(old, next, 0);
  // A copy's parts would point back at the original, so a value that contains itself stays whole.
  return hasCycle ? next : (shared as A);
};

/**
 * Wraps a query or an effect atom, whose loads then keep the identity of each part that is equal. So
 * an equal result runs no dependent, and a memoised row renders only if it has changed.
 */
export const keepUnchanged = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
): Wrapped =>
  withExtension(atom, "keep what is unchanged", {
    adopt: (loaded, { atom, cached }) => {
      if (!cached) return loaded;
      const copy = share(cached.value, loaded.value);
      atom.onRemake?.(loaded.value, copy);
      return succeeded(copy);
    },
  });
