// Where the two majors' causes and yieldable values could mislead the adapter.
import * as Context from "effect/Context";
import * as Data from "effect/Data";
import * as Effect from "effect/Effect";
import * as Option from "effect/Option";
import { expect, test } from "vitest";
import { failure, idle, success, useEffectResult, useEffectState } from "#hooks";
import { flush, gate, mountHook, resource, setup } from "../support/harness.jsx";

class Refused extends Data.TaggedError("Refused") {}

const load = (program, provider) => mountHook(() => useEffectResult(program, [])[0], { provider });

test("a service class is run as a program, not called as a function", async () => {
  const Base =
    setup.kind === "effect-3" ? Context.Tag("Greeting")() : Context.Service()("Greeting");
  class Greeting extends Base {}
  const provider = { services: Context.make(Greeting, "hello") };
  expect((await load(Greeting, provider)).current).toEqual(success("hello"));
  expect((await load(() => Greeting, provider)).current).toEqual(success("hello"));

  const hook = await mountHook(() => useEffectState(""), { provider });
  hook.current[1](Greeting);
  await flush();
  expect(hook.current[0]).toBe("hello");
});

test("useEffectState stores an Option, an Either or Result, and a yieldable error", async () => {
  const either = await Effect.runPromise(
    (setup.kind === "effect-3" ? Effect.either : Effect.result)(Effect.fail("no")),
  );
  const hook = await mountHook(() => useEffectState(null));
  for (const value of [Option.some(1), Option.none(), either, new Refused()]) {
    hook.current[1](value);
    await flush();
    expect(hook.current[0]).toBe(value);
  }
});

test("one failure among concurrent siblings is that failure, and no interruption", async () => {
  const [slow, failing] = [gate(), gate()];
  const error = new Refused();
  const hook = await load(Effect.all([slow.program, failing.program], { concurrency: 2 }));
  await failing.fail(error);
  expect(hook.current.error).toBe(error);
  expect([slow.aborts, hook.caught, hook.reported]).toEqual([1, [], []]);
});

test("a failure stays typed when a finalizer of the hook's scope dies", async () => {
  const [error, bug] = [new Refused(), new Error("cannot close")];
  const hook = await load(Effect.andThen(resource([], "a", Effect.die(bug)), Effect.fail(error)));
  expect([hook.current, hook.caught, hook.reported]).toEqual([failure(error), [], [bug]]);
});

// Effect 4.2 turns the failure into a second defect, so it may reach the boundary and not the state.
test("a failure and a dying finalizer in one fiber are each delivered once", async () => {
  const [error, bug] = [new Refused(), new Error("cannot close")];
  const hook = await load(Effect.ensuring(Effect.fail(error), Effect.die(bug)));
  const delivered = new Set([hook.current.error, ...hook.caught].filter(Boolean));
  expect([...delivered, ...hook.reported]).toEqual([error, bug]);
});

test("a program that interrupts itself ends as idle", async () => {
  const hook = await load(Effect.interrupt);
  expect([hook.current, hook.caught, hook.reported]).toEqual([idle(), [], []]);
});

test("an invalid yield is a defect, and the scope still closes", async () => {
  const log = [];
  const hook = await load(
    Effect.gen(function* () {
      yield* resource(log, "a");
      yield 42;
    }),
  );
  expect(String(hook.caught[0])).toMatch(
    setup.kind === "effect-3" ? /yieldWrapGet/ : /not a valid effect/i,
  );
  expect(log).toEqual(["open a", "close a"]);
});

test("under a span, a failure and a defect keep their identity", async () => {
  for (const error of [new Refused(), new Error("plain"), { code: 7 }]) {
    expect((await load(Effect.withSpan(Effect.fail(error), "load"))).current.error).toBe(error);
    expect((await load(Effect.withSpan(Effect.die(error), "load"))).caught[0]).toBe(error);
  }
});

test.each([null, undefined, 0])("failing with %s is a failure", async (error) => {
  expect((await load(Effect.fail(error))).current).toStrictEqual(failure(error));
});
