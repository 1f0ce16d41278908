import * as Effect from "effect/Effect";
import * as Micro from "effect/Micro";
import { describe, expect, inject, test, vi } from "vitest";
import { failure, success, useEffectCallback, useEffectResult, useRunEffect } from "#hooks";
import { makeTag } from "#programs";
import { HOOKS, mountRunning } from "../support/every-hook.js";
import { consoleLog, flush, gate, mountHook, resource } from "../support/harness.jsx";
import { inOrder, NO_ERRORS, note, routes, throwing } from "../support/observe.js";

const bug = new Error("a bug");
const mountProgram = (program, options) => mountHook(() => useEffectResult(program, []), options);

describe("Micro does not unwind on a throw", () => {
  const yielding = (next) =>
    Micro.gen(function* () {
      yield* next();
    });

  test.each([
    ["a throw in sync", Micro.sync(throwing(bug))],
    ["a throw in map", Micro.map(Micro.void, throwing(bug))],
    ["a throw in gen", yielding(throwing(bug))],
    ["a missing service", Micro.service(makeTag("Missing"))],
    ["a yield of a non-Micro", yielding(() => [42])],
  ])("but after %s the hook's scope closes and its forks stop", async (_, broken) => {
    const log = [];
    const { program } = gate();
    const forked = Micro.forkScoped(Micro.onInterrupt(program, note(log, "fork stopped")));
    const hook = await mountProgram(
      inOrder(resource(log, "a"), forked, Micro.yieldNow, Micro.yieldNow, broken),
    );
    expect(log).toEqual(["open a", "fork stopped", "close a"]);
    expect([hook.caught.length, hook.reported]).toEqual([1, []]);
  });

  test("so an inner ensuring is skipped, where a finalizer in the scope is not", async () => {
    const log = [];
    const inner = Micro.ensuring(Micro.sync(throwing(bug)), note(log, "ensuring"));
    await mountProgram(
      inOrder(
        Micro.addFinalizer(() => note(log, "finalizer")),
        inner,
      ),
    );
    expect(log).toEqual(["finalizer"]);
  });
});

describe("the scope", () => {
  test("closes on a page whose Array.from takes only arrays", async () => {
    const log = [];
    const hook = await mountProgram(inOrder(resource(log, "a"), resource(log, "b")));
    const { from } = Array;
    Array.from = (items) => Array.prototype.slice.call(items);
    await hook.remove().finally(() => (Array.from = from));
    expect(log).toEqual(["open a", "open b", "close b", "close a"]);
  });

  test("runs a finalizer as often as it was added, and a late one at once", async () => {
    const log = [];
    const finalizer = () => note(log, "ran");
    const add = Micro.addFinalizer(finalizer);
    const hook = await mountProgram(inOrder(add, add, Micro.scope));
    await hook.remove();
    expect(log).toEqual(["ran", "ran"]);
    await Micro.runPromise(hook.current[0].value.addFinalizer(finalizer));
    expect(log).toHaveLength(3);
  });

  test("forks children, which close once: on their own, or with it", async () => {
    const log = [];
    const inChild = (name) =>
      Micro.flatMap(Micro.scope, (scope) =>
        Micro.tap(scope.fork, (child) => Micro.provideScope(resource(log, name), child)),
      );
    const early = Micro.flatMap(inChild("early"), (child) => child.close(Micro.exitVoid));
    const hook = await mountProgram(inOrder(early, inChild("late")));
    await hook.remove();
    expect(log).toEqual(["open early", "close early", "open late", "close late"]);
  });
});

describe("the scheduler", () => {
  const yields = (count) => inOrder(...Array(count).fill(Micro.yieldNow));

  test("needs neither setImmediate nor a timer for each yield", async () => {
    const hook = await mountHook(() => useEffectCallback(() => yields(200)));
    const timers = vi.spyOn(globalThis, "setTimeout");
    const immediates = vi.spyOn(globalThis, "setImmediate");
    expect(await hook.current[1]()).toEqual(success(undefined));
    expect(timers.mock.calls.length + immediates.mock.calls.length).toBeLessThan(20);
  });

  test("works where an element's id has taken the name setImmediate", async () => {
    vi.stubGlobal("setImmediate", document.createElement("div"));
    const hook = await mountProgram(Micro.as(yields(3), 1));
    expect(hook.current[0]).toEqual(success(1));
  });

  test("lets other tasks run beside an endless loop, which can be interrupted", async () => {
    let turns = 0;
    const loop = Micro.forever(Micro.sync(() => turns++));
    const hook = await mountHook(() => useRunEffect(loop, []));
    await hook.remove();
    const atUnmount = turns;
    await flush();
    expect(atUnmount).toBeGreaterThan(0);
    expect(turns).toBe(atUnmount);
  });
});

test("an onError that throws before runFork has returned does not skip the finalizers", async () => {
  const log = [];
  const program = inOrder(resource(log, "a"), Micro.fail("no"));
  const hook = await mountHook(() => useEffectCallback(() => program, { onError: throwing(bug) }));
  expect(await hook.current[1]()).toEqual(failure("no"));
  expect(log).toEqual(["open a", "close a"]);
  await flush();
  expect(hook.caught).toEqual([bug]);
});

describe("errors", () => {
  test("a catch that may throw belongs in mapError, as it would hang tryPromise", async () => {
    const request = Micro.tryPromise({ try: () => Promise.reject("no"), catch: (error) => error });
    const hook = await mountProgram(Micro.mapError(request, throwing(bug)));
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
  });

  test("an Error whose message is no string fails once it is wrapped in a TaggedError", async () => {
    const odd = Object.assign(new Error(), { message: { code: 7 } });
    const error = new (Micro.TaggedError("Odd"))({ odd });
    expect((await mountProgram(error)).current[0].error).toBe(error);
    const unwrapped = await mountProgram(Micro.suspend(() => Micro.fail(odd)));
    // The plugin's fiber does not split the message, and so gives the failure itself.
    if (inject("microOnly")) expect(unwrapped.current[0].error).toBe(odd);
    else expect(unwrapped.caught).toEqual([expect.any(TypeError)]);
  });

  test("the console gets the value that was failed with, and never its cause", async () => {
    consoleLog.expected = true;
    const error = { token: "secret" };
    await mountHook(() => useRunEffect(Micro.fail(error), []), { provider: false });
    expect(consoleLog.calls).toHaveLength(1);
    expect(consoleLog.calls[0]).toHaveLength(1);
    expect(consoleLog.calls[0][0]).toBe(error);
  });
});

test("a signal that must outlive its promise comes from a controller in the scope", async () => {
  const controller = Micro.acquireRelease(
    Micro.sync(() => new AbortController()),
    (acquired) => Micro.sync(() => acquired.abort()),
  );
  const own = Micro.tryPromise({ try: async (signal) => signal, catch: (error) => error });
  const hook = await mountProgram(Micro.zip(own, controller));
  await hook.remove();
  const [resolved, scoped] = hook.current[0].value;
  expect([resolved.aborted, scoped.signal.aborted]).toEqual([false, true]);
});

test("the interval that Micro.never holds is cleared at unmount", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const hook = await mountProgram(Micro.never);
  expect(vi.getTimerCount()).toBe(1);
  await hook.remove();
  expect(vi.getTimerCount()).toBe(0);
});

test("each run has a scope of its own, which no default shares", async () => {
  const [first, second] = [await mountProgram(Micro.scope), await mountProgram(Micro.scope)];
  expect(first.current[0].value).not.toBe(second.current[0].value);
});

describe("a full Effect with no adapter", () => {
  const full = Effect.sync(() => 1);

  test.each(HOOKS)("gets an error from $name that names the import", async (kind) => {
    const { caught } = await mountRunning(kind, () => full);
    expect(caught[0].message).toContain('"effect-micro-hooks/effect"');
  });

  test("gets a short error in production, which still names it", async () => {
    vi.stubEnv("NODE_ENV", "production");
    const [{ message }] = (await mountProgram(full)).caught;
    expect(message).toContain("/effect");
    expect(message.length).toBeLessThan(70);
  });

  test("is ignored by tap, where flatMap makes it a defect", async () => {
    const tapped = await mountProgram(Micro.tap(Micro.void, () => Effect.fail("unheard")));
    expect([tapped.current[0], routes(tapped)]).toEqual([success(undefined), NO_ERRORS]);
    expect((await mountProgram(Micro.flatMap(Micro.void, () => full))).caught).toHaveLength(1);
  });
});
