import { expect, test } from "vitest";
import { atom, effectAtom, success } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush, resource } from "../../support/harness.jsx";
import { elapse, fakeClock, gatedAtom, join, pendingAfter, testStore } from "./helpers.jsx";

test("updaters fold in order, and an equal value tells nobody", async () => {
  const count = atom(0);
  const store = testStore();
  const { heard } = await join(store, count);
  for (const next of [(n) => n + 1, (n) => n + 1, 2, Number.NaN, Number.NaN, 0])
    store.set(count, next);
  expect(heard).toEqual([1, 2, Number.NaN, 0]);
});

test("a plain atom keeps its value with no reader", async () => {
  fakeClock();
  const count = atom(0);
  const store = testStore();
  const reader = await join(store, count);
  store.set(count, 1);
  await reader.leave();
  await elapse(3_600_000);
  store.refresh(count);
  expect(store.get(count)).toBe(1);
});

test("a listener may write, and every listener ends on the last value", async () => {
  const count = atom(0);
  const store = testStore();
  store.subscribe(count, (value) => value > 10 && store.set(count, 10));
  const { heard } = await join(store, count);
  store.set(count, 11);
  expect([store.get(count), heard.at(-1)]).toEqual([10, 10]);
  expect(heard).not.toContain(11);
});

test("set supersedes the run in flight", async () => {
  const [data, runs] = gatedAtom();
  const store = testStore();
  const { heard } = await join(store, data);
  store.set(data, "written");
  await flush();
  await runs[0].succeed("late");
  expect(heard).toEqual([success("written")]);
  expect(runs).toMatchObject([{ aborts: 1 }]);
});

test("an updater gets the last successful value, or undefined", async () => {
  const [data, runs] = gatedAtom();
  const store = testStore();
  await join(store, data);
  store.set(data, (current) => [current]);
  store.refresh(data);
  await flush();
  await runs[1].fail("no");
  store.set(data, (current) => [...current, 1]);
  expect(store.get(data)).toEqual(success([undefined, 1]));
});

test.each([
  ["before its run starts", () => {}],
  ["during its run", flush],
])("an atom that is set %s still follows its inputs", async (_when, wait) => {
  const id = atom(1);
  const [data, runs] = gatedAtom({}, (get) => get(id));
  const store = testStore();
  store.subscribe(data, () => {});
  await wait();
  store.set(data, "written");
  await flush();
  expect(store.get(data)).toEqual(success("written"));
  store.set(id, 2);
  await flush();
  expect([store.get(data), runs.at(-1).args]).toEqual([pendingAfter("written"), 2]);
});

test("an atom that is set during a refresh still follows what its program awaited", async () => {
  const [input, runs] = gatedAtom();
  const data = effectAtom((get) => get.result(input));
  const store = testStore();
  await join(store, data);
  await runs[0].succeed("first");
  store.refresh(data);
  store.set(data, "written");
  await flush();
  expect(store.get(data)).toEqual(success("written"));
  store.set(input, "second");
  await flush();
  expect(store.get(data)).toEqual(success("second"));
});

test("a value that is set ahead of any reader is cached like a loaded one", async () => {
  fakeClock();
  const [data, runs] = gatedAtom({ staleTime: 100, idleTtl: 200 });
  const store = testStore();
  store.set(data, "seed");
  await flush();
  const reader = await join(store, data);
  expect([store.get(data), runs]).toEqual([success("seed"), []]);
  await reader.leave();
  await elapse(200);
  expect(store.get(data)._tag).toBe("pending");
});

test("set leaves open the scope of a run that has ended", async () => {
  const log = [];
  const feed = cachedAtom(() => Fx.as(resource(log, "feed"), 0));
  const store = testStore();
  await join(store, feed);
  store.set(feed, 1);
  await flush();
  expect([store.get(feed), log]).toEqual([success(1), ["open feed"]]);
});

test("setSelf gives success while the program runs, and nothing once it is superseded", async () => {
  const [feed, runs] = gatedAtom({}, (get) => get);
  const store = testStore();
  const reader = await join(store, feed);
  runs[0].get.setSelf(1);
  runs[0].get.setSelf(2);
  expect(reader.heard).toEqual([success(1), success(2)]);
  expect(runs[0].aborts).toBe(0);
  store.set(feed, 3);
  runs[0].get.setSelf("superseded");
  expect(store.get(feed)).toEqual(success(3));
  store.refresh(feed);
  await flush();
  await reader.leave();
  runs[1].get.setSelf("released");
  expect(store.get(feed)).toEqual(success(3));
});
