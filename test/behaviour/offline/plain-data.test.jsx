import { beforeEach, describe, expect, test } from "vitest";
import { mutation, query } from "#hooks";
import { Fx, TaggedError } from "#programs";
import { createApp, createDevice, NETWORK_ERROR, openTab, pass, settle } from "./device.jsx";

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

class Price {
  constructor(cents) {
    this.cents = cents;
  }
}

const UNSTORABLE = [
  ["a tagged error", () => new (class extends TaggedError("Late") {})({ days: 2 })],
  ["an Error with fields", () => Object.assign(new Error("late"), { days: 2 })],
  ["a subclass of Date", () => new (class extends Date {})(5)],
  ["a subclass of Array", () => class extends Array {}.of(1)],
  [
    "an instance with a toStringTag",
    () =>
      new (class {
        [Symbol.toStringTag] = "Money";
      })(),
  ],
  ["an instance in a Map", () => new Map([[1, new Price(1)]])],
];

test.each(UNSTORABLE)(
  "%s is refused as an argument, and reported as a value",
  async (_name, make) => {
    const tab = await openTab(app, { read: query("odd", () => Fx.succeed({ deep: [make()] }))() });
    await pass(1000);
    tab.add("a", { deep: [make()] });
    await settle();
    expect(tab.reported.map(String)).toEqual([expect.stringMatching(/\["odd"\].*`encode`/)]);
    expect(tab.caught.map(String)).toEqual([expect.stringMatching(/"add".*`encodeArgs`/)]);
    expect([await device.stored("value"), await device.stored("call")]).toEqual([[], []]);
  },
);

test("the platform's own classes, shared parts and cycles are stored", async () => {
  const shared = Object.assign(Object.create(null), { constructor: 1 });
  const value = {
    parts: [new Date(5), /a/g, new Set([shared]), new Map([[shared, 1n]]), new Uint8Array(2)],
    error: new RangeError("far"),
  };
  value.self = value;
  app.isOffline = true;
  const tab = await openTab(app);
  tab.add("a", value);
  await settle();
  const [, stored] = (await tab.reload()).calls[0].args;
  expect([stored.self === stored, +stored.parts[0], stored.error.message]).toEqual([
    true,
    5,
    "far",
  ]);
});

test("each query that cannot be stored is named, once", async () => {
  const [one, two] = ["one", "two"].map((name) => query(name, () => Fx.succeed(new Price(1))));
  const tab = await openTab(app);
  for (const read of [one(), one(1), two(1), two(2)]) await tab.change({ read });
  await pass(1000);
  expect(tab.reported.map(({ message }) => message.slice(0, 6))).toEqual(['["one"', '["two"']);
});

describe("encodeArgs and decodeArgs", () => {
  let sent;
  const pay = (decodeArgs) =>
    mutation(
      "pay",
      (price) =>
        Fx.suspend(() => (app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.succeed(sent.push(price)))),
      {
        optimistic: (update, price) => update(app.rows, () => [price instanceof Price]),
        encodeArgs: ({ cents }) => cents,
        decodeArgs,
      },
    );
  const queuePayment = async () => {
    sent = [];
    app.add = pay((cents) => [new Price(cents)]);
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write(new Price(5));
    return tab;
  };

  test("carry an instance through storage, to lists, patches and the program", async () => {
    const tab = await queuePayment();
    expect(await device.storedArgs()).toEqual([[5]]);
    const next = await tab.reload();
    expect(next.calls[0].args).toStrictEqual([new Price(5)]);
    expect(next.rows).toEqual([true]);
    app.isOffline = false;
    await next.reload();
    expect(sent).toStrictEqual([new Price(5)]);
  });

  test("a decodeArgs that throws fails the call, which stays stored for a later version", async () => {
    const tab = await queuePayment();
    const { add } = app;
    const bug = new Error("bug");
    await tab.close();
    app.isOffline = false;
    app.add = pay(() => {
      throw bug;
    });
    const next = await openTab(app);
    expect(next).toMatchObject({ calls: [{ state: { error: bug } }], reported: [bug], rows: [] });
    await next.close();
    app.add = add;
    (await openTab(app)).calls[0].retry();
    await settle();
    expect(sent).toStrictEqual([new Price(5)]);
  });
});
