import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, pending, success } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush, gate, resource } from "../../support/harness.jsx";
import {
  elapse,
  fakeClock,
  gatedAtom,
  join,
  loaded,
  mountReader,
  pendingAfter,
  refreshing,
  testStore,
} from "./helpers.jsx";

beforeEach(() => void fakeClock());

describe("lifetime", () => {
  test("a run is interrupted only when its last reader leaves", async () => {
    const [data, runs] = gatedAtom();
    const store = testStore();
    const readers = [await join(store, data), await join(store, data)];
    await readers[0].leave();
    expect(runs).toMatchObject([{ aborts: 0 }]);
    await readers[1].leave();
    expect(runs).toMatchObject([{ aborts: 1 }]);
    expect(store.reported).toEqual([]);
  });

  test("the scope stays open after success, and a new run waits for it to close", async () => {
    const log = [];
    const closing = gate();
    const feed = cachedAtom(() => resource(log, "feed", closing.program), { idleTtl: 0 });
    const store = testStore();
    const first = await join(store, feed);
    expect(closing.starts).toBe(0);
    await first.leave();
    await elapse(1);
    await join(store, feed);
    expect(log).toEqual(["open feed"]);
    await closing.succeed();
    expect(log).toEqual(["open feed", "close feed", "open feed"]);
  });

  test("keepAlive runs on with no reader, until the provider unmounts", async () => {
    const [data, runs] = gatedAtom({ keepAlive: true });
    const hook = await mountReader(data);
    await hook.remove();
    await elapse(3_600_000);
    expect(runs).toMatchObject([{ aborts: 0 }]);
    await hook.unmount();
    expect(runs).toMatchObject([{ aborts: 1 }]);
  });

  test("a provider that unmounts leaves no timer", async () => {
    const hook = await mountReader(cachedAtom(() => Fx.succeed(1)));
    await hook.setProps(cachedAtom(() => Fx.succeed(2)));
    expect(vi.getTimerCount()).toBe(1);
    await hook.unmount();
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe("staleTime", () => {
  test("by default each new reader refreshes, and the value shows meanwhile", async () => {
    const { data, runs, store, reader } = await loaded();
    await join(store, data);
    await runs[1].succeed("second");
    expect(reader.heard).toEqual([success("first"), refreshing("first"), success("second")]);
  });

  test("a value is fresh until exactly staleTime after it arrived", async () => {
    const { data, runs, store, reader } = await loaded({ staleTime: 1000 });
    await reader.leave();
    await elapse(999);
    await join(store, data);
    await elapse(1);
    expect(runs).toHaveLength(1);
    await join(store, data);
    expect(runs).toHaveLength(2);
  });

  test.each([
    [{ keepAlive: true }, 1],
    [{ keepAlive: true, staleTime: 10 }, 2],
  ])("with %o, a later reader makes %i runs in all", async (options, count) => {
    const { data, runs, store, reader } = await loaded(options);
    await reader.leave();
    await elapse(3_600_000);
    await join(store, data);
    expect(runs).toHaveLength(count);
  });

  test("a refresh that was interrupted is made again for the next reader", async () => {
    const { data, runs, store, reader } = await loaded({ staleTime: Infinity });
    store.refresh(data);
    await flush();
    await reader.leave();
    expect(store.get(data)).toEqual(success("first"));
    await join(store, data);
    expect(runs).toHaveLength(3);
  });

  test("an input that changed while nobody read is never served from the cache", async () => {
    const id = atom(1);
    const [data, runs] = gatedAtom({ staleTime: Infinity }, (get) => get(id));
    const store = testStore();
    const reader = await join(store, data);
    await runs[0].succeed("one");
    await reader.leave();
    store.set(id, 2);
    await flush();
    expect([store.get(data), runs.length]).toEqual([pendingAfter("one"), 1]);
    await join(store, data);
    expect(runs.map(({ args }) => args)).toEqual([1, 2]);
  });
});

describe("idleTtl", () => {
  test.each([
    [undefined, 300_000],
    [50, 50],
  ])("%s keeps the value for %i ms after the last reader", async (idleTtl, ms) => {
    const { data, store, reader } = await loaded({ idleTtl });
    await elapse(ms * 2);
    await reader.leave();
    await elapse(ms - 1);
    expect(store.get(data)).toEqual(success("first"));
    await elapse(1);
    expect(store.get(data)).toStrictEqual(pending());
  });

  test("a reader that returns in time cancels the expiry", async () => {
    const { data, store, reader } = await loaded({ idleTtl: 50, staleTime: Infinity });
    await reader.leave();
    await join(store, data);
    await elapse(100);
    expect(store.get(data)).toEqual(success("first"));
  });

  test.each([Infinity, 2 ** 31])("%d does not overflow a timer", async (idleTtl) => {
    const { data, store, reader } = await loaded({ idleTtl });
    await reader.leave();
    await elapse(1000);
    expect(store.get(data)).toEqual(success("first"));
  });

  test("an expired value is loaded again, however fresh it was", async () => {
    const { data, runs, store, reader } = await loaded({ idleTtl: 5, staleTime: Infinity });
    await reader.leave();
    await elapse(5);
    await join(store, data);
    expect(runs).toHaveLength(2);
  });
});

test("invalidate runs tagged atoms in use now, and others for their next reader", async () => {
  const store = testStore();
  const [shown, cached, other] = [["a", "users"], ["users"], ["posts"]].map((tags) =>
    gatedAtom({ tags, staleTime: Infinity }),
  );
  const counts = () => [shown, cached, other].map(([, runs]) => runs.length);
  for (const [data, runs] of [shown, cached, other]) {
    const reader = await join(store, data);
    await runs[0].succeed("first");
    if (data === cached[0]) await reader.leave();
  }
  store.invalidate("users");
  store.invalidate("users");
  await flush();
  expect(counts()).toEqual([2, 1, 1]);
  expect(store.get(shown[0])).toEqual(refreshing("first"));
  await join(store, cached[0]);
  expect(counts()).toEqual([2, 2, 1]);
});

test("invalidate supersedes a run in flight, whose answer may predate the write", async () => {
  const [data, runs] = gatedAtom({ tags: ["users"] });
  const store = testStore();
  const { heard } = await join(store, data);
  store.invalidate("users");
  await runs[0].succeed("old");
  await runs[1].succeed("new");
  expect(heard).toEqual([success("new")]);
});
