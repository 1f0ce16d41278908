import * as Data from "effect/Data";
import * as Hash from "effect/Hash";
import * as Option from "effect/Option";
import * as Redacted from "effect/Redacted";
import * as Schema from "effect/Schema";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { atom, atomFamily, createStore, dehydrate, useOptimisticEffect } from "#hooks";
import { sameContent } from "#library/core/same-content.js";
import { Either, Fx } from "#programs";
import { flush, mountHook } from "../support/harness.jsx";

class Page extends Data.Class {}
class User extends Schema.Class("User")({ id: Schema.Number }) {}
class Tagged extends Set {
  tag = "a";
}
const [Twin, OtherTwin] = [0, 1].map(() => class Twin extends Data.Class {});

const family = atomFamily(() => atom(0));
const shareAtom = (a, b) => family(a) === family(b);

/** Whether useOptimisticEffect keeps its confirmed value when `before` gives way to `after`. */
const keepsConfirmed = async (before, after) => {
  const hook = await mountHook(({ value }) => useOptimisticEffect(value), {
    props: { value: before },
  });
  hook.current[1]("confirmed");
  await flush();
  await hook.setProps({ value: after });
  return hook.current[0] === "confirmed";
};

const nest = (depth, leaf, wrap = (inner) => ({ inner })) =>
  Array.from({ length: depth }).reduce(wrap, leaf);

const MAKERS = {
  "an Option": (n) => (n ? Option.some({ n }) : Option.none()),
  "an Either": (n) => (n ? Either.succeed(1) : Either.fail(1)),
  "a Data.Class": (n) => new Page({ at: [n] }),
  "a Schema.Class": (n) => new User({ id: n }),
  "classes of one name": (n) => new (n ? Twin : OtherTwin)({ id: 1 }),
  "an instance and its fields": (n) => (n ? new Page({ id: 1 }) : { id: 1 }),
  "a Set": (n) => new Set([{ n }]),
  "a Set and an array": (n) => (n ? new Set([1]) : [1]),
  "a Set that has fields": (n) => new Tagged([n]),
  "a Map": (n) => new Map([[{ n }, "a"]]),
  "an empty Map and Set": (n) => (n ? new Map() : new Set()),
  "an array that has fields": (n) => Object.assign([1], { total: n }),
  bytes: (n) => Uint8Array.of(n),
  "a value 8,000 deep": (n) => nest(8000, n),
  "a value with 2 ** 60 paths": (n) => nest(60, n, (inner) => [inner, inner]),
};

test.each(Object.keys(MAKERS))(
  "families and optimistic values agree on %s",
  async (name) => {
    const make = MAKERS[name];
    for (const n of [0, 1]) {
      expect(shareAtom(make(n), make(n))).toBe(true);
      expect(await keepsConfirmed(make(n), make(n))).toBe(true);
    }
    expect(shareAtom(make(0), make(1))).toBe(false);
    expect(await keepsConfirmed(make(0), make(1))).toBe(false);
  },
  30_000,
);

test("they agree on any two values that have no undefined field", () => {
  const value = fc.anything({
    values: [fc.constantFrom(1, "1", ",", "]", null)],
    key: fc.constantFrom("a", "0"),
    maxDepth: 2,
    maxKeys: 2,
    withMap: true,
    withSet: true,
  });
  fc.assert(
    fc.property(value, value, (a, b) => {
      const copy = structuredClone(a);
      expect([shareAtom(a, copy), sameContent(a, copy)]).toEqual([true, true]);
      expect(shareAtom(a, b)).toBe(sameContent(a, b));
      if (shareAtom(a, b)) expect(a).toEqual(b);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test.each([
  [/prints as <redacted>/, (text) => Redacted.make(text)],
  [/prints as <redacted/, (text) => Redacted.make(text, { label: "token" })],
  [/a RegExp/, (text) => new RegExp(text)],
  [/a Error/, (text) => new Error(text)],
  [/cannot be compared/, (text) => [text].values()],
])("what hides its content is refused (%s), and is a new optimistic value", async (name, make) => {
  expect(() => family({ value: make("secret") })).toThrow(name);
  expect(() => family(make("secret"))).not.toThrow(/secret/);
  expect(await keepsConfirmed(make("old"), make("new"))).toBe(false);
});

test("two programs are two optimistic values", async () => {
  expect(await keepsConfirmed([Fx.succeed(1)], [Fx.succeed(2)])).toBe(false);
});

describe("a family", () => {
  test("takes an undefined field for an absent one, as a dehydrated key does", () => {
    const search = atomFamily((query) => atom("rows", { key: ["search", query] }));
    const store = createStore();
    store.set(search({ q: "a" }), "first");
    store.set(search({ q: "a", page: undefined }), "second");
    expect(JSON.parse(dehydrate(store)).atoms).toMatchObject([{ value: "second" }]);
  });

  test("keeps a member, with its arguments, when another family hands that on", () => {
    const cell = atomFamily((id) => atom(id));
    const alias = atomFamily((name) => cell(name.length, "more"));
    const store = createStore();
    store.set(alias("abc"), 0);
    store.update(cell, (_value, ...args) => args);
    expect(store.get(alias("abc"))).toEqual([3, "more"]);
  });

  test("takes no notice of a hash that Effect has cached", () => {
    const hashed = Option.some(1);
    Hash.hash(hashed);
    expect(shareAtom(hashed, Option.some(1))).toBe(true);
  });

  test("tells errors apart by their messages", () => {
    const [a, b] = ["a", "b"].map((message) => Object.assign(new Error(message), { status: 1 }));
    expect(shareAtom(a, b)).toBe(false);
  });

  test.each([[["FinalizationRegistry"]], [["FinalizationRegistry", "WeakRef"]]])(
    "works without %j",
    (names) => {
      onTestFinished(() => vi.unstubAllGlobals());
      for (const name of names) {
        vi.stubGlobal(name, undefined);
        delete globalThis[name];
      }
      const cell = atomFamily((id) => atom(id));
      expect(cell(1)).toBe(cell(1));
      expect(cell(1)).not.toBe(cell(2));
    },
  );
});

describe("objects that all list each other", () => {
  const clique = (size, last, onRead = () => {}) => {
    const all = Array.from({ length: size }, (_, index) => ({
      name: index === size - 1 ? last : "same",
      get friends() {
        onRead();
        return [...all];
      },
    }));
    return all;
  };

  test("are each read a few times", async () => {
    let reads = 0;
    const count = () => reads++;
    expect(sameContent(clique(9, "a", count), clique(9, "a", count))).toBe(true);
    expect(reads).toBe(18);
    expect(await keepsConfirmed(clique(9, "a"), clique(9, "a"))).toBe(true);
    expect(await keepsConfirmed(clique(9, "a"), clique(9, "b"))).toBe(false);
  });

  test("are refused as a key", () => {
    expect(() => family(clique(9, "a"))).toThrow(/contains itself/);
  });

  test("a cycle differs from a chain that starts like it", () => {
    const loop = {};
    loop.inner = loop;
    expect([sameContent(loop, nest(3, 0)), sameContent(nest(3, 0), loop)]).toEqual([false, false]);
    expect(sameContent(loop, nest(3, loop))).toBe(true);
  });
});
