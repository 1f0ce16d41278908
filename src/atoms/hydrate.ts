import { type AnyState, type Success, success } from "../core/state.js";
import type { OwnedStore } from "../types/atoms.js";
import { reload, staleTimeOf } from "./effect-atom.js";
import type { Graph, Node } from "./graph.js";
import { invalidateNode, isEffectNode, pin, traceInputs } from "./operations.js";
import { type Entry, nameOf, parse } from "./payload.js";
import { frozenGraph, type Internals, internalsOf } from "./store-internals.js";

// For this long, a new reader is taken to be part of the page that the server rendered.
const HYDRATION_WINDOW_MS = 10_000;

interface Received extends Entry {
  readonly at: number;
  state?: AnyState | undefined;
  decoded?: boolean;
  /** The live graph has used it, or must not. */
  spent?: boolean;
}

type Receive = (entries: readonly Entry[]) => void;

const createReceiver = (store: Internals, graph: Graph): Receive => {
  const received = new Map<string, Received>();
  const invalidatedTags = new Set<string>();
  /** The entries that have inputs, and have arrived since the last change. */
  const dependents: Received[] = [];
  /** Hydrated atoms with inputs that only running their program would reveal. */
  const untraced = new Set<Node>();

  const entryOf = ({ atom: { options } }: Node): Received | undefined => {
    const entry = options?.key === undefined ? undefined : received.get(nameOf(options.key));
    if (entry && !entry.decoded) {
      entry.decoded = true;
      try {
        entry.state = success(options?.decode ? options.decode(entry.value) : entry.value);
      } catch (cause) {
        store.report(
          new Error(`hydrate: could not decode ${JSON.stringify(entry.key)}.`, { cause }),
        );
      }
    }
    return entry;
  };

  /** Any change may be to an input that is not known yet, so whatever might have one loads again. */
  const onChange = (target: Node | string): void => {
    if (typeof target === "string") invalidatedTags.add(target);
    for (const entry of dependents.splice(0)) entry.spent = true;
    for (const node of [...untraced])
      if (node !== target && untraced.delete(node)) invalidateNode(node);
  };

  const seed = (node: Node): AnyState | undefined => {
    const entry = entryOf(node);
    untraced.delete(node);
    if (!entry?.state) return;
    if (!isEffectNode(node)) return entry.state;
    if (entry.spent || node.atom.options?.tags?.some((tag) => invalidatedTags.has(tag))) {
      if (node.last === entry.state) queueMicrotask(() => onChange(node));
      return;
    }
    entry.spent = true;
    traceInputs(node, !!entry.inputs);
    if ((node.inputs?.size ?? 0) < (entry.inputs ?? 0)) untraced.add(node);
    graph.kept.add(node);
    node.staleAt = entry.at + staleTimeOf(node);
    pin(node, entry.at + HYDRATION_WINDOW_MS);
    return (node.last = entry.state as Success<unknown>);
  };

  graph.seed = store.home.seed = seed;
  graph.onWrite = onChange;
  store.sent = (node) => {
    const entry = entryOf(node);
    return entry?.late ? undefined : entry?.state;
  };

  return (entries) => {
    for (const { key, value, inputs, late } of entries) {
      const name = nameOf(key);
      if (received.has(name)) continue;
      const entry = { key, value, inputs, late, at: Date.now() };
      received.set(name, entry);
      if (inputs) dependents.push(entry);
    }
    graph.streamed = frozenGraph(
      store.report,
      (node) => store.rendered?.get(node.atom) ?? entryOf(node)?.state,
    );
    for (const node of [...graph.kept]) {
      const entry = entryOf(node);
      if (node.running && entry?.state && !entry.spent) reload(node);
    }
  };
};

const receivers = /* @__PURE__ */ new WeakMap<Graph, Receive>();

/**
 * Gives a store the text from `dehydrate`. Call it before rendering. Text that is malformed, or
 * from a newer release, goes to the store's `onError` as an error, and the atoms load normally.
 */
export const hydrate = (store: OwnedStore, text: string | null | undefined): void => {
  const inside = internalsOf(store);
  const graph = inside.graph();
  if (!receivers.has(graph)) receivers.set(graph, createReceiver(inside, graph));
  try {
    receivers.get(graph)?.(parse(text));
  } catch (error) {
    inside.report(error);
  }
};
