import * as Option from "effect/Option";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { atom, effectAtom, keepUnchanged } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush } from "../../support/harness.jsx";
import { modelSettings } from "../../support/model.js";
import { join, loaded, testStore } from "./helpers.jsx";

/** What an atom holds when it has loaded `old`, and then `next`. */
const after = async (old, next) => {
  const data = keepUnchanged(cachedAtom(() => Fx.succeed(next)));
  const store = testStore();
  store.set(data, () => old);
  store.refresh(data);
  return (await store.prefetch(data)).value;
};

test("an equal result runs no dependent, and a changed one does", async () => {
  const { data, runs, store } = await loaded({}, keepUnchanged);
  const count = vi.fn((rows) => rows.length);
  await join(
    store,
    effectAtom((get) => Fx.map(get.result(data), count)),
  );
  const refreshTo = async (rows) => {
    store.refresh(data);
    await flush();
    await runs.at(-1).succeed(rows);
    return count.mock.calls.length;
  };
  expect([await refreshTo([{}]), await refreshTo([{}]), await refreshTo([])]).toEqual([2, 2, 3]);
});

test("equal parts keep their identity, and neither value is changed", async () => {
  const make = (title) =>
    Object.freeze({
      rows: Object.freeze([{ title, at: new Date(5), owner: Option.some({}) }, { title: "b" }]),
      labels: new Map([["a", 1]]),
    });
  const [old, next] = [make("old"), make("new")];
  const kept = await after(old, next);
  expect([kept, old, next]).toEqual([make("new"), make("old"), make("new")]);
  const parts = ({ rows, labels }) => [rows[0].at, rows[0].owner, rows[1], labels];
  for (const [index, part] of parts(kept).entries()) expect(part).toBe(parts(old)[index]);
});

test("a row that has moved is found by its id", async () => {
  const old = [{ id: 0 }, { id: 1 }];
  const kept = await after(old, [{ id: 2 }, { id: 0 }, { id: 1 }]);
  expect(kept.map((row) => old.indexOf(row))).toEqual([-1, 0, 1]);
});

test("rows that share an id, or are one object, are still equal", async () => {
  const old = { twins: [{ id: 1 }, { id: 1 }], count: 1 };
  const row = { id: 1 };
  expect(await after(old, { twins: [row, row], count: 1 })).toBe(old);
  expect((await after(old, { twins: [row, { id: 1 }], count: 2 })).twins).toBe(old.twins);
});

test("what hides its content, or is of another kind, is never taken for the old", async () => {
  class Point {
    x = 1;
  }
  const next = [Promise.resolve("b"), new Point(), [], { a: undefined }];
  const kept = await after([Promise.resolve("a"), { x: 1 }, {}, {}], next);
  expect(kept).toStrictEqual(next);
  expect(kept[0]).toBe(next[0]);
});

test("__proto__ stays data", async () => {
  const kept = await after({ a: 1 }, JSON.parse('{"__proto__":{}}'));
  const [[name, value]] = Object.entries(kept);
  expect([name, value === Object.prototype]).toEqual(["__proto__", false]);
});

test("a value that contains itself is kept or replaced whole", async () => {
  const tree = (name) => {
    const root = { name };
    return Object.assign(root, { children: [{ parent: root }] });
  };
  const [old, changed] = [tree("a"), tree("b")];
  expect(await after(old, tree("a"))).toBe(old);
  expect(await after(old, changed)).toBe(changed);
});

test.each([
  ["20,000 deep", 20_000, (inner) => [inner]],
  ["with 2 ** 60 paths", 60, (inner) => [inner, inner]],
])("a value %s is compared", async (_shape, depth, wrap) => {
  const nest = (leaf) => Array(depth).fill().reduce(wrap, leaf);
  const old = nest(1);
  expect([(await after(old, nest(1))) === old, (await after(old, nest(2))) === old]).toEqual([
    true,
    false,
  ]);
});

test("the result always has the new content", async () => {
  const json = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, "", null, false),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("id", "0", "length"), tie("value"), { maxKeys: 3 }),
    ),
  })).value;
  const property = fc.asyncProperty(json, json, async (old, next) => {
    expect(await after(old, next)).toEqual(next);
    expect(await after(old, structuredClone(old))).toBe(old);
  });
  await fc.assert(property, modelSettings(12, 100));
});

test("misuse names the fix", () => {
  expect(() => keepUnchanged(atom(0))).toThrow(/only an effect atom/);
});

test("an instance that differs only in a private field is a change", async () => {
  class Money {
    currency = "EUR";
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
  }
  let cents = 0;
  const price = keepUnchanged(cachedAtom(() => Fx.succeed({ total: new Money(++cents) })));
  const store = testStore();
  await store.prefetch(price);
  store.refresh(price);
  expect((await store.prefetch(price)).value.total.cents).toBe(2);
});

test("an error that has fields is kept only if its message and cause are equal too", async () => {
  const errorOf = (message, cause) => Object.assign(new Error(message, { cause }), { code: 1 });
  const old = errorOf("old", 1);
  expect(await after(old, errorOf("old", 1))).toBe(old);
  for (const next of [errorOf("new", 1), errorOf("old", 2)])
    expect(await after(old, next)).toBe(next);
});
