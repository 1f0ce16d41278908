import { beforeEach, expect, test, vi } from "vitest";
import { latestValue, query, refreshOnInterval } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { elapse, fakeClock, gatedAtom, join, loaded, testStore } from "./helpers.jsx";

beforeEach(() => void fakeClock());

const PACES = { first: 100, slow: 1000, done: false };
const polling = (pace = (state) => PACES[latestValue(state)]) =>
  loaded({ idleTtl: Infinity, staleTime: Infinity }, (inner) => refreshOnInterval(inner, pace));

test("the result changes the pace, and stops the polling", async () => {
  const { runs } = await polling();
  await elapse(100);
  await elapse(30);
  await runs[1].succeed("slow");
  await elapse(999);
  expect(runs).toHaveLength(2);
  await elapse(1);
  await runs[2].succeed("done");
  expect([runs.length, vi.getTimerCount()]).toEqual([3, 0]);
});

test("the same answer keeps the beat, however often the state changes", async () => {
  const { runs, store, data } = await polling(() => 100);
  for (const value of [1, 2, 3, 4]) {
    store.update(data, () => value);
    await elapse(25);
  }
  expect(runs).toHaveLength(2);
});

test.each([
  ["an update", ({ store, data }) => store.update(data, () => "first")],
  [
    "a refresh",
    async ({ store, data, runs }) => {
      store.refresh(data);
      await flush();
      await runs.at(-1).succeed("first");
    },
  ],
])("polling that has stopped goes on after %s", async (_, change) => {
  const app = await polling();
  await elapse(100);
  await app.runs[1].succeed("done");
  await change(app);
  await flush();
  const before = app.runs.length;
  await elapse(100);
  expect(app.runs).toHaveLength(before + 1);
});

test("the function sees a failure, and the next reader of a finished value starts nothing", async () => {
  const { runs, store, data, reader } = await polling((state) =>
    state._tag === "failure" ? 500 : PACES[latestValue(state)],
  );
  await elapse(100);
  await runs[1].fail("down");
  await elapse(499);
  expect(runs).toHaveLength(2);
  await elapse(1);
  await runs[2].succeed("done");
  await reader.leave();
  await join(store, data);
  expect([runs.length, vi.getTimerCount()]).toEqual([3, 0]);
});

test("each member has a pace of its own", async () => {
  const loads = [];
  const job = refreshOnInterval(
    query("job", (id) => Fx.sync(() => loads.push(id) && id)),
    (state) => PACES[state.value],
  );
  const store = testStore();
  for (const id of ["first", "done"]) await join(store, job(id));
  await elapse(100);
  await elapse(100);
  expect(loads).toEqual(["first", "done", "first", "first"]);
});

test("a reader that leaves as a value lands leaves no timer", async () => {
  const { runs, store, data, reader } = await polling();
  store.update(data, () => "slow");
  await reader.leave();
  expect([runs.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test.each([
  ["throws", () => JSON.parse("{"), /JSON/],
  ["gives 0", () => 0, /milliseconds above 0/],
  ["gives words", () => "5 seconds", /not 5 seconds/],
])("a function that %s is reported, and the value still shows", async (_, fault, message) => {
  const [inner, runs] = gatedAtom();
  const data = refreshOnInterval(inner, (state) => (state._tag === "success" ? fault() : 100));
  const store = testStore();
  await join(store, data);
  await runs[0].succeed(1);
  await elapse(1000);
  expect([runs.length, store.get(data).value]).toEqual([1, 1]);
  expect(store.reported.map(String)).toEqual([expect.stringMatching(message)]);
});
