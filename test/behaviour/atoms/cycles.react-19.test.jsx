import { expect, test } from "vitest";
import { atom, effectAtom, success } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, join, mountReader, testStore } from "./helpers.jsx";

const CYCLE = /depends on itself/;

/** Fails a test that would otherwise loop for ever in microtasks. */
const atMost = (limit, build) => {
  const counted = (get) => ++counted.calls <= limit && build(get);
  counted.calls = 0;
  return counted;
};

test("derived atoms that read each other throw an error that says so", () => {
  const self = atom((get) => get(self));
  const a = atom((get) => get(b));
  const b = atom((get) => get(a));
  const store = testStore();
  for (const member of [self, a, b]) expect(() => store.get(member)).toThrow(CYCLE);
});

test("a cycle that forms and breaks again tells its subscriber of both", async () => {
  const usesB = atom(false);
  const usesA = atom(true);
  const a = atom((get) => (get(usesB) ? get(b) : "a"));
  const b = atom((get) => (get(usesA) ? get(a) : "b"));
  const store = testStore();
  const { heard } = await join(store, a);
  store.set(usesB, true);
  expect(store.reported).toMatchObject([{ message: expect.stringMatching(CYCLE) }]);
  store.set(usesA, false);
  expect(heard).toEqual(["b"]);
});

test("inputs that swap direction are no cycle", async () => {
  const flipped = atom(false);
  const a = atom((get) => (get(flipped) ? get(b) : "a"));
  const b = atom((get) => (get(flipped) ? "b" : get(a)));
  const store = testStore();
  const readers = [await join(store, a), await join(store, b)];
  store.set(flipped, true);
  expect(readers.map(({ heard }) => heard)).toEqual([["b"], ["b"]]);
});

test("the members of a cycle do not keep each other's inputs running", async () => {
  const [data, runs] = gatedAtom();
  const a = atom((get) => [get(data), get(b)]);
  const b = atom((get) => get(a));
  const reader = await join(testStore(), a);
  await reader.leave();
  expect(runs).toMatchObject([{ aborts: 1 }]);
});

test("an effect atom that reads a cycle runs once", async () => {
  const a = atom((get) => get(b));
  const b = atom((get) => get(a));
  const builds = [a, b].map((member) => atMost(20, (get) => Fx.succeed(get(member))));
  const store = testStore();
  for (const build of builds) await join(store, effectAtom(build));
  expect(builds.map(({ calls }) => calls)).toEqual([1, 1]);
  expect(store.reported).toMatchObject(
    builds.map(() => ({ message: expect.stringMatching(CYCLE) })),
  );
});

test.each([
  ["get.result", (get, other) => get.result(other)],
  ["get", (get, other) => Fx.succeed(get(other))],
  ["a derived atom", (get, other) => get.result(atom((read) => read(other)))],
])("a cycle of programs through %s reaches the boundary, and does not loop", async (_how, read) => {
  const build = atMost(20, (get) => get.result(b));
  const a = effectAtom(build);
  const b = effectAtom(atMost(20, (get) => read(get, a)));
  const hook = await mountReader(a);
  await flush();
  expect(hook.caught).toMatchObject([{ message: expect.stringMatching(CYCLE) }]);
  expect(build.calls).toBe(1);
});

test("an effect atom that awaits itself on a condition recovers", async () => {
  const loops = atom(true);
  const self = effectAtom((get) => (get(loops) ? get.result(self) : Fx.succeed(1)));
  const store = testStore();
  await join(store, self);
  expect(() => store.get(self)).toThrow(CYCLE);
  store.set(loops, false);
  await flush();
  expect(store.get(self)).toEqual(success(1));
});
