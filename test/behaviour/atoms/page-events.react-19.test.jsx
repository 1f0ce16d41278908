import { afterEach, beforeEach, expect, test } from "vitest";
import {
  refreshOnFocus,
  refreshOnInterval,
  refreshOnReconnect,
  setOnline,
  setVisible,
} from "#hooks";
import { flush } from "../../support/harness.jsx";
import { elapse, fakeClock, loaded } from "./helpers.jsx";

beforeEach(() => void fakeClock());
afterEach(() => {
  setVisible(true);
  setOnline(true);
});

const say = (set, ...values) => {
  for (const value of values) set(value);
  return flush();
};

test.each([
  ["setVisible", setVisible, refreshOnFocus, setOnline],
  ["setOnline", setOnline, refreshOnReconnect, setVisible],
])("%s refreshes a stale value in use, once for each return", async (_, set, wrap, other) => {
  const { runs, reader } = await loaded({ staleTime: 100 }, wrap);
  await say(set, false, true);
  await elapse(100);
  await say(other, false, true);
  await say(set, true, null, true, false, false);
  expect(runs).toHaveLength(1);
  await say(set, true);
  await runs[1].succeed("second");
  await elapse(100);
  await say(set, true);
  await reader.leave();
  await say(set, false, true);
  expect(runs).toHaveLength(2);
});

test("setOnline loads again after a load that began with no network", async () => {
  const { runs, store, data } = await loaded({ staleTime: Infinity }, refreshOnReconnect);
  await say(setOnline, false);
  store.refresh(data);
  await flush();
  await say(setOnline, true);
  await runs[1].fail("offline");
  expect(runs).toHaveLength(3);
});

test("polling rests while the app says that it is hidden, and catches up once", async () => {
  const { runs } = await loaded({}, (inner) =>
    refreshOnInterval(inner, () => 100, { whileHidden: false }),
  );
  await say(setVisible, false);
  await elapse(1000);
  expect(runs).toHaveLength(1);
  await say(setVisible, true);
  expect(runs).toHaveLength(2);
});

test("passing either straight to a listener names the fix", () => {
  expect(() => setVisible("background")).toThrow(/got string.*state === "active"/);
  expect(() => setOnline({ isConnected: false })).toThrow(/got object.*isConnected/);
});
