import { describe, expect, test } from "vitest";
import { failure, idle, success, useOptimisticEffect } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook } from "../support/harness.jsx";
import { committed, gates, routes, throwing } from "../support/observe.js";

const like = (likes) => likes + 1;
const add = (item) => (items) => [...items, item];

const mountValue = async (value, reducer) => {
  const hook = await mountHook((given) => useOptimisticEffect(given, reducer), { props: value });
  return [hook, hook.current[1]];
};

test("an update shows at once, and its program's result replaces it", async () => {
  const save = gate();
  const [hook, set] = await mountValue("old");
  const result = set("guess", save.program);
  await flush();
  await save.succeed("saved");
  expect(await result).toEqual(success("saved"));
  expect(committed(hook)).toEqual(["old", "guess", "saved"]);
  expect(committed(hook, 2)).toEqual([false, true, false]);
});

test.each([
  [undefined, 11],
  [null, null],
  [0, 0],
])("the result %s confirms %s", async (result, confirmed) => {
  const [hook, set] = await mountValue(10);
  await set(like, Fx.succeed(result));
  await flush();
  expect(hook.current[0]).toBe(confirmed);
});

test("without a program an update commits at once, and outlives a pending one", async () => {
  const save = gate();
  const [hook, set] = await mountValue([]);
  expect((await set(add("a")))._tag).toBe("success");
  await flush();
  expect(committed(hook, 2)).toEqual([false]);
  set(add("doomed"), save.program);
  set(add("b"));
  await save.fail("no");
  expect(hook.current[0]).toEqual(["a", "b"]);
});

test("three adds settle one by one, in order, and no commit holds a duplicate", async () => {
  const saves = gates();
  const [hook, set] = await mountValue([], (items, saved) => [...items, saved]);
  for (const name of "abc") set(add(name), saves[name].program);
  await flush();
  expect([..."abc"].map((name) => saves[name].starts)).toEqual([1, 0, 0]);
  for (const name of "abc") await saves[name].succeed(name.toUpperCase());
  expect(committed(hook).map((items) => items.join(""))).toEqual(["", "abc", "Abc", "ABc", "ABC"]);
  expect(committed(hook, 2)).toEqual([false, true, false]);
});

test.each([
  ["fail", "succeed", [10, 12, 11]],
  ["succeed", "fail", [10, 12, 11]],
  ["fail", "fail", [10, 12, 11, 10]],
  ["succeed", "succeed", [10, 12]],
])("two likes from 10 that %s and %s show %j", async (first, second, shown) => {
  const { a, b } = gates();
  const [hook, set] = await mountValue(10);
  const results = [set(like, a.program), set(like, b.program)];
  await flush();
  await a[first]();
  await b[second]();
  expect(committed(hook)).toEqual(shown);
  const outcomes = { fail: failure(undefined), succeed: success(undefined) };
  expect(await Promise.all(results)).toEqual([outcomes[first], outcomes[second]]);
});

test("an interrupted update is removed", async () => {
  const [hook, set] = await mountValue(10);
  expect(await set(like, Fx.interrupt)).toEqual(idle());
  await flush();
  expect(hook.current).toEqual([10, set, false]);
});

test("the latest reducer folds the result", async () => {
  const save = gate();
  const useScaled = (scale) => useOptimisticEffect(1, (sum, result) => sum + result * scale);
  const hook = await mountHook(useScaled, { props: 1 });
  hook.current[1](like, save.program);
  await hook.setProps(10);
  await save.succeed(2);
  expect(hook.current[0]).toBe(21);
});

test("a reducer that throws goes to the boundary, and the promise settles", async () => {
  const bug = new Error("a bug");
  const [hook, set] = await mountValue(10, throwing(bug));
  await set(like, Fx.void);
  await flush();
  expect(routes(hook)).toEqual({ caught: [bug], reported: [] });
});

test("what is shown keeps its identity across renders", async () => {
  const save = gate();
  const [hook, set] = await mountValue([]);
  set(add("a"), save.program);
  await flush();
  const [shown] = hook.current;
  await hook.setProps([]);
  expect(hook.current[0]).toBe(shown);
  await save.succeed();
});

test("a held value applies before an update that follows the last one at once", async () => {
  const [first, second] = [gate(), gate()];
  const [hook, set] = await mountValue(10);
  const increment = (count) => count + 1;
  set(increment, first.program).then(() => set(increment, second.program));
  await hook.setProps(20);
  await first.succeed();
  expect(hook.current[0]).toBe(21);
  await second.succeed();
  expect(hook.current[0]).toBe(21);
});

describe("the confirmed value", () => {
  const cycle = (name) => {
    const node = { name };
    node.self = node;
    return node;
  };
  const afterChange = async (before, after) => {
    const [hook, set] = await mountValue(before);
    set("confirmed");
    await flush();
    hook.commits.length = 0;
    await hook.setProps(after);
    return committed(hook);
  };

  test.each([
    ["[]", () => []],
    ["nested data", () => ({ list: [{ id: 1, score: Number.NaN }], none: null })],
    ["a Date", () => new Date(5)],
    ["an empty object with no prototype", () => Object.create(null)],
    ["a Map of Sets", () => new Map([["a", new Set([1])]])],
    ["a cycle", () => cycle("a")],
  ])("is not reset by an inline %s", async (_, make) => {
    expect(await afterChange(make(), make())).toEqual(["confirmed"]);
  });

  test.each([
    ["a number", 1, 2],
    ["a nested field", [{ id: 1 }], [{ id: 2 }]],
    ["a length", [1], [1, undefined]],
    ["a key", { a: undefined }, { b: undefined }],
    ["a kind", [], {}],
    ["null", {}, null],
    ["a Date", new Date(5), new Date(6)],
    ["a Map", new Map([["a", 1]]), new Map([["a", 2]])],
    ["a Set", new Set([1]), new Set([2])],
    ["a cycle", cycle("a"), cycle("b")],
    ["an object with no prototype to null", Object.assign(Object.create(null), { a: 1 }), null],
  ])("follows a change of %s, in that very render", async (_, before, after) => {
    expect(await afterChange(before, after)).toEqual([after]);
  });

  test("is what later updates build on", async () => {
    const [hook, set] = await mountValue(10);
    await hook.setProps(20);
    await set(like, Fx.void);
    await flush();
    expect(committed(hook)).toEqual([10, 20, 21]);
  });

  test.each(["succeed", "fail"])("holds a change until updates %s", async (end) => {
    const { a, b } = gates();
    const [hook, set] = await mountValue([]);
    set(add("a"), a.program);
    set(add("b"), b.program);
    await hook.setProps(["a"]);
    await a.succeed();
    await hook.setProps(["a", "b", "c"]);
    expect(hook.current[0]).toEqual(["a", "b"]);
    await b[end]();
    expect(hook.current[0]).toEqual(["a", "b", "c"]);
    for (const items of committed(hook)) expect([...new Set(items)]).toEqual(items);
  });
});
