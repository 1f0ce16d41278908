// Calls that should cost in proportion to `size`. Each case gives `size`, as a check.
import * as Micro from "effect/Micro";
import { ENTRIES, hookMounter, settle } from "./page.js";

export const hang = Micro.promise(() => new Promise(() => {}));

/** Gives the `run` of a mutation whose first argument is its program, with its `cancel` on it. */
export const mountWrite = async (store, options) => {
  const { EffectRuntimeProvider, mutation, useAtomMutation } = await import(ENTRIES.react);
  const write = mutation("write", (program) => program, options);
  const hook = await (await hookMounter("react"))(
    () => useAtomMutation(write),
    (createElement, child) => createElement(EffectRuntimeProvider, { store }, child),
  );
  const [, run, cancel] = hook.current;
  return Object.assign((...args) => run(...args), { cancel: () => settle(cancel()) });
};

/** Loads some rows of a server's counts. `like` adds 1 to one, and `total` is what they all show. */
const withRows = async (store, length, options) => {
  const { query } = await import(ENTRIES.react);
  const counts = Array(length).fill(0);
  const row = query("row", (id) => Micro.sync(() => counts[id]), { tags: (id) => [`row ${id}`] });
  for (const id of counts.keys()) store.subscribe(row(id), () => {});
  const optimistic = (update, _, id) => update(row(id), (count) => count + 1);
  const run = await mountWrite(store, { optimistic, ...options });
  return {
    row,
    run,
    /** Its answer comes in a task of its own, as a server's would. */
    like: (id) =>
      run(
        Micro.promise(() => new Promise((answer) => setTimeout(() => answer(++counts[id])))),
        id,
      ),
    total: async () => {
      await settle();
      return counts.reduce((sum, _, id) => sum + store.get(row(id)).value, 0);
    },
  };
};

const likeAtOnce = (concurrency, rowsFor) => async (store, size) => {
  const length = rowsFor(size);
  // Each value that arrives takes every patch that is pending on it, so a shared row does not reload.
  const invalidates = (_, id) => (length > 1 ? [`row ${id}`] : []);
  const { like, total } = await withRows(store, length, { concurrency, invalidates });
  await Promise.all(Array.from({ length: size }, (_, index) => like(index % length)));
  return total();
};

const behindHungCall = (add) => async (store, size) => {
  const rows = await withRows(store, 1);
  rows.run(hang, 0);
  for (let index = 0; index < size; index++) await add(store, rows);
  await rows.run.cancel();
  return rows.total();
};

export const CALL_CASES = {
  parallelRows: likeAtOnce("parallel", (size) => size),
  queuedRows: likeAtOnce("queue", (size) => size),
  queuedOnOneRow: likeAtOnce("queue", () => 1),
  behindHungCall: behindHungCall((_, { like }) => like(0)),
  updatesBehindHungCall: behindHungCall((store, { row }) => store.update(row(0), (n) => n + 1)),
};
