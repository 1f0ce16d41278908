import { describe, expect, test } from "vitest";
import { success, useEffectState, useRunEffect } from "#hooks";
import { Fx } from "#programs";
import { useEffect, useLayoutEffect } from "#ui";
import { HOOKS, mountRunning, READS, READS_WITH_DEPS, WRITES } from "../support/every-hook.js";
import { flush, gate, mount, mountHook, resource, setup } from "../support/harness.jsx";
import { inOrder, NO_ERRORS, note, routes, watch } from "../support/observe.js";

describe.each(HOOKS)("$name", (kind) => {
  test("runs its program once, with no provider", async () => {
    const work = gate();
    await mountRunning(kind, () => work.program, { provider: false });
    await work.succeed();
    expect(work.starts).toBe(1);
  });

  test("runs finalizers once, last in first out, and interrupts scoped forks", async () => {
    const log = [];
    const child = gate();
    const work = gate();
    const hook = await mountRunning(kind, () =>
      inOrder(resource(log, "a"), Fx.forkScoped(child.program), resource(log, "b"), work.program),
    );
    expect([child.starts, child.aborts]).toEqual([1, 0]);
    await work.succeed();
    await hook.unmount();
    expect(log).toEqual(["open a", "open b", "close b", "close a"]);
    expect(child.aborts).toBe(1);
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("closes the scope at once on failure, and tells finalizers of it", async () => {
    const exits = [];
    const finalizer = Fx.addFinalizer((exit) => note(exits, exit._tag));
    await mountRunning(kind, () => inOrder(finalizer, Fx.fail("no")));
    expect(exits).toEqual(["Failure"]);
  });

  test("returns the same functions for life", async () => {
    const work = gate();
    const build = () => work.program;
    const hook = await mountRunning(kind, build);
    await hook.setProps({ build: () => build(), onError: () => {}, deps: [] });
    await work.succeed();
    for (const { functions } of hook.commits) expect(functions).toEqual(hook.current.functions);
  });
});

describe.each(READS)("the read $name", (kind) => {
  test("is interrupted at unmount, down to the signal", async () => {
    const log = [];
    const work = gate();
    const hook = await mountRunning(kind, () =>
      inOrder(resource(log, "a"), work.program, note(log, "went on")),
    );
    await hook.remove();
    await work.succeed();
    expect(work.aborts).toBe(1);
    expect(log).toEqual(["open a", "close a"]);
    expect(routes(hook)).toEqual(NO_ERRORS);
  });
});

describe.each(READS_WITH_DEPS)("$name with deps", (kind) => {
  const feed = (log, key, closing) => ({ build: () => resource(log, key, closing), deps: [key] });
  const mountFeed = (props) => mountHook(kind.useHook, { props });

  test("keeps its scope open after success, until cleanup", async () => {
    const log = [];
    const hook = await mountFeed(feed(log, "a"));
    expect(log).toEqual(["open a"]);
    await hook.setProps(feed(log, "b"));
    await hook.remove();
    expect(log).toEqual(["open a", "close a", "open b", "close b"]);
    for (const { functions } of hook.commits) expect(functions).toEqual(hook.current.functions);
  });

  test("waits for a slow finalizer, and then starts the newest run alone", async () => {
    const log = [];
    const closing = gate();
    const hook = await mountFeed(feed(log, "a", closing.program));
    await hook.setProps(feed(log, "b"));
    await hook.setProps(feed(log, "c"));
    expect(log).toEqual(["open a"]);
    await closing.succeed();
    expect(log).toEqual(["open a", "close a", "open c"]);
  });

  test("drops a waiting run at unmount", async () => {
    const log = [];
    const closing = gate();
    const hook = await mountFeed(feed(log, "a", closing.program));
    await hook.setProps(feed(log, "b"));
    await hook.remove();
    await closing.succeed();
    expect(log).toEqual(["open a", "close a"]);
  });

  test("releases what it was still acquiring when it was superseded", async () => {
    const log = [];
    const opening = gate();
    const build = () => Fx.acquireRelease(opening.program, () => note(log, "close a"));
    const hook = await mountFeed({ build, deps: ["a"] });
    await hook.setProps(feed(log, "b"));
    await opening.succeed();
    expect(log).toEqual(["close a", "open b"]);
  });
});

describe.each(WRITES)("the write $name", (kind) => {
  test("finishes after its component and its provider have unmounted", async () => {
    const log = [];
    const save = gate();
    const hook = await mountRunning(kind, () => inOrder(save.program, note(log, "saved")));
    hook.current.start();
    await hook.unmount();
    expect(save.aborts).toBe(0);
    await save.succeed();
    expect(log).toEqual(["saved", "saved"]);
  });

  test("starts synchronously, even after unmount", async () => {
    const log = [];
    const hook = await mountRunning(kind, () => note(log, "saved"));
    await hook.remove();
    hook.current.start();
    expect(log).toEqual(["saved", "saved"]);
  });

  test("closes its scope when it ends, and resolves only after that", async () => {
    const log = [];
    const closing = gate();
    const { done } = await mountRunning(kind, () => resource(log, "a", closing.program));
    const early = done ? watch(done) : {};
    await flush();
    expect(early).toStrictEqual({});
    await closing.succeed();
    await done;
    expect(log).toEqual(["open a", "close a"]);
  });
});

test("a program that unmounts its own component is interrupted, and leaks nothing", async () => {
  const log = [];
  const [before, after] = [gate(), gate()];
  const program = inOrder(
    resource(log, "a"),
    before.program,
    Fx.sync(() => void hook.unmount()),
    resource(log, "b"),
    after.program,
    note(log, "went on"),
  );
  const hook = await mountHook(() => useRunEffect(program, []));
  await before.succeed();
  await after.succeed();
  expect(log).toEqual(["open a", "open b", "close b", "close a"]);
});

test("a read that a child's effect starts before its parent has set up runs", async () => {
  const load = gate();
  // Preact's passive effects wait for a frame.
  const useMount = setup.library === "react" ? useEffect : useLayoutEffect;
  const Child = ({ set }) => {
    useMount(() => void set(load.program), [set]);
    return null;
  };
  let state;
  const Parent = () => {
    const result = useEffectState("none");
    state = result[3];
    return <Child set={result[1]} />;
  };
  mount(<Parent />);
  await load.succeed("loaded");
  expect(state).toEqual(success("loaded"));
  expect(load.starts).toBe(1);
});

test("a read that a cleanup starts at unmount is dropped", async () => {
  const log = [];
  const useLateSet = () => {
    const [, set] = useEffectState(0);
    useLayoutEffect(() => () => set(resource(log, "late")), [set]);
  };
  const hook = await mountHook(useLateSet);
  log.length = 0;
  await hook.remove();
  expect(log).toEqual([]);
});
