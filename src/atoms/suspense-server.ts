import type { Outcome } from "../core/runtime.js";
import type { AtomEnv, Node } from "./graph.js";
import { untilSettled } from "./operations.js";
import { subscribe } from "./subscribe.js";

/** What each node gave. A released node forgets its failure, which the retried render must see. */
const results = /* @__PURE__ */ new WeakMap<Node, Outcome>();

/** No reader ever mounts on a server, so a node is held only while it loads, and with no timer. */
export const readOnServer = (node: Node, snapshot: Outcome, env: AtomEnv): unknown => {
  const outcome = snapshot._tag === "success" ? snapshot : results.get(node);
  if (outcome?._tag === "success") return outcome.value;
  if (outcome) {
    throw "error" in outcome
      ? outcome.error
      : new Error("useAtomSuspense: the atom was skipped or interrupted, so it has no value.");
  }
  if (!env.provider) {
    throw new Error(
      "useAtomSuspense on a server needs an EffectRuntimeProvider above its Suspense boundary, with a `store` for each request.",
    );
  }
  throw untilSettled(node, subscribe).then((result) => void results.set(node, result));
};
