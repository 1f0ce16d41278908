// Reading a node brings its inputs up to date first, through users' functions, so it must recurse.
// Before that would overflow the stack, it unwinds, and goes on from the deepest node.

import { batch } from "../cache/batch.js";
import { type Defect, defect } from "../core/runtime.js";

/** What `pull` needs of a node. */
interface Node {
  /** It is on the path. Only this module writes it. */
  isUpdating: boolean;
  readonly isCyclic: boolean;
  update(): void;
}

const MAX_RECURSION = 100;
const MAX_CHAIN = 100_000;

/**
 * The value of every atom in a cycle. With a new one for each read, the cycle would seem to change
 * all the time, and an effect atom that reads it would run for ever.
 */
export const CYCLE: Defect = /* @__PURE__ */ defect(
  /* @__PURE__ */ new Error(`An atom depends on itself, or on a chain of over ${MAX_CHAIN}.`),
);

/** The nodes that are being brought up to date, each waiting for the next. */
const path: Node[] = [];
/** The length that `path` had when the recursion last began afresh. */
let base = 0;
/** What is thrown to unwind. For anything but an Error, Chromium may trace the stack at each throw. */
const UNWIND = /* @__PURE__ */ new Error("Unwinding");
let isUnwinding = false;
/**
 * The nodes that this read has found in a cycle. A read computes each of them only once, or its
 * time would double with each link.
 */
const foundCyclic = /* @__PURE__ */ new Set<Node>();

/** A user's function may have caught the throw that unwinds, and its result must not count. */
export const throwIfUnwinding = (): void => {
  if (isUnwinding) throw UNWIND;
};

const shortenPathTo = (length: number): void => {
  while (path.length > length) (path.pop() as Node).isUpdating = false;
};

const updateLast = (): void => {
  const index = path.length - 1;
  const node = path[index] as Node;
  node.update();
  throwIfUnwinding();
  if (node.isCyclic) foundCyclic.add(node);
  // An input whose update threw, as when the stack has run out, is still on the path too.
  shortenPathTo(index);
};

const updateAll = (): void => {
  while (path.length) {
    // An unwinding leaves the path as it was, so this goes on from its deepest node.
    base = path.length;
    try {
      updateLast();
    } catch (thrown) {
      if (thrown !== UNWIND) {
        // The caller's own stack has run out. Nothing may be left to look like a cycle.
        shortenPathTo(0);
        throw thrown;
      }
    } finally {
      isUnwinding = false;
      if (!path.length) foundCyclic.clear();
    }
  }
};

/** Brings a node up to date, or else gives `CYCLE`. */
export const pull = (node: Node): Defect | undefined => {
  throwIfUnwinding();
  if (node.isUpdating || foundCyclic.has(node) || path.length > MAX_CHAIN) return CYCLE;
  node.isUpdating = true;
  if (path.push(node) === 1) return void batch(updateAll);
  isUnwinding = path.length - base > MAX_RECURSION;
  throwIfUnwinding();
  updateLast();
};
