import { describe, expect, test, vi } from "vitest";
import { failure, fromAsyncIterable, idle, pending, success, useEffectStream } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook, resource } from "../support/harness.jsx";
import { changes, gates, inOrder, NO_ERRORS, routes, throwing } from "../support/observe.js";

const append =
  (item) =>
  (items = []) => [...items, item];
const bug = new Error("a bug");

describe("useEffectStream", () => {
  /** Follows the feed that its props name. `emits[key]` is that feed's `emit`. */
  const mountFeeds = async (programOf) => {
    const emits = {};
    const feed = (key) => (emit) => {
      emits[key] = emit;
      return programOf(key);
    };
    const hook = await mountHook((key) => useEffectStream(feed(key), [key]), { props: "a" });
    return [hook, emits];
  };

  test("is pending until the first emission, and the last stays when the program ends", async () => {
    const work = gate();
    const [hook, emits] = await mountFeeds(() => work.program);
    expect(emits.a(1)).toBeUndefined();
    await flush();
    emits.a((count) => count + 1);
    await work.succeed("not an emission");
    expect(changes(hook.commits)).toStrictEqual([pending(), success(1), success(2)]);
  });

  test("batches renders, and loses no update", async () => {
    const [hook, emits] = await mountFeeds(() => gate().program);
    hook.commits.length = 0;
    for (let step = 0; step < 1000; step++) emits.a((count = 0) => count + 1);
    await flush();
    expect(hook.commits).toEqual([success(1000)]);
  });

  test("a subscription left in the scope goes on emitting after the program ends", async () => {
    const [hook, emits] = await mountFeeds((key) => resource([], key));
    expect(hook.current).toEqual(pending());
    emits.a(1);
    await flush();
    expect(hook.current).toEqual(success(1));
  });

  test("a failure keeps the last value as previous, and ends the emissions", async () => {
    const work = gate();
    const [hook, emits] = await mountFeeds(() => work.program);
    emits.a(1);
    await work.fail("no");
    emits.a(2);
    await flush();
    expect(hook.current).toStrictEqual({ _tag: "failure", error: "no", previous: 1 });
  });

  test("from key A to B with a slow finalizer, no value of A shows as B's", async () => {
    const log = [];
    const closing = gates();
    const [hook, emits] = await mountFeeds((key) => resource(log, key, closing[key].program));
    emits.a(append("a1"));
    await flush();
    hook.commits.length = 0;
    await hook.setProps("b");
    emits.a(append("a2"));
    await closing.a.succeed();
    emits.b(append("b1"));
    emits.a(append("a3"));
    await closing.b.succeed();
    expect(log).toEqual(["open a", "close a", "open b"]);
    expect(changes(hook.commits)).toEqual([{ _tag: "pending", previous: ["a1"] }, success(["b1"])]);
  });

  test("an emission after unmount is ignored", async () => {
    const [hook, emits] = await mountFeeds(() => Fx.void);
    const updater = vi.fn();
    await hook.remove();
    emits.a(updater);
    expect(updater).not.toHaveBeenCalled();
  });

  test("an updater that throws inside the program is a defect", async () => {
    const source = (emit) => Fx.sync(() => emit(throwing(bug)));
    const hook = await mountHook(() => useEffectStream(source, []));
    expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
  });

  test.each([[null], [undefined], [false]])("%s gives idle in either place", async (skip) => {
    const hook = await mountHook(() => [
      useEffectStream(skip, []),
      useEffectStream(() => skip, []),
    ]);
    expect(hook.commits[0][0]).toEqual(idle());
    expect(hook.current).toEqual([idle(), idle()]);
  });

  test("keeps its state's identity across renders", async () => {
    const work = gate();
    const source = (emit) =>
      inOrder(
        Fx.sync(() => emit(1)),
        work.program,
      );
    const hook = await mountHook(() => useEffectStream(source, []));
    const state = hook.current;
    await hook.setProps("again");
    await work.succeed();
    expect(hook.current).toBe(state);
  });
});

describe("fromAsyncIterable", () => {
  const mountIterable = (open, onThrow) =>
    mountHook((key) => useEffectStream(fromAsyncIterable(open, onThrow), [key]));

  /** An iterable that yields only when told to, and whose `return` is `close`. */
  const channel = (close) => {
    const self = {
      return: vi.fn(close),
      next: () => new Promise((resolve) => (self.push = (value) => resolve({ value }))),
      [Symbol.asyncIterator]: () => self,
    };
    return self;
  };

  async function* failing() {
    yield 1;
    throw bug;
  }

  test("shows each element, even a function, and the last stays", async () => {
    const element = () => "not an updater";
    let resume;
    const hook = await mountIterable(async function* () {
      yield 1;
      await new Promise((resolve) => (resume = resolve));
      yield element;
    });
    resume();
    await flush();
    expect(changes(hook.commits)).toEqual([pending(), success(1), success(element)]);
  });

  test("gives idle for an iterable that ends empty", async () => {
    const hook = await mountIterable(async function* () {});
    expect(hook.current).toEqual(idle());
  });

  test("aborts the signal and returns the iterator, once, at unmount", async () => {
    const source = channel(async () => ({ done: true }));
    const open = vi.fn(() => source);
    const hook = await mountIterable(open);
    source.push(1);
    await flush();
    await hook.remove();
    expect(open.mock.calls.map(([signal]) => signal.aborted)).toEqual([true]);
    expect(source.return).toHaveBeenCalledOnce();
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("waits 250 ms for an iterator that does not return, and no longer", async () => {
    const open = vi.fn(() => channel(() => new Promise(() => {})));
    const hook = await mountIterable(open);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    await hook.setProps("b");
    await vi.advanceTimersByTimeAsync(249);
    expect(open).toHaveBeenCalledOnce();
    await vi.advanceTimersByTimeAsync(1);
    await flush();
    expect(open).toHaveBeenCalledTimes(2);
  });

  test("reports a return that rejects", async () => {
    const hook = await mountIterable(() => channel(() => Promise.reject(bug)));
    await hook.remove();
    expect(routes(hook)).toEqual({ caught: [], reported: [bug] });
  });

  test("takes the rejection that its own abort causes for no error", async () => {
    const hook = await mountIterable(async function* (signal) {
      yield await new Promise((_, reject) => signal.addEventListener("abort", reject));
    });
    await hook.remove();
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test.each([
    ["the iterable", failing, undefined],
    ["the function that opens it", throwing(bug), undefined],
    ["onThrow", throwing("first"), throwing(bug)],
  ])("takes a throw from %s for a defect", async (_, open, onThrow) => {
    expect(routes(await mountIterable(open, onThrow))).toEqual({ caught: [bug], reported: [] });
  });

  test("turns a throw into a failure with onThrow", async () => {
    const hook = await mountIterable(failing, (thrown) => ({ thrown }));
    expect(hook.current).toEqual({ ...failure({ thrown: bug }), previous: 1 });
    expect(routes(hook)).toEqual(NO_ERRORS);
  });
});
