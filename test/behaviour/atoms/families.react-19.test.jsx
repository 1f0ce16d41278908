import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { atom, atomFamily } from "#hooks";

const family = atomFamily(() => atom(0));

test("arguments with the same content give one atom", () => {
  const args = () => [1, "a", null, undefined, Number.NaN, 2n, new Date(5), [{ a: [1] }]];
  expect(family(...args())).toBe(family(...args()));
  expect(family({ a: 1, b: 2 })).toBe(family({ b: 2, a: 1 }));
  expect(family(Object.assign(Object.create(null), { a: 1 }))).toBe(family({ a: 1 }));
  expect(atomFamily(() => atom(0))(1)).not.toBe(family(1));
});

test("arguments that JSON or a join would confuse stay apart", () => {
  const alike = [
    [],
    [undefined],
    [null],
    ["null"],
    [Number.NaN],
    [Infinity],
    [1],
    ["1"],
    [1n],
    ["number1"],
    [true],
    ["true"],
    [1, 2],
    [[1, 2]],
    ["1,2"],
    ["a", "b"],
    ['a","b'],
    [[]],
    [{}],
    [[[]]],
    [{ a: null }],
    [{ 0: 1 }],
    [[1]],
    [new Date(1)],
    [new Date(1).toJSON()],
    [{ toJSON: 1 }],
    [JSON.parse('{"__proto__":1}')],
  ];
  expect(new Set(alike.map((args) => family(...args))).size).toBe(alike.length);
});

test("two values share an atom exactly when they are equal", () => {
  const leaves = [fc.constantFrom(0, 1, "", "0", ",", '"', "[]", null, undefined)];
  const value = fc.anything({
    values: leaves,
    key: fc.constantFrom("a", ","),
    maxDepth: 2,
    maxKeys: 2,
  });
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect(family(structuredClone(a))).toBe(family(a));
      if (family(a) === family(b)) expect(a).toEqual(b);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test("keys stay apart on a page that has added Array.prototype.toJSON", () => {
  Array.prototype.toJSON = () => "same";
  onTestFinished(() => delete Array.prototype.toJSON);
  expect(family([1])).not.toBe(family([2]));
});

test.each([
  ["WeakMap", new WeakMap()],
  ["Point", new (class Point {})()],
  ["Function", () => {}],
  ["Symbol", Symbol("id")],
  ["Symbol", { [Symbol("id")]: 1 }],
])("a %s is refused by name", (name, value) => {
  expect(() => family({ nested: [value] })).toThrow(`a ${name} cannot be compared by content`);
});

test("a value that contains itself is refused, and one that repeats a part is not", () => {
  const part = {};
  expect(family([part, part])).toBe(family([{}, {}]));
  part.self = part;
  expect(() => family(part)).toThrow(/contains itself/);
});

test("instances that differ only in a private field are kept apart, or refused", () => {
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
  const memberOrError = (cents) => {
    try {
      return family(new Money(cents));
    } catch (error) {
      expect(error.message).toMatch(/a Money cannot be compared by content/);
      return error;
    }
  };
  expect(memberOrError(1)).not.toBe(memberOrError(2));
});
