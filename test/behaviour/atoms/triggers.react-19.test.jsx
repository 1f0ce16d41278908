import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, refreshOnFocus, refreshOnInterval, refreshOnReconnect } from "#hooks";
import { flush } from "../../support/harness.jsx";
import { elapse, fakeClock, gatedAtom, join, loaded } from "./helpers.jsx";

beforeEach(() => void fakeClock());

describe("triggers", () => {
  const fire = (target, type) => {
    target.dispatchEvent(new Event(type));
    return flush();
  };

  test.each([
    ["focus", refreshOnFocus, window],
    ["visibilitychange", refreshOnFocus, document],
    ["online", refreshOnReconnect, window],
  ])("%s refreshes an atom that is stale, in use and not running", async (type, wrap, target) => {
    const { runs, reader } = await loaded({ staleTime: 100 }, wrap);
    await fire(target, type);
    expect(runs).toHaveLength(1);
    await elapse(100);
    await fire(target, type);
    await fire(target, type);
    expect(runs).toMatchObject([{}, { aborts: 0 }]);
    await reader.leave();
    await fire(target, type);
    expect(runs).toHaveLength(2);
  });

  test("hiding the page refreshes nothing", async () => {
    const { runs } = await loaded({}, refreshOnFocus);
    vi.spyOn(document, "hidden", "get").mockReturnValue(true);
    await fire(document, "visibilitychange");
    expect(runs).toHaveLength(1);
  });

  test("an interval ignores staleTime, waits for a slow run and retries a failure", async () => {
    const { data, runs, store, reader } = await loaded(
      { staleTime: Infinity, idleTtl: Infinity },
      (inner) => refreshOnInterval(refreshOnFocus(inner), 100),
    );
    const second = await join(store, data);
    await elapse(100);
    await elapse(100);
    expect(runs).toMatchObject([{}, { aborts: 0 }]);
    await runs[1].fail("down");
    await elapse(100);
    expect(runs).toHaveLength(3);
    await reader.leave();
    await second.leave();
    expect(vi.getTimerCount()).toBe(0);
  });

  test("misuse names the fix", () => {
    expect(() => refreshOnFocus(atom(0))).toThrow(/only an effect atom/);
    for (const ms of [0, -1, Number.NaN, Infinity, undefined]) {
      expect(() => refreshOnInterval(gatedAtom()[0], ms)).toThrow(/milliseconds above 0/);
    }
  });
});

describe("a reconnect loads again", () => {
  const reconnect = () => {
    window.dispatchEvent(new Event("online"));
    return flush();
  };
  const refreshed = async () => {
    const app = await loaded({ staleTime: Infinity }, refreshOnReconnect);
    app.store.refresh(app.data);
    await flush();
    return app;
  };

  test("after a failure, however fresh its `previous`", async () => {
    const { runs } = await refreshed();
    await runs[1].fail("offline");
    await reconnect();
    expect(runs).toHaveLength(3);
  });

  test.each([
    ["fail", 3],
    ["succeed", 2],
  ])("once, if the run that it met is to fail: %s", async (end, count) => {
    const { runs } = await refreshed();
    await reconnect();
    await runs[1][end]("offline");
    await runs[2]?.fail("down");
    expect(runs).toHaveLength(count);
  });
});
