import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { describe, expect, test } from "vitest";
import {
  failure,
  fromStream,
  idle,
  pending,
  runStreamInto,
  streamWithPendingState,
  success,
  useEffectState,
  useEffectStream,
  useRunEffect,
} from "#hooks";
import { gate, mountHook, resource } from "../support/harness.jsx";

/** A stream of what each program gives, in turn. */
const streamOf = (...programs) => Stream.mapEffect(Stream.fromIterable(programs), (next) => next);

describe("fromStream", () => {
  const follow = (stream) =>
    mountHook((current) => useEffectStream(fromStream(current), [current]), { props: stream });

  test("shows each element, and keeps the last when the stream ends", async () => {
    const [first, second] = [gate(), gate()];
    const hook = await follow(streamOf(first.program, second.program));
    expect(hook.current).toEqual(pending());
    await first.succeed(1);
    expect(hook.current).toEqual(success(1));
    await second.succeed(2);
    expect(hook.current).toEqual(success(2));
  });

  test("an element that is a function is a value, not an updater", async () => {
    const element = () => "called";
    expect((await follow(Stream.succeed(element))).current.value).toBe(element);
  });

  test("an empty stream ends as idle", async () => {
    expect((await follow(Stream.empty)).current).toEqual(idle());
  });

  test("a failure keeps the last element as `previous`, and a defect reaches the boundary", async () => {
    const error = new Error("lost");
    const failed = await follow(streamOf(Effect.succeed(1), Effect.fail(error)));
    expect(failed.current).toEqual({ ...failure(error), previous: 1 });
    const died = await follow(streamOf(Effect.succeed(1), Effect.die(error)));
    expect(died.caught[0]).toBe(error);
  });

  test("a new stream opens after the old one's slow finalizer", async () => {
    const log = [];
    const closing = gate();
    const feed = (name, close) =>
      streamOf(Effect.as(resource(log, name, close), name), gate().program);
    const hook = await follow(feed("a", closing.program));
    await hook.setProps(feed("b"));
    expect(hook.current).toEqual({ ...pending(), previous: "a" });
    await closing.succeed();
    expect(hook.current).toEqual(success("b"));
    await hook.unmount();
    expect(log).toEqual(["open a", "close a", "open b", "close b"]);
  });
});

describe("streamWithPendingState, run into state", () => {
  const mountLoad = (program) =>
    mountHook(() => {
      const [state, , setAsEffect] = useEffectState(idle());
      useRunEffect(runStreamInto(streamWithPendingState(program), setAsEffect), []);
      return state;
    });

  test.each([
    ["succeed", success],
    ["fail", failure],
  ])("goes from pending to the result of %s", async (settle, state) => {
    const load = gate();
    const hook = await mountLoad(load.program);
    expect(hook.current).toEqual(pending());
    await load[settle]("result");
    expect([hook.current, hook.reported]).toEqual([state("result"), []]);
  });

  test("a defect is no failure state", async () => {
    const error = new Error("bug");
    const hook = await mountLoad(Effect.die(error));
    expect(hook.caught[0]).toBe(error);
    expect(hook.commits.map((state) => state._tag)).not.toContain("failure");
  });

  test("unmounting aborts the effect", async () => {
    const load = gate();
    await (await mountLoad(load.program)).unmount();
    expect([load.starts, load.aborts]).toEqual([1, 1]);
  });
});

test("runStreamInto waits for its consumer, and stops at its failure", async () => {
  const seen = [];
  const slow = gate();
  const consume = (element) => Effect.suspend(() => seen.push(element) && slow.program);
  const hook = await mountHook(() => useRunEffect(runStreamInto(Stream.make(1, 2), consume), []));
  expect(seen).toEqual([1]);
  await slow.fail("full");
  expect([seen, hook.reported]).toEqual([[1], ["full"]]);
});
