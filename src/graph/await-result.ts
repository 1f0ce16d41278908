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
 * A refresh is waited for, unless the value has changed meanwhile, as by a patch or its rollback.
 * The dependent would otherwise go on showing what it made from the one before.
 */
const isResult = (now: Result, taken: Result | undefined): boolean =>
  isLoading(now)
    ? now._tag === "success" && taken?._tag === "success" && differs(now, taken)
    : now._tag !== "idle";

/** Within a request, only a load that is under way can change the inputs of an atom that was skipped. */
const staysSkipped = (input: Entry): boolean =>
  input.value === IDLE &&
  !input.cache.isLongLived &&
  !input.node?.upstream().some(({ value }) => isLoading(value));

/** What `get.result` waits for. A new result of the input's ends the computation. */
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
      // An edge from `get` is stricter than this one.
      if (isLive() && !isCheck(node.inputs.get(nodeOf(input))))
        node.dependOn(input, () => () => differs(input.read(), taken));
      resolve(taken);
    };
    if (isLive()) {
      lastTaken.set(node, results);
      node.refuseCycle(input);
      node.dependOn(input);
    }
    // A listener and not a check, as one result would otherwise have all the others checked.
    const stop = input.listen(take, true);
    take();
    get.addFinalizer(() => {
      stop();
      if (!node.entry.isActive) lastTaken.delete(node);
    });
  });
