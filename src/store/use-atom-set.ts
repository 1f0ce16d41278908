"use client";

import { useAtomValue } from "../cache/use-atom-value.js";
import type { Atom, WritableAtom } from "../types/atoms.js";
import { refresh } from "./changes.js";
import { set } from "./set.js";
import { useOperation } from "./use-operation.js";

/**
 * Gives a function that sets an atom. The component does not render for the atom's changes. It is a
 * new function after new services or a new `user`, and the old one reaches only what has stayed.
 */
export const useAtomSet = <A, Next>(atom: WritableAtom<A, Next>): ((next: Next) => void) =>
  useOperation(set, atom, true);

/** Gives a function that runs an atom again, with any of its inputs that failed. */
export const useAtomRefresh = (atom: Atom<unknown>): (() => void) => useOperation(refresh, atom);

/** Reads and sets an atom, like `useState`. */
export const useAtom = <A, Next>(
  atom: WritableAtom<A, Next>,
): [value: A, set: (next: Next) => void] => [useAtomValue(atom), useAtomSet(atom)];
