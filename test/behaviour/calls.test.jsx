import { describe, expect, test, vi } from "vitest";
import {
  failure,
  idle,
  pending,
  success,
  useActionStateEffect,
  useEffectCallback,
  useEffectRuntime,
  useTransitionEffect,
} from "#hooks";
import { Fx } from "#programs";
import { useLayoutEffect, useState } from "#ui";
import { flush, gate, mountHook, resource } from "../support/harness.jsx";
import { committed, gates, inOrder, NO_ERRORS, note, routes, watch } from "../support/observe.js";

describe("useEffectCallback", () => {
  const mountCalls = async (concurrency) => {
    const hook = await mountHook(() => useEffectCallback((program) => program, { concurrency }));
    return [hook, hook.current[1], hook.current[2]];
  };

  test("is idle until called, and keeps the last success as previous", async () => {
    const { a, b } = gates();
    const [hook, run] = await mountCalls();
    const first = run(a.program);
    await flush();
    await a.succeed(1);
    const second = run(b.program);
    await flush();
    await b.fail("no");
    expect(committed(hook)).toStrictEqual([
      idle(),
      pending(),
      success(1),
      { _tag: "pending", previous: 1 },
      { _tag: "failure", error: "no", previous: 1 },
    ]);
    expect(await Promise.all([first, second])).toMatchObject([success(1), failure("no")]);
  });

  test("passes all arguments to the latest callback", async () => {
    const useLabelled = (label) => useEffectCallback((...args) => Fx.succeed([label, ...args]));
    const hook = await mountHook(useLabelled, { props: "old" });
    const [, run] = hook.current;
    await hook.setProps("new");
    expect(await run(1, 2)).toEqual(success(["new", 1, 2]));
  });

  test("has the latest props in a layout effect of the very commit", async () => {
    const log = [];
    const useEager = (label) => {
      const runRef = useState({})[0];
      useLayoutEffect(() => void (label === "new" && runRef.run()), [label, runRef]);
      runRef.run = useEffectCallback(() => note(log, label))[1];
    };
    const hook = await mountHook(useEager, { props: "old" });
    await hook.setProps("new");
    expect(log).toEqual(["new"]);
  });

  test("runs in parallel: each caller gets its own result, and the last started shows", async () => {
    const { a, b } = gates();
    const [hook, run] = await mountCalls();
    const results = [run(a.program), run(b.program)];
    await b.succeed("b");
    expect(await results[1]).toEqual(success("b"));
    expect(hook.current[0]._tag).toBe("pending");
    await a.succeed("a");
    expect(await results[0]).toEqual(success("a"));
    expect(hook.current[0]).toStrictEqual(success("b"));
  });

  test("queues: a call starts after the finalizers of the one before, failed or not", async () => {
    const log = [];
    const { a, closing } = gates();
    const [hook, run] = await mountCalls("queue");
    const results = [
      run(inOrder(resource(log, "a", closing.program), a.program)),
      run(inOrder(note(log, "b"), Fx.succeed(2))),
    ];
    await a.fail("no");
    expect(log).toEqual(["open a"]);
    await closing.succeed();
    expect(log).toEqual(["open a", "close a", "b"]);
    expect(await Promise.all(results)).toEqual([failure("no"), success(2)]);
    expect(committed(hook).map(({ _tag }) => _tag)).toEqual(["idle", "pending", "success"]);
  });

  test("latest: a slow search is aborted, the fast one stays, and pending ends", async () => {
    const { slow, fast } = gates();
    const [hook, run] = await mountCalls("latest");
    const results = [run(slow.program), run(fast.program)];
    await fast.succeed("fast");
    await slow.succeed("slow");
    expect(slow.aborts).toBe(1);
    expect(await Promise.all(results)).toEqual([idle(), success("fast")]);
    expect(hook.current[0]).toEqual(success("fast"));
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("latest: waits for finalizers, and the last save finishes after unmount", async () => {
    const log = [];
    const { closing, endless } = gates();
    const [hook, run] = await mountCalls("latest");
    run(inOrder(resource(log, "a", closing.program), endless.program));
    const results = [run(note(log, "b")), run(note(log, "c"))];
    await hook.unmount();
    expect(log).toEqual(["open a"]);
    await closing.succeed();
    expect(log).toEqual(["open a", "close a", "c"]);
    expect(await Promise.all(results)).toEqual([idle(), success(undefined)]);
  });

  test("drop: ignores calls while one is under way", async () => {
    const { a, b } = gates();
    const [hook, run] = await mountCalls("drop");
    run(a.program);
    expect(await run(b.program)).toEqual(idle());
    await a.succeed(1);
    expect(b.starts).toBe(0);
    expect(hook.current[0]).toEqual(success(1));
    expect(await run(Fx.succeed(3))).toEqual(success(3));
  });

  test("follows a change of concurrency", async () => {
    const first = gate();
    const useCalls = (concurrency) => useEffectCallback((program) => program, { concurrency });
    const hook = await mountHook(useCalls, { props: "queue" });
    hook.current[1](first.program);
    await hook.setProps("latest");
    expect(await hook.current[1](Fx.succeed(2))).toEqual(success(2));
    expect(first.aborts).toBe(1);
  });

  test.each(["parallel", "queue", "latest", "drop"])(
    "cancel ends every call under %s, with no error, and later calls run",
    async (concurrency) => {
      const log = [];
      const [hook, run, cancel] = await mountCalls(concurrency);
      const results = [run(inOrder(resource(log, "a"), gate().program)), run(gate().program)];
      await flush();
      cancel();
      cancel();
      expect(await Promise.all(results)).toEqual([idle(), idle()]);
      await flush();
      expect(log).toEqual(["open a", "close a"]);
      expect(hook.current[0]).toEqual(idle());
      expect(routes(hook)).toEqual(NO_ERRORS);
      expect(await run(Fx.succeed(1))).toEqual(success(1));
    },
  );

  test("cancel works after unmount", async () => {
    const endless = gate();
    const [hook, run, cancel] = await mountCalls();
    const result = run(endless.program);
    await hook.unmount();
    cancel();
    expect(await result).toEqual(idle());
    expect(endless.aborts).toBe(1);
  });

  test("a program may cancel itself", async () => {
    const log = [];
    const [, run, cancel] = await mountCalls();
    const program = inOrder(Fx.sync(cancel), resource(log, "a"), gate().program);
    expect(await run(program)).toEqual(idle());
    expect(log).toEqual(["open a", "close a"]);
  });

  test("a program may queue another call", async () => {
    const log = [];
    const [, run] = await mountCalls("queue");
    const again = Fx.sync(() => void run(note(log, "inner")));
    await run(inOrder(again, Fx.promise(flush), note(log, "outer")));
    await flush();
    expect(log).toEqual(["outer", "inner"]);
  });
});

describe("useActionStateEffect", () => {
  const mountActions = async (initial, options) => {
    const seen = [];
    const action = (prev, program) => {
      seen.push(prev);
      return program;
    };
    const hook = await mountHook(() => useActionStateEffect(action, initial, options));
    return { hook, seen, dispatch: hook.current[1], cancel: hook.current[3] };
  };

  test("starts idle, is pending while an action runs, and resolves to nothing", async () => {
    const save = gate();
    const { hook, dispatch } = await mountActions();
    const done = watch(dispatch(save.program));
    await flush();
    expect(done).toStrictEqual({});
    await save.succeed(1);
    expect(done).toStrictEqual({ value: undefined });
    expect(committed(hook)).toStrictEqual([idle(), pending(), success(1)]);
    expect(committed(hook, 2)).toEqual([false, true, false]);
  });

  test("three +1 dispatches in one tick give 3", async () => {
    const add = (prev) =>
      inOrder(
        Fx.promise(async () => {}),
        Fx.succeed(prev.value + 1),
      );
    const hook = await mountHook(() => useActionStateEffect(add, success(0)));
    await Promise.all([1, 2, 3].map(hook.current[1]));
    await flush();
    expect(hook.current[0]).toEqual(success(3));
  });

  test("a failure does not drop the queue, and is the next action's prev", async () => {
    const { a, b } = gates();
    const { hook, seen, dispatch } = await mountActions(success(0));
    const results = [dispatch(a.program), dispatch(b.program)];
    await flush();
    expect(b.starts).toBe(0);
    await a.fail("no");
    expect(hook.current[2]).toBe(true);
    await b.succeed(2);
    await Promise.all(results);
    expect(seen).toStrictEqual([success(0), { _tag: "failure", error: "no", previous: 0 }]);
    expect(hook.current[0]).toEqual(success(2));
  });

  test("cancel drops the queue, and the last settled state shows and is prev", async () => {
    const { endless, queued } = gates();
    const { hook, seen, dispatch, cancel } = await mountActions();
    await dispatch(Fx.succeed(1));
    const results = [dispatch(endless.program), dispatch(queued.program)];
    await flush();
    cancel();
    await Promise.all(results);
    await flush();
    expect([endless.aborts, queued.starts]).toEqual([1, 0]);
    expect([hook.current[0], hook.current[2]]).toEqual([success(1), false]);
    await dispatch(Fx.void);
    expect(seen.at(-1)).toEqual(success(1));
  });

  test("cancel brings back a failure that the next action hid, and reports it no more", async () => {
    const first = gate();
    const { hook, dispatch, cancel } = await mountActions();
    dispatch(first.program);
    dispatch(gate().program);
    await first.fail("no");
    cancel();
    await flush();
    expect(hook.current[0]).toEqual(failure("no"));
    await hook.unmount();
    expect(hook.reported).toEqual(["no"]);
  });

  test("takes a concurrency", async () => {
    const slow = gate();
    const { hook, dispatch } = await mountActions(undefined, { concurrency: "latest" });
    await Promise.all([dispatch(slow.program), dispatch(Fx.succeed(2))]);
    await flush();
    expect(slow.aborts).toBe(1);
    expect(hook.current[0]).toEqual(success(2));
  });

  test("uses the latest action, and the first initial state", async () => {
    const useStep = (step) =>
      useActionStateEffect((prev) => Fx.succeed(prev.value + step), success(step));
    const hook = await mountHook(useStep, { props: 1 });
    const [initial, dispatch] = hook.current;
    await hook.setProps(10);
    expect(hook.current[0]).toBe(initial);
    await dispatch();
    await flush();
    expect(hook.current[0]).toEqual(success(11));
  });

  test("the queue goes on after an action throws, and the boundary gets that", async () => {
    const log = [];
    const hook = await mountHook(() => useActionStateEffect((_, { program }) => program));
    await Promise.all([null, { program: note(log, "ran") }].map(hook.current[1]));
    await flush();
    expect(log).toEqual(["ran"]);
    expect(routes(hook)).toEqual({ caught: [expect.any(TypeError)], reported: [] });
  });
});

describe("useTransitionEffect", () => {
  test("is pending until every program and promise has ended", async () => {
    const { a, b } = gates();
    let resolve;
    const hook = await mountHook(() => useTransitionEffect({ onError: () => {} }));
    const [, start] = hook.current;
    const results = [
      start(a.program),
      start(() => b.program),
      start(() => new Promise((given) => (resolve = given))),
    ];
    await b.fail("no");
    await a.succeed(1);
    expect(committed(hook)).toEqual([false, true]);
    resolve(3);
    expect(await Promise.all(results)).toEqual([success(1), failure("no"), success(3)]);
    await flush();
    expect(committed(hook)).toEqual([false, true, false]);
  });

  test.each([[null], [undefined], [false], [() => {}]])("resolves %s to idle", async (source) => {
    const hook = await mountHook(useTransitionEffect);
    expect(await hook.current[1](source)).toEqual(idle());
    await flush();
    expect(hook.current[0]).toBe(false);
  });

  test("calls its function at once, and its updates show", async () => {
    const hook = await mountHook(() => [...useState("old"), useTransitionEffect()[1]]);
    const update = vi.fn(() => hook.current[1]("new"));
    hook.current[2](update);
    expect(update).toHaveBeenCalledOnce();
    await flush();
    expect(hook.current[0]).toBe("new");
  });

  test("takes a rejection for a defect", async () => {
    const bug = new Error("a bug");
    const hook = await mountHook(useTransitionEffect);
    expect(await hook.current[1](() => Promise.reject(bug))).toEqual(idle());
    await flush();
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
  });
});

describe("useEffectRuntime", () => {
  const mountRuntime = async () => {
    const hook = await mountHook(() => useEffectRuntime());
    return [hook, hook.current.run];
  };

  test("runs programs side by side, and renders for none of them", async () => {
    const { a, b } = gates();
    const [hook, run] = await mountRuntime();
    const commits = hook.commits.length;
    const results = [run(a.program), run(b.program)];
    await b.fail("no");
    await a.succeed(1);
    expect(await Promise.all(results)).toEqual([success(1), failure("no")]);
    expect(hook.commits).toHaveLength(commits);
    expect(hook.current.runtime).toBeUndefined();
  });

  test("a signal interrupts its own run alone", async () => {
    const log = [];
    const { endless, other } = gates();
    const controller = new AbortController();
    const [hook, run] = await mountRuntime();
    const result = run(inOrder(resource(log, "a"), endless.program), controller);
    run(other.program);
    controller.abort();
    expect(await result).toEqual(idle());
    expect(log).toEqual(["open a", "close a"]);
    expect([endless.aborts, other.aborts]).toEqual([1, 0]);
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("a signal that has already aborted runs nothing", async () => {
    const log = [];
    const controller = new AbortController();
    controller.abort();
    const [, run] = await mountRuntime();
    expect(await run(note(log, "ran"), controller)).toEqual(idle());
    expect(log).toEqual([]);
  });

  test("leaves no listener on a signal that outlives the run", async () => {
    const signal = new EventTarget();
    const [added, removed] = ["add", "remove"].map((verb) =>
      vi.spyOn(signal, `${verb}EventListener`),
    );
    const [, run] = await mountRuntime();
    await run(Fx.promise(flush), { signal });
    const listeners = (spy) => spy.mock.calls.map(([, listener]) => listener);
    expect(listeners(added)).toHaveLength(1);
    expect(listeners(removed)).toEqual(listeners(added));
  });
});

test.each([
  ["success", Fx.succeed(1)],
  ["failure", Fx.fail("no")],
])("cancel after a call's %s returns to idle", async (tag, program) => {
  const hook = await mountHook(() => useEffectCallback(() => program));
  hook.current[1]();
  await flush();
  expect(hook.current[0]._tag).toBe(tag);
  hook.current[2]();
  await flush();
  expect([hook.current[0], hook.reported]).toEqual([idle(), []]);
});
