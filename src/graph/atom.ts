import { asAtom } from "../cache/cache.js";
import type {
  Atom,
  AtomOptions,
  DerivedAtomOptions,
  Get,
  WritableAtom,
  Write,
} from "../types/atoms.js";
import { DerivedEntry } from "./derived.js";
import { PlainEntry } from "./plain.js";

/** A derived atom that can be set: `write` passes that on to other atoms, in one batch. */
export function atom<A, Next = A>(
  read: (get: Get) => A,
  write: Write<Next>,
  options?: DerivedAtomOptions,
): WritableAtom<A, Next>;
/** An atom that is computed from others when it is read. */
export function atom<A>(read: (get: Get) => A, options?: DerivedAtomOptions): Atom<A>;
/** An atom that holds a value until its user leaves. */
export function atom<A>(initial: A, options?: AtomOptions<NoInfer<A>>): WritableAtom<A>;
export function atom(
  init: unknown,
  second?: Write<unknown> | AtomOptions<unknown> | DerivedAtomOptions,
  third?: DerivedAtomOptions,
): Atom<unknown> {
  const isWritable = typeof second === "function";
  const options: AtomOptions<unknown> & DerivedAtomOptions = { ...(isWritable ? third : second) };
  if (typeof init !== "function") {
    return asAtom({
      kind: "plain",
      options,
      key: options.key,
      createEntry(cache) {
        return new PlainEntry(this, cache, init);
      },
    });
  }
  const write = isWritable ? second : undefined;
  return asAtom({
    kind: "derived",
    // A derived atom is never sent or cached, so no other option applies.
    options: { keepAlive: options.keepAlive, label: options.label },
    createEntry(cache) {
      return new DerivedEntry(this, cache, init as (get: Get) => unknown, write);
    },
  });
}
