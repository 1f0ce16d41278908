import * as Context from "effect/Context";
import { describe, expect, test, vi } from "vitest";
import { failure, idle, pending, success, useEffectResult, useRunEffect } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { flush, gate, mountHook, resource, setup } from "../support/harness.jsx";
import { committed, gates, inOrder, NO_ERRORS, note, routes } from "../support/observe.js";

describe("useRunEffect", () => {
  test("runs a program that sleeps and then records, once, and returns nothing", async () => {
    const log = [];
    const program = inOrder(Fx.sleep(2), note(log, "woke"));
    const hook = await mountHook(() => useRunEffect(program, []));
    await vi.waitFor(() => expect(log).toEqual(["woke"]), { interval: 2 });
    expect(hook.current).toBeUndefined();
  });

  test("causes no render of its own", async () => {
    const work = gate();
    const hook = await mountHook(() => useRunEffect(work.program, []));
    await work.succeed();
    expect(work.starts).toBe(1);
    expect(hook.commits).toHaveLength(setup.strict ? 2 : 1);
  });

  test("runs again for new deps alone", async () => {
    const log = [];
    const hook = await mountHook(({ id, label }) => useRunEffect(() => note(log, label), [id]), {
      props: { id: 1, label: "first" },
    });
    await hook.setProps({ id: 1, label: "same deps" });
    await hook.setProps({ id: 2, label: "new deps" });
    expect(log).toEqual(["first", "new deps"]);
  });
});

describe("useEffectResult", () => {
  /** Loads `loads[id]`, or nothing for a falsy id. */
  const mountById = async (id) => {
    const loads = gates();
    const useById = (id) => [...useEffectResult(() => id && loads[id].program, [id]), id];
    return [await mountHook(useById, { props: id }), loads];
  };

  /** Has loaded "old". Each refresh loads the next of `loads[1]`, `loads[2]` and so on. */
  const mountLoaded = async () => {
    const loads = gates();
    let runs = 0;
    const program = Fx.suspend(() => loads[runs++].program);
    const hook = await mountHook(() => useEffectResult(program, []));
    await loads[0].succeed("old");
    const refresh = () => {
      hook.current[1]();
      return flush();
    };
    return [hook, loads, refresh];
  };

  test("a load takes two renders: pending from the first, and then its result", async () => {
    const [hook, { a, b }] = await mountById("a");
    // StrictMode repeats the effects of the first commit.
    if (setup.strict) hook.commits.shift();
    await a.succeed(1);
    await hook.setProps("b");
    await b.succeed(2);
    expect(hook.commits.map(([state]) => state)).toStrictEqual([
      pending(),
      success(1),
      { _tag: "pending", previous: 1 },
      success(2),
    ]);
    expect([a.starts, b.starts]).toEqual([1, 1]);
  });

  test("no render, committed or not, pairs new deps with the old result", async () => {
    const renders = [];
    const useRecorded = (id) => renders.push([id, useEffectResult(Fx.succeed(id), [id])[0]]);
    const hook = await mountHook(useRecorded, { props: 1 });
    await hook.setProps(2);
    await hook.setProps(1);
    const settled = renders.filter(([, state]) => state._tag === "success");
    expect(settled.filter(([id, { value }]) => id !== value)).toEqual([]);
    expect(new Set(settled.map(([id]) => id))).toEqual(new Set([1, 2]));
  });

  test("a slow old load never replaces a fast new one", async () => {
    const [hook, { slow, fast }] = await mountById("slow");
    await hook.setProps("fast");
    await fast.succeed("fast");
    await slow.succeed("slow");
    expect(hook.current[0]).toStrictEqual(success("fast"));
    expect(slow.aborts).toBe(1);
  });

  test("previous is the last success, through failures and further changes", async () => {
    const [hook, { a, b, c }] = await mountById("a");
    await a.fail("first");
    expect(hook.current[0]).toStrictEqual(failure("first"));
    await hook.setProps("b");
    expect(hook.current[0]).toStrictEqual(pending());
    await b.succeed(0);
    await hook.setProps("c");
    await c.fail("second");
    expect(hook.current[0]).toStrictEqual({ _tag: "failure", error: "second", previous: 0 });
    await hook.setProps("d");
    await hook.setProps("e");
    expect(hook.current[0]).toStrictEqual({ _tag: "pending", previous: 0 });
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("a success of undefined counts as a previous value", async () => {
    const [hook, { a }] = await mountById("a");
    await a.succeed(undefined);
    await hook.setProps("b");
    expect(hook.current[0]).toStrictEqual({ _tag: "pending", previous: undefined });
  });

  test("each state keeps its identity across renders, and is never changed", async () => {
    const [hook, { a, b }] = await mountById("a");
    const steps = [() => a.succeed(1), () => hook.setProps("b"), () => b.fail("no"), flush];
    for (const step of steps) {
      const state = Object.freeze(hook.current[0]);
      await hook.setProps(hook.current[2]);
      expect(hook.current[0]).toBe(state);
      await step();
    }
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test.each([[null], [undefined], [false]])("%s skips the run in either place", async (skip) => {
    for (const source of [skip, () => skip]) {
      const hook = await mountHook(() => {
        useRunEffect(source, []);
        return useEffectResult(source, []);
      });
      hook.current[1]();
      await flush();
      expect(committed(hook)).toStrictEqual([idle()]);
      expect(routes(hook)).toEqual(NO_ERRORS);
    }
  });

  test("skipping interrupts the run, and a program starts it again", async () => {
    const [hook, { a, b }] = await mountById("a");
    await hook.setProps(null);
    await hook.setProps("b");
    await b.succeed(2);
    expect(a.aborts).toBe(1);
    expect(committed(hook)).toStrictEqual([pending(), idle(), pending(), success(2)]);
  });

  test("a service's tag is a source", async () => {
    const Name = makeTag("Name");
    const hook = await mountHook(() => useEffectResult(service(Name), []), {
      provider: { services: Context.make(Name, "Ada") },
    });
    expect(hook.current[0]).toEqual(success("Ada"));
  });

  test("a refresh keeps the value and adds refreshing", async () => {
    const [hook, loads, refresh] = await mountLoaded();
    await refresh();
    await loads[1].succeed("new");
    expect(committed(hook).slice(1)).toStrictEqual([
      success("old"),
      { _tag: "success", value: "old", refreshing: true },
      success("new"),
    ]);
  });

  test("a failed refresh keeps the value as previous, and a retry is pending", async () => {
    const [hook, loads, refresh] = await mountLoaded();
    await refresh();
    await loads[1].fail("no");
    await refresh();
    await loads[2].succeed("new");
    expect(committed(hook).slice(3)).toStrictEqual([
      { _tag: "failure", error: "no", previous: "old" },
      { _tag: "pending", previous: "old" },
      success("new"),
    ]);
  });

  test("a refresh supersedes one in flight, and leaves the state as it is", async () => {
    const [hook, loads, refresh] = await mountLoaded();
    await refresh();
    const [refreshing] = hook.current;
    await refresh();
    await loads[1].succeed("stale");
    expect(loads[1].aborts).toBe(1);
    expect(hook.current[0]).toBe(refreshing);
    await loads[2].succeed("new");
    expect(hook.current[0]).toStrictEqual(success("new"));
  });

  test("a refresh after unmount runs nothing", async () => {
    const [hook, loads, refresh] = await mountLoaded();
    await hook.remove();
    await refresh();
    expect(loads[1].starts).toBe(0);
  });

  test("a refresh uses the latest props, once the last run's scope has closed", async () => {
    const log = [];
    const hook = await mountHook((name) => useEffectResult(() => resource(log, name), []), {
      props: "a",
    });
    const [, refresh] = hook.current;
    await hook.setProps("b");
    refresh();
    await flush();
    expect(log).toEqual(["open a", "close a", "open b"]);
  });
});
