// What only a query has. The tests of caching run on queries too, through support/definitions.js.
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  dehydrate,
  effectAtom,
  failure,
  idle,
  infiniteQuery,
  keepUnchanged,
  latestValue,
  pending,
  query,
  refreshOnFocus,
  refreshOnInterval,
  refreshOnReconnect,
  success,
} from "#hooks";
import { Fx } from "#programs";
import { flush, gate } from "../../support/harness.jsx";
import { mountMutation, plus } from "../mutations/helpers.jsx";
import {
  elapse,
  fakeClock,
  hydratedStore,
  join,
  mountReader,
  pendingAfter,
  refreshing,
  testStore,
} from "./helpers.jsx";
import { mountList, page } from "./infinite-helpers.jsx";

/** A query with a gate for each run, whose `args` are what the loader got. */
const gatedQuery = (options, define = query) => {
  const runs = [];
  const load = (...args) => runs[runs.push(Object.assign(gate(), { args })) - 1].program;
  return [define("issue", load, options), runs];
};

const argsOf = (runs) => runs.map(({ args }) => args);

const sentBy = (store) =>
  JSON.parse(dehydrate(store)).atoms.map(({ key, value }) => ({ key, value }));

test("readers of the same arguments share one run, and the loader gets those alone", async () => {
  const [issue, runs] = gatedQuery();
  const reader = await mountReader(issue("7", { full: true }));
  await join(reader.store, issue("7", { full: true }));
  await runs[0].succeed("seven");
  expect(reader.current).toEqual(success("seven"));
  await reader.setProps(issue("8"));
  expect([reader.current, argsOf(runs)]).toEqual([pending(), [["7", { full: true }], ["8"]]]);
});

test("a loader that gives no program skips that member", async () => {
  const issue = query("issue", (id) => id && Fx.succeed(id));
  const store = testStore();
  expect([await store.prefetch(issue(null)), await store.prefetch(issue(1))]).toEqual([
    idle(),
    success(1),
  ]);
});

test("`get` and `get.result` follow a member", async () => {
  const [issue, runs] = gatedQuery();
  const id = atom(1);
  const phase = atom((get) => get(issue(get(id)))._tag);
  const doubled = effectAtom((get) => Fx.map(get.result(issue(get(id))), (n) => n * 2));
  const store = testStore();
  await Promise.all([join(store, phase), join(store, doubled)]);
  await runs[0].succeed(10);
  store.set(issue(1), 11);
  await flush();
  expect([phase, doubled].map(store.get)).toEqual(["success", success(22)]);
  store.set(id, 2);
  await flush();
  await runs[1].fail("gone");
  expect([phase, doubled].map(store.get)).toEqual([
    "failure",
    { ...failure("gone"), previous: 22 },
  ]);
});

test.each([
  ["a list", ["issues"], "issues", [[1], [2]]],
  ["a function", (id) => ["issues", `issue:${id}`], "issues", [[1], [2]]],
  ["a function", (id) => ["issues", `issue:${id}`], "issue:2", [[2]]],
  ["a function that gives one tag", (id) => `issue:${id}`, "issue:2", [[2]]],
])("`tags` may be %s", async (_, tags, tag, reloaded) => {
  const [issue, runs] = gatedQuery({ tags });
  const store = testStore();
  await Promise.all([join(store, issue(1)), join(store, issue(2))]);
  for (const run of runs.splice(0)) await run.succeed("old");
  store.invalidate(tag);
  await flush();
  expect(argsOf(runs)).toEqual(reloaded);
});

describe("arguments", () => {
  const [issue] = gatedQuery();

  test.each([
    [[{ a: 1, b: [{ c: 2, d: 3 }] }], [{ b: [{ d: 3, c: 2 }], a: 1 }]],
    [[{ q: "a", page: undefined }], [{ q: "a" }]],
    [[Object.assign(Object.create(null), { q: "a" })], [{ q: "a" }]],
    [["a", undefined], ["a"]],
    [[undefined], []],
  ])("%j are the same as %j", (one, other) => {
    expect(issue(...one)).toBe(issue(...other));
  });

  test("that differ stay apart", () => {
    const lists = [[], [1], ["1"], [[1]], ["[1]"], [1, 2], [2, 1], ["1,2"], [[1, 2]], [null]];
    lists.push(["null"], [""], [{}], [[]], [true], [{ a: null }], [JSON.parse('{"__proto__":1}')]);
    expect(new Set(lists.map((args) => issue(...args))).size).toBe(lists.length);
  });

  const cycle = {};
  cycle.self = cycle;
  describe.each(["development", "production"])("in %s", (mode) => {
    test.each([
      ["a Set", new Set([1])],
      ["a Map", new Map()],
      ["a Date", new Date(0)],
      [
        "an instance",
        new (class Point {
          x = 1;
        })(),
      ],
      ["a function", () => {}],
      ["a symbol", Symbol("id")],
      ["a bigint", 1n],
      ["NaN", Number.NaN],
      ["Infinity", Infinity],
      ["`undefined` in an array", [undefined]],
      ["an object with `toJSON`", { toJSON: () => 1 }],
      ["a cycle", cycle],
    ])("%s is refused, with the query's name and the fix", (_, value) => {
      vi.stubEnv("NODE_ENV", mode);
      for (const args of [[value], [1, { deep: [value] }]])
        expect(() => issue(...args)).toThrow(/"issue".*atomFamily/s);
    });
  });

  test("that the caller changes afterwards do not change the member", async () => {
    const search = query("search", ({ q }) => Fx.succeed(`found ${q}`));
    const filter = { q: "a" };
    const first = search(filter);
    filter.q = "b";
    const store = testStore();
    expect(await store.prefetch(first)).toEqual(success("found a"));
    expect(sentBy(store)).toEqual([{ key: ["search", { q: "a" }], value: "found a" }]);
  });
});

test("two queries with one name never share a value, a patch or an update", async () => {
  const [one, other] = [10, 20].map((value) => query("same", () => Fx.succeed(value)));
  const hook = await mountMutation();
  const { store } = hook;
  await Promise.all([join(store, one(1)), join(store, other(1))]);
  store.update(one, plus(1));
  hook.patch(other, plus(2));
  expect([one(1), other(1)].map(store.get)).toEqual([success(11), success(22)]);
});

describe("a payload", () => {
  test("has each member under its name and arguments", async () => {
    const issue = query("issue", (...args) => Fx.succeed(args.length));
    const store = testStore();
    await Promise.all([issue(), issue("7"), issue(7, { full: true })].map(store.prefetch));
    expect(sentBy(store)).toEqual([
      { key: ["issue"], value: 0 },
      { key: ["issue", "7"], value: 1 },
      { key: ["issue", 7, { full: true }], value: 2 },
    ]);
  });

  test("from an effect atom with that key opens, and is decoded", async () => {
    const [issue, runs] = gatedQuery({ decode: (json) => new Date(json) });
    const store = hydratedStore({ key: ["issue", 7, { a: 1, b: 2 }], value: 5 });
    await join(store, issue(7, { b: 2, a: 1 }));
    expect([store.get(issue(7, { a: 1, b: 2 })), runs]).toEqual([success(new Date(5)), []]);
  });

  test("neither gets nor gives a value with `serialize: false`", async () => {
    const secret = query("secret", () => Fx.succeed("loaded"), { serialize: false });
    const server = testStore();
    await server.prefetch(secret());
    expect(dehydrate(server)).not.toMatch(/secret|loaded/);
    expect(hydratedStore({ key: ["secret"], value: "sent" }).get(secret())).toEqual(pending());
  });

  test("is refused if two queries with one name have a value for the same arguments", async () => {
    const store = testStore();
    for (const value of [1, 2]) await store.prefetch(query("same", () => Fx.succeed(value))());
    expect(() => dehydrate(store)).toThrow(/same/);
  });
});

describe("a wrapper takes a query and gives one", () => {
  const fire = (type) => {
    window.dispatchEvent(new Event(type));
    return flush();
  };

  test.each([
    ["refreshOnFocus", refreshOnFocus, () => fire("focus")],
    ["refreshOnReconnect", refreshOnReconnect, () => fire("online")],
    ["refreshOnInterval", (inner) => refreshOnInterval(inner, 100), () => elapse(100)],
  ])("%s reloads each member in use", async (_, wrap, trigger) => {
    fakeClock();
    const [inner, runs] = gatedQuery();
    const issue = wrap(inner);
    const store = testStore();
    const readers = await Promise.all([1, 2, 3].map((id) => join(store, issue(id))));
    for (const run of runs.splice(0)) await run.succeed("old");
    await readers[1].leave();
    await trigger();
    expect(argsOf(runs)).toEqual([[1], [3]]);
  });

  test("that stacks, and keeps its name, its tags and its place as a family", async () => {
    const [inner, runs] = gatedQuery({ tags: (id) => [`issue:${id}`] });
    const issue = refreshOnFocus(keepUnchanged(inner));
    const store = testStore();
    await join(store, issue(1));
    await runs[0].succeed({ likes: 1 });
    const { value } = store.get(issue(1));
    await fire("focus");
    await runs[1].succeed({ likes: 1 });
    expect(store.get(issue(1)).value).toBe(value);
    store.update(issue, (_old, id) => `updated ${id}`);
    expect(sentBy(store)).toEqual([{ key: ["issue", 1], value: "updated 1" }]);
    store.invalidate("issue:1");
    expect(store.get(issue(1))).toEqual(refreshing("updated 1"));
  });
});

describe("an infinite query", () => {
  const cursors = { first: null, next: ({ next }) => next };

  test("has pages for each set of arguments, which follow the cursor", async () => {
    const tags = (filter) => [`feed:${filter}`];
    const [feed, runs] = gatedQuery({ ...cursors, tags, staleTime: Infinity }, infiniteQuery);
    const list = await mountList(feed("open"));
    await runs[0].succeed(page("a", "b"));
    await list.loadMore();
    await runs[1].succeed(page("b"));
    await list.setProps(feed("done"));
    await runs[2].succeed(page("x", "y"));
    expect(list.shown()).toBe("x+ success, more idle");
    await list.act((store) => store.invalidate("feed:open"));
    await list.setProps(feed("open"));
    expect(list.shown()).toMatch(/^ab refreshing/);
    expect(argsOf(runs)).toEqual([
      [null, "open"],
      ["b", "open"],
      [null, "done"],
      [null, "open"],
    ]);
  });

  test("may be wrapped, sent and updated as a family", async () => {
    const [inner, runs] = gatedQuery(cursors, infiniteQuery);
    const feed = refreshOnFocus(inner);
    const store = hydratedStore({ key: ["issue", "open"], value: [page("a", "b")] });
    const list = await mountList(feed("open"), { store });
    await list.act(() => store.update(feed, ([first], filter) => [{ ...first, rows: filter }]));
    expect(list.shown()).toMatch(/^open\+/);
    expect(() => feed(new Date())).toThrow(/atomFamily/);
    runs.length = 0;
    await list.act(() => store.refresh(feed));
    expect(argsOf(runs)).toEqual([[null, "open"]]);
  });
});

test("latestValue gives the value, or else the previous one", () => {
  const states = [
    success(0),
    refreshing(null),
    pendingAfter(false),
    { ...failure("e"), previous: "" },
  ];
  expect(states.map(latestValue)).toEqual([0, null, false, ""]);
  for (const state of [idle(), pending(), failure("e"), success(undefined)])
    expect(latestValue(state)).toBeUndefined();
});

test("misuse names the fix", () => {
  const load = () => Fx.void;
  expect(() => query(load)).toThrow(/needs a name/);
  expect(() => infiniteQuery(load, { first: 0, next: () => null })).toThrow(/name|next/);
  expect(() => query("issue", Fx.void)).toThrow(/function/);
  expect(() => infiniteQuery("feed", load, { first: 0 })).toThrow(/next/);
  expect(() => testStore().get(query("issue", load))).toThrow(/call a family or a query/);
});
