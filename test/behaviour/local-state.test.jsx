import * as Option from "effect/Option";
import { describe, expect, test, vi } from "vitest";
import { idle, pending, success, useEffectReducer, useEffectState, useRunEffect } from "#hooks";
import { Either, Fx, TaggedError } from "#programs";
import { flush, gate, mountHook, resource } from "../support/harness.jsx";
import { committed, gates, inOrder } from "../support/observe.js";

const increment = (count) => count + 1;

describe("useEffectState", () => {
  const mountState = async (initial = 0) => {
    const hook = await mountHook(() => useEffectState(initial));
    const set = (...updates) => {
      for (const update of updates) hook.current[1](update);
      return flush();
    };
    return [hook, set];
  };

  test("sets values and updaters in order, and stays idle", async () => {
    const [hook, set] = await mountState();
    await set(5, increment, increment);
    expect(committed(hook)).toEqual([0, 7]);
    expect(committed(hook, 3)).toEqual([idle()]);
  });

  test("calls a lazy initial value at mount alone", async () => {
    const initial = vi.fn(() => 1);
    const [hook, set] = await mountState(initial);
    initial.mockClear();
    await set(increment);
    expect(hook.current[0]).toBe(2);
    expect(initial).not.toHaveBeenCalled();
  });

  test("keeps the value while a program runs, and when it fails", async () => {
    const { a, b } = gates();
    const [hook, set] = await mountState();
    await set(a.program);
    await a.succeed(1);
    await set(b.program);
    await b.fail("no");
    await set(2);
    expect(committed(hook)).toEqual([0, 1, 2]);
    expect(committed(hook, 3)).toStrictEqual([
      idle(),
      pending(),
      success(1),
      { _tag: "pending", previous: 1 },
      { _tag: "failure", error: "no", previous: 1 },
      idle(),
    ]);
  });

  test.each([
    ["a value", 1],
    ["an updater", increment],
    ["a program", Fx.succeed(1)],
  ])("%s that is set later wins over a slow program", async (_, newest) => {
    const slow = gate();
    const [hook, set] = await mountState();
    await set(slow.program);
    await set(newest);
    await slow.succeed("stale");
    expect(slow.aborts).toBe(1);
    expect(committed(hook)).toEqual([0, 1]);
    expect(hook.current[3]._tag).not.toBe("pending");
  });

  test("a value wins over a program that was set in the same tick", async () => {
    const [hook, set] = await mountState();
    await set(Fx.succeed("stale"), 1);
    expect(committed(hook)).toEqual([0, 1]);
  });

  test("a program's scope closes when it ends, and the next waits for that", async () => {
    const log = [];
    const closing = gate();
    const [, set] = await mountState();
    await set(resource(log, "a", closing.program));
    await set(resource(log, "b"));
    await closing.succeed();
    expect(log).toEqual(["open a", "close a", "open b", "close b"]);
  });

  test.each([
    ["Some", Option.some(1)],
    ["None", Option.none()],
    ["a success of Either or Result", Either.succeed(1)],
    ["a failure of Either or Result", Either.fail("no")],
    ["an Error", new Error("no")],
    ["a yieldable error", new (TaggedError("Refused"))()],
    ["null", null],
    ["undefined", undefined],
  ])("stores %s, and does not run it", async (_, value) => {
    const [hook, set] = await mountState();
    await set(value);
    expect(hook.current[0]).toBe(value);
    expect(hook.current[3]).toEqual(idle());
  });

  test("stores a function that a program or an updater gives", async () => {
    const [hook, set] = await mountState();
    await set(Fx.succeed(increment));
    await set(() => flush);
    expect(committed(hook)).toEqual([0, increment, flush]);
  });

  test("setAsEffect sets each time its program runs, and wins over a slow program", async () => {
    const { slow, start } = gates();
    const hook = await mountHook(() => {
      const result = useEffectState(0);
      const [, , setAsEffect] = result;
      const step = setAsEffect(increment);
      useRunEffect(inOrder(start.program, setAsEffect(10), step, step), []);
      return result;
    });
    hook.current[1](slow.program);
    await flush();
    expect(hook.current[0]).toBe(0);
    await start.succeed();
    await slow.succeed("stale");
    expect(hook.current[0]).toBe(12);
  });
});

describe("useEffectReducer", () => {
  const append = (items, program) => Fx.map(program, (item) => [...items, item]);

  test("three +1 dispatches in one tick give 3, and return nothing", async () => {
    const hook = await mountHook(() => useEffectReducer((count) => Fx.succeed(count + 1), 0));
    expect(hook.current.slice(2)).toEqual([false, null]);
    expect([1, 2, 3].map(hook.current[1])).toEqual([undefined, undefined, undefined]);
    await flush();
    expect(hook.current[0]).toBe(3);
  });

  test("folds in the order of dispatch, however long each action takes", async () => {
    const { slow, fast } = gates();
    const hook = await mountHook(() => useEffectReducer(append, []));
    hook.current[1](slow.program);
    hook.current[1](fast.program);
    await fast.succeed("fast");
    await slow.succeed("slow");
    expect(hook.current[0]).toEqual(["slow", "fast"]);
    expect(committed(hook, 2)).toEqual([false, true, false]);
  });

  test("a failure keeps the state and sets error until a later action succeeds", async () => {
    const { a, b, c } = gates();
    const hook = await mountHook(() => useEffectReducer(append, []));
    const [, dispatch] = hook.current;
    for (const { program } of [a, b, c]) dispatch(program);
    await a.succeed("a");
    await b.fail("no");
    expect(hook.current).toEqual([["a"], dispatch, true, "no"]);
    await c.succeed("c");
    expect(hook.current).toEqual([["a", "c"], dispatch, false, null]);
    expect(hook.reported).toEqual([]);
  });

  test("uses the latest reducer, and the first initial state", async () => {
    const useStep = (step) => useEffectReducer((sum) => Fx.succeed(sum + step), step);
    const hook = await mountHook(useStep, { props: 1 });
    const [, dispatch] = hook.current;
    await hook.setProps(10);
    dispatch();
    await flush();
    expect(hook.current[0]).toBe(11);
  });
});
