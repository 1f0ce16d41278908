import { createRun } from "../core/run.js";
import type { FromAsync, Outcome, Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { type AnyState, PENDING, reloading, success, withPrevious } from "../core/state.js";
import { beginComputation, type Get, type Track } from "./computation.js";
import { type Definition, isBrowser, type Node, nodeOf } from "./graph.js";
import { hasReaders, prune } from "./subscribe.js";
import { assign, current, forget, publish } from "./value.js";

const DEFAULT_IDLE_TTL_MS = 300_000;
// A longer timer overflows, and fires at once.
const LONGEST_TIMER_MS = 2 ** 31;

export interface EffectDefinition extends Definition {
  /** Starts a computation, and gives the `get` for the atom's function. */
  begin(node: Node): Get;
  /** Starts a new run if the node is active, and gives `state` with `previous`. */
  compute(node: Node, state?: AnyState): AnyState;
}

export const isLoading = (outcome: Outcome): boolean =>
  outcome._tag === "pending" || "refreshing" in outcome;

const hasValue = (node: Node): boolean => (node.value as Outcome | undefined)?._tag === "success";

export const isStale = (node: Node): boolean => Date.now() >= (node.staleAt as number);

/** By default, an atom that is kept running stays fresh, as does any within a server's request. */
export const staleTimeOf = (node: Node): number =>
  node.atom.options?.staleTime ?? (node.atom.options?.keepAlive || !isBrowser() ? Infinity : 0);

export const reload = (node: Node): void =>
  publish(node, (node.atom as EffectDefinition).compute(node, reloading(node.value as AnyState)));

const settle = (node: Node, outcome: Outcome): void => {
  if (outcome._tag === "success") {
    node.last = outcome;
    node.staleAt = Date.now() + staleTimeOf(node);
  }
  publish(node, withPrevious(outcome as AnyState, node.last));
};

export const setValue = (node: Node, value: unknown): void => settle(node, success(value));

/** Resolves once `input` has a result. From then on, only another result counts as a change. */
const awaitResult = (input: Node, track: Track): Promise<Outcome> =>
  new Promise((resolve) => {
    type Result = Outcome & { value?: unknown; error?: unknown };
    let taken: Result | undefined;
    const hasChanged = (): unknown => {
      const now = current(input) as Result;
      if (taken)
        return (
          now._tag !== taken._tag || now.error !== taken.error || !Object.is(now.value, taken.value)
        );
      if (now._tag !== "idle" && !isLoading(now)) resolve((taken = now));
    };
    track(input, hasChanged, hasChanged);
    hasChanged();
  });

const onJoin = (node: Node): void => {
  clearTimeout(node.expiry);
  node.graph.kept.add(node);
  // A failed or skipped atom runs again only for its first reader. Further ones see it as it is.
  if (!node.running && (hasValue(node) ? isStale(node) : !hasReaders(node))) reload(node);
};

const onRelease = (node: Node): void => {
  const idleTtl = node.atom.options?.idleTtl ?? DEFAULT_IDLE_TTL_MS;
  const evict = (): void => {
    node.graph.kept.delete(node);
    node.last = undefined;
    forget(node);
  };
  node.stop?.();
  if (node.running) node.staleAt = 0;
  node.running = false;
  // The next reader runs it again, and must not be shown the old failure first.
  assign(node, hasValue(node) ? node.last : withPrevious(PENDING, node.last));

  clearTimeout(node.expiry);
  if (node.graph.env.closed) evict();
  // On a server the value goes with its store, and a timer would keep that alive.
  else if (isBrowser() && idleTtl < LONGEST_TIMER_MS) node.expiry = setTimeout(evict, idleTtl);
};

export const bindEffectAtom = (runtime: Runtime, fromAsync: FromAsync) => {
  const begin = (node: Node): Get => {
    const [get, track] = beginComputation(node, setValue);
    get.result = (atom) => fromAsync(() => awaitResult(nodeOf(node.graph, atom), track));
    return get;
  };

  const compute = (node: Node, state: AnyState = PENDING): AnyState => {
    const after = node.stop?.() ?? Promise.resolve();
    node.staleAt = 0;
    node.running = false;
    const seeded = node.graph.seed?.(node);
    if (seeded) return seeded;

    const get = begin(node);
    if (node.active) {
      const [start, stop] = createRun(
        runtime,
        node.graph.env,
        () => toProgram(node.atom.build, get),
        (outcome, stale) => {
          if ("error" in outcome && (stale || !hasReaders(node)))
            node.graph.env.report(outcome.error);
          if (stale) return;
          node.running = false;
          // Only now: a program may come to an input late, and should find it still loaded.
          prune(node);
          settle(node, outcome);
        },
        after,
      );
      node.running = true;
      node.stop = stop;
      start();
    }
    return withPrevious(state, node.last);
  };

  return (build: unknown, options?: Definition["options"]): unknown =>
    ({ build, options, begin, compute, onJoin, onRelease }) satisfies EffectDefinition;
};
