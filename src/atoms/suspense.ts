import type { Outcome } from "../core/runtime.js";
import type { AtomEnv, Definition, Node } from "./graph.js";
import { pin } from "./operations.js";
import { hasReaders, subscribe } from "./subscribe.js";
import { current } from "./value.js";

// A reader that is removed while suspended says nothing. So it is woken at every beat, and one that
// has not rendered again by the next is taken to be gone.
const HEARTBEAT_MS = 2000;
// React renders once more before it commits an error, and the failure must still be there for that.
const FAILURE_WINDOW_MS = 50;
const LOST_PROVIDERS_LIMIT = 3;

/** Keeps a node running for readers that have suspended, and so cannot subscribe. */
interface Lease {
  beats: number;
  thrown?: boolean;
  woken?: Promise<void> | undefined;
  wake?: () => void;
  readonly end: () => void;
}

/** The signs that an atom is being loaded over and over for a reader that never commits. */
interface Retries {
  env: AtomEnv;
  wokenAt: number;
  lostProviders: number;
  failures: number;
}

const leases = /* @__PURE__ */ new WeakMap<Node, Lease>();
const retries = /* @__PURE__ */ new WeakMap<Definition, Retries>();
const awaited = /* @__PURE__ */ new WeakSet<object>();

const openLease = (node: Node, history: Retries): Lease => {
  let unpin: (() => void) | undefined;
  const wake = (): void => {
    history.wokenAt = Date.now();
    lease.woken = undefined;
    lease.wake?.();
  };
  const check = (): void => {
    const outcome = current(node) as Outcome;
    if (outcome._tag === "pending" || outcome._tag === "idle") return;
    awaited.add(outcome);
    if (outcome._tag === "success") {
      unpin?.();
      unpin = pin(node, Infinity);
    }
    wake();
  };
  const heartbeat = setInterval(() => (lease.beats++ ? lease.end() : wake()), HEARTBEAT_MS);
  const lease: Lease = {
    beats: 0,
    end: () => {
      if (leases.get(node) !== lease) return;
      leases.delete(node);
      clearInterval(heartbeat);
      unsubscribe();
      unpin?.();
      const outcome = node.value as Outcome;
      if ("error" in outcome && !lease.thrown && !hasReaders(node))
        node.graph.env.report(outcome.error);
      lease.wake?.();
    },
  };
  leases.set(node, lease);
  const unsubscribe = subscribe(node, check);
  return lease;
};

/** Notes a new suspension, and stops a provider that is thrown away each time it suspends. */
const noteSuspension = (atom: Definition, env: AtomEnv): Retries => {
  const history = retries.get(atom);
  const next = { env, wokenAt: 0, lostProviders: 0, failures: 0 };
  if (history && Date.now() - history.wokenAt < HEARTBEAT_MS) {
    const isLost = history.env !== env && history.env.provider && history.env.closed !== false;
    if (history.env === env) next.failures = history.failures;
    else if (isLost && !history.failures) next.lostProviders = history.lostProviders + 1;
  }
  if (next.lostProviders === LOST_PROVIDERS_LIMIT) {
    throw new Error(
      "EffectRuntimeProvider suspended in its first render, which discards its store and loads for ever. Put the Suspense boundary beneath it, or pass it a `store` from createStore.",
    );
  }
  retries.set(atom, next);
  return next;
};

export const readInBrowser = (node: Node, outcome: Outcome, env: AtomEnv): unknown => {
  const held = leases.get(node);
  if (held) held.beats = 0;
  if (outcome._tag === "success") return outcome.value;

  if ("error" in outcome) {
    const history = retries.get(node.atom);
    if (held && history && !held.thrown) {
      held.thrown = true;
      // If the window proves too short for a slow render, the next one is longer.
      setTimeout(held.end, FAILURE_WINDOW_MS * 4 ** history.failures++);
    }
    throw outcome.error;
  }

  // A lease that has delivered its failure must not end the retry that has begun since.
  if (held?.thrown) held.end();
  const lease = leases.get(node) ?? openLease(node, noteSuspension(node.atom, env));
  throw (lease.woken ??= new Promise((wake) => {
    lease.wake = wake;
  }));
};

/** Whether a reader suspended for the node's value, which must then not be loaded again. */
export const wasAwaited = (node: Node): boolean => awaited.has(node.value as object);

export const readerMounted = (node: Node): void => {
  retries.delete(node.atom);
  const lease = leases.get(node);
  if (!lease) return;
  // A microtask later, the other readers of this commit have subscribed too. The lease may be the
  // only one left: Preact mounts a reader, and unmounts it again if a sibling is still suspended.
  queueMicrotask(() => node.listeners.size > node.holders + 1 && lease.end());
};
