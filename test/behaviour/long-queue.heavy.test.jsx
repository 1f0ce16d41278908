import { promiseHooks } from "node:v8";
import { expect, test } from "vitest";
import { success, useActionStateEffect, useEffectCallback, useEffectReducer } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook } from "../support/harness.jsx";

/**
 * Queues `count` dispatches behind one that waits, so that all are unsettled at once. Work is the
 * number of promises made, programs built and renders committed until the last has ended.
 */
const drain = async (useCounter, count) => {
  let work = 0;
  let ended;
  const finished = new Promise((resolve) => (ended = resolve));
  const first = gate();
  const step = (sum) => {
    work++;
    if (sum + 1 === count) ended();
    return Fx.as(sum ? Fx.void : first.program, sum + 1);
  };
  const hook = await mountHook(() => useCounter(step));
  const stopCounting = promiseHooks.onInit(() => work++);
  try {
    for (let sent = 0; sent < count; sent++) hook.current.dispatch();
    await first.succeed();
    await finished;
    await flush();
  } finally {
    stopCounting();
  }
  expect(hook.current).toMatchObject({ sum: count, isPending: false });
  return work + hook.commits.length;
};

const useReducerCounter = (step) => {
  const [sum, dispatch, isPending] = useEffectReducer(step, 0);
  return { sum, dispatch, isPending };
};

const useActionCounter = (step) => {
  const [state, dispatch, isPending] = useActionStateEffect((prev) => step(prev.value), success(0));
  return { sum: state.value, dispatch, isPending };
};

test.each([
  ["useActionStateEffect", useActionCounter, 100_000],
  ["useEffectReducer", useReducerCounter, 10_000],
])("%s drains a long queue in linear work", { timeout: 120_000 }, async (_, useCounter, count) => {
  const workEach = (await drain(useCounter, 1000)) / 1000;
  expect((await drain(useCounter, count)) / count).toBeLessThan(workEach * 1.2);
});

test("cancel settles a queue that is deeper than the stack", { timeout: 60_000 }, async () => {
  const endless = gate();
  const options = { concurrency: "queue" };
  const hook = await mountHook(() => useEffectCallback(() => endless.program, options));
  const [, run, cancel] = hook.current;
  const results = Array.from({ length: 20_000 }, run);
  cancel();
  const tags = (await Promise.all(results)).map(({ _tag }) => _tag);
  expect([new Set(tags), endless.starts]).toEqual([new Set(["idle"]), 1]);
});
