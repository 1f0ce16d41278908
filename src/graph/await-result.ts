import type { Entry } from "../cache/cache.js";
import { isLoading } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Outcome } from "../core/runtime.js";
import { IDLE } from "../core/state.js";
import type { Computation } from "./computation.js";
import { isCheck, type Node, nodeOf } from "./node.js";

type Result = Outcome & { readonly value?: unknown; readonly error?: unknown };

/** A refresh of the same value is no new result. */
const differs = (now: Result, taken: Result): boolean =>
  now._tag !== taken._tag || now.error !== taken.error || !Object.is(now.value, taken.value);

/** What each node last took from each input, for as long as it stays active. */
const lastTaken = /* @__PURE__ */ new WeakMap<Node, WeakMap<Entry, Result>>();

/**
 * Whether `get.result` may take this state. It waits for a refresh to end, unless a patch or a
 * rollback has changed the value meanwhile. The dependent would otherwise go on showing what it
 * made from the old value.
 */
const isResult = (now: Result, taken: Result | undefined): boolean =>
  isLoading(now)
    ? now._tag === "success" && taken?._tag === "success" && differs(now, taken)
    : now._tag !== "idle";

/**
 * Whether a skipped input will stay skipped. Within a server's request it will, unless something
 * upstream is still loading.
 */
const staysSkipped = (input: Entry): boolean =>
  input.value === IDLE &&
  !input.cache.isLongLived &&
  !input.node?.upstream().some(({ value }) => isLoading(value));

/**
 * Waits for an input's result, for `get.result`. If the input later has another result, the
 * dependent runs again.
 */
export const awaitResult = (
  node: Node<QueryEntry>,
  { get, isLive }: Computation,
  input: Entry<Result>,
): Promise<Outcome> =>
  new Promise((resolve) => {
    const results = lastTaken.get(node) ?? new WeakMap<Entry, Result>();
    const take = (): void => {
      const taken = input.read();
      if (isLive() && staysSkipped(input)) {
        node.follow(input);
        node.entry.run?.stop();
        node.entry.show(IDLE);
      }
      if (!isResult(taken, results.get(input))) return;
      stop();
      results.set(input, taken);
      // Keep an edge that `get` has made, because that edge notices more changes than this one.
      if (isLive() && !isCheck(node.inputs.get(nodeOf(input))))
        node.dependOn(input, () => () => differs(input.read(), taken));
      resolve(taken);
    };
    if (isLive()) {
      lastTaken.set(node, results);
      node.refuseCycle(input);
      node.dependOn(input);
    }
    // Wait with a listener. With a check, each input's result would have every other input checked.
    const stop = input.listen(take, true);
    take();
    get.addFinalizer(() => {
      stop();
      if (!node.entry.isActive) lastTaken.delete(node);
    });
  });
