import { describe, expect, test, vi } from "vitest";
import {
  failure,
  idle,
  pending,
  success,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useEffectState,
  useRunEffect,
} from "#hooks";
import { Fx } from "#programs";
import { HOOKS, mountRunning, WRITES } from "../support/every-hook.js";
import { consoleLog, flush, gate, mountHook, resource } from "../support/harness.jsx";
import { gates, inOrder, NO_ERRORS, note, routes, throwing } from "../support/observe.js";

const refusal = { _tag: "Refused" };
const bug = new Error("a bug");

describe.each(HOOKS)("$name", (kind) => {
  test("gives a failure, as the very value, to its latest onError and nobody else", async () => {
    const work = gate();
    const [old, onError] = [vi.fn(), vi.fn()];
    const build = () => work.program;
    const hook = await mountRunning(kind, build, { onError: old });
    await hook.setProps({ build, onError });
    await work.fail(refusal);
    expect(hook.current.error).toBe(kind.showsFailure && refusal);
    await hook.unmount();
    expect(onError).toHaveBeenCalledOnce();
    expect(onError.mock.calls[0][0]).toBe(refusal);
    expect(old).not.toHaveBeenCalled();
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("with no onError, either shows a failure or reports it", async () => {
    const hook = await mountRunning(kind, () => Fx.fail(refusal));
    expect(hook.current.error).toBe(kind.showsFailure && refusal);
    expect(hook.current.pending).toBeFalsy();
    await hook.unmount();
    expect(routes(hook)).toEqual({ caught: [], reported: kind.showsFailure ? [] : [refusal] });
  });

  test("sends a defect to the boundary alone, and releases its resources", async () => {
    const log = [];
    const work = gate();
    const onError = vi.fn();
    const build = () => inOrder(resource(log, "a"), work.program);
    const hook = await mountRunning(kind, build, { onError });
    await work.die(bug);
    await hook.done;
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
    expect(hook.caught[0]).toBe(bug);
    expect(hook.commits.filter(({ error }) => error)).toEqual([]);
    expect(onError).not.toHaveBeenCalled();
    expect(log).toEqual(["open a", "close a"]);
  });

  test("sends a throw from onError to the boundary", async () => {
    const hook = await mountRunning(kind, () => Fx.fail(refusal), { onError: throwing(bug) });
    await hook.done;
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
  });

  test("reports finalizers that fail, die or throw, and runs the others", async () => {
    const log = [];
    const [died, thrown, unbuilt] = ["died", "thrown", "unbuilt"].map((text) => new Error(text));
    const hook = await mountRunning(kind, () =>
      inOrder(
        resource(log, "first"),
        Fx.addFinalizer(() => Fx.fail(refusal)),
        Fx.addFinalizer(() => Fx.die(died)),
        Fx.addFinalizer(() => Fx.sync(throwing(thrown))),
        Fx.addFinalizer(throwing(unbuilt)),
        resource(log, "last"),
      ),
    );
    await hook.remove();
    expect(log).toEqual(["open first", "open last", "close last", "close first"]);
    expect(routes(hook)).toEqual({ caught: [], reported: [unbuilt, thrown, died, refusal] });
  });

  test("takes a program's own interruption for no error, and leaves nothing pending", async () => {
    const onError = vi.fn();
    const hook = await mountRunning(kind, () => Fx.interrupt, { onError });
    await hook.done;
    expect(hook.current.pending).toBeFalsy();
    expect(onError).not.toHaveBeenCalled();
    expect(routes(hook)).toEqual(NO_ERRORS);
  });
});

test.each(HOOKS.filter((kind) => !kind.takesNoBuilder))(
  "$name sends a throw from the function that builds its program to the boundary",
  async (kind) => {
    const onError = vi.fn();
    const hook = await mountRunning(kind, throwing(bug), { onError });
    await hook.done;
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
    expect(onError).not.toHaveBeenCalled();
  },
);

describe.each(WRITES)("$name after unmount", (kind) => {
  const endAfterUnmount = async (end, options) => {
    const work = gate();
    const hook = await mountRunning(kind, () => work.program, options);
    await hook.unmount();
    await end(work);
    await hook.done;
    return routes(hook);
  };

  test("reports a failure", async () => {
    const errors = await endAfterUnmount((work) => work.fail(refusal));
    expect(errors).toEqual({ caught: [], reported: [refusal] });
  });

  test("prefers its own onError, and reports what that throws", async () => {
    const onError = vi.fn(throwing(bug));
    const errors = await endAfterUnmount((work) => work.fail(refusal), { onError });
    expect(onError.mock.calls).toEqual([[refusal]]);
    expect(errors).toEqual({ caught: [], reported: [bug] });
  });

  test("reports a defect", async () => {
    const errors = await endAfterUnmount((work) => work.die(bug), { onError: () => {} });
    expect(errors).toEqual({ caught: [], reported: [bug] });
  });
});

const useAnyCall = (options) => useEffectCallback((program) => program, options);

describe("a failure that never shows is reported once", () => {
  test.each([
    ["before", ["first", "second"]],
    ["after", ["second", "first"]],
  ])("when it ends %s a later call that hides it", async (_, order) => {
    const saves = gates();
    const hook = await mountHook(useAnyCall);
    const results = [hook.current[1](saves.first.program), hook.current[1](saves.second.program)];
    for (const name of order)
      await (name === "first" ? saves.first.fail("no") : saves.second.succeed(2));
    expect(await Promise.all(results)).toMatchObject([failure("no"), success(2)]);
    expect(hook.current[0]).toEqual(success(2));
    await hook.unmount();
    expect(routes(hook)).toEqual({ caught: [], reported: ["no"] });
  });

  test("when it waits behind an earlier call, and a third displaces it", async () => {
    const slow = gate();
    const hook = await mountHook(useAnyCall);
    const [, run] = hook.current;
    run(slow.program);
    await run(Fx.fail("no"));
    await run(Fx.succeed(3));
    await slow.succeed(1);
    expect(hook.current[0]).toEqual(success(3));
    expect(hook.reported).toEqual(["no"]);
  });

  test("but not when it shows as soon as an earlier call has ended", async () => {
    const slow = gate();
    const hook = await mountHook(useAnyCall);
    hook.current[1](slow.program);
    await hook.current[1](Fx.fail("no"));
    await slow.succeed(1);
    expect(hook.current[0]).toMatchObject(failure("no"));
    await hook.unmount();
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("when a call in the same tick displaces it before it is committed", async () => {
    const hook = await mountHook(useAnyCall);
    hook.current[1](Fx.fail("no"));
    hook.current[1](Fx.succeed(2));
    await flush();
    expect(hook.current[0]).toEqual(success(2));
    expect(hook.reported).toEqual(["no"]);
  });

  test("when the component unmounts before it is committed", async () => {
    const hook = await mountHook(useAnyCall);
    hook.current[1](Fx.fail("no"));
    await hook.remove();
    expect(hook.reported).toEqual(["no"]);
  });

  test("when the next action of a queue follows it", async () => {
    const { first, second } = gates();
    const hook = await mountHook(() => useActionStateEffect((_, program) => program));
    hook.current[1](first.program);
    hook.current[1](second.program);
    await first.fail("no");
    await second.succeed(2);
    await hook.unmount();
    expect(hook.reported).toEqual(["no"]);
  });

  test("for each of several calls that fail with one value", async () => {
    const save = gate();
    const hook = await mountHook(useAnyCall);
    for (let call = 0; call < 3; call++) hook.current[1](save.program);
    await save.fail(refusal);
    expect(hook.current[0]).toEqual(failure(refusal));
    expect(hook.reported).toEqual([refusal, refusal]);
  });

  // Whether a render comes in between is up to the UI library, so each route is right, but not both.
  test.each(Array.from({ length: 12 }, (_, microtasks) => microtasks))(
    "or else shows, if it is displaced %i microtasks later",
    async (microtasks) => {
      const hook = await mountHook(() => ({
        state: useEffectState(0),
        reducer: useEffectReducer((_, program) => program, 0),
      }));
      const { state, reducer } = hook.current;
      const ran = [];
      const tell = (name) => inOrder(note(ran, name), Fx.fail(name));
      state[1](tell("state"));
      reducer[1](tell("reducer"));
      for (let turn = 0; turn < microtasks; turn++) await null;
      state[1](1);
      reducer[1](Fx.succeed(1));
      await flush();
      const shown = new Set(hook.commits.flatMap((one) => [one.state[3].error, one.reducer[3]]));
      const told = [...ran.filter((name) => shown.has(name)), ...hook.reported];
      expect(told.sort()).toEqual(ran.sort());
    },
  );
});

test("a failure that has shown is not reported when it is replaced", async () => {
  const hook = await mountHook(useAnyCall);
  await hook.current[1](Fx.fail("no"));
  await flush();
  await hook.current[1](Fx.succeed(2));
  await hook.unmount();
  expect(routes(hook)).toEqual(NO_ERRORS);
});

test.each([[undefined], [null], [0]])("%s is a failure like any other", async (error) => {
  const hook = await mountHook(() => {
    useRunEffect(Fx.fail(error), []);
    return useEffectResult(Fx.fail(error), []);
  });
  expect(hook.current[0]).toStrictEqual({ _tag: "failure", error });
  expect(hook.reported).toEqual([error]);
});

test("of two defects at once, the boundary takes one and the other is reported", async () => {
  const other = new Error("another bug");
  const hook = await mountHook(useAnyCall);
  const results = [bug, other].map((error) => hook.current[1](Fx.die(error)));
  expect(await Promise.all(results)).toEqual([idle(), idle()]);
  await flush();
  expect(routes(hook)).toEqual({ caught: [bug], reported: [other] });
});

test("a defect that unmounting keeps from the boundary is reported", async () => {
  const hook = await mountHook(useAnyCall);
  hook.current[1](Fx.die(bug));
  await hook.remove();
  expect(routes(hook)).toEqual({ caught: [], reported: [bug] });
});

test("a superseded read that dies as it stops is reported, and the next one runs", async () => {
  const dying = Fx.ensuring(gate().program, Fx.sync(throwing(bug)));
  const next = gate();
  const hook = await mountHook((program) => useEffectResult(program, [program]), { props: dying });
  await hook.setProps(next.program);
  expect(hook.current[0]).toEqual(pending());
  await next.succeed(2);
  expect(hook.current[0]).toEqual(success(2));
  expect(routes(hook)).toEqual({ caught: [], reported: [bug] });
});

describe("the console", () => {
  const logged = async (provider) => {
    consoleLog.expected = true;
    await mountHook(() => useRunEffect(Fx.fail(refusal), []), { provider });
    return consoleLog.calls.flat();
  };

  test("takes what has nowhere to go with no provider", async () => {
    expect(await logged(false)).toEqual([refusal]);
  });

  test("is the provider's default onError", async () => {
    expect(await logged({ onError: undefined })).toEqual([refusal]);
  });

  test("gets both errors when the provider's onError throws", async () => {
    expect(await logged({ onError: throwing(bug) })).toEqual([refusal, bug]);
  });

  test("gets an error once when the provider's onError throws it again", async () => {
    expect(await logged({ onError: throwing(refusal) })).toEqual([refusal]);
  });
});
