// The fixture is the output of `dehydrate` at version 1, with `user`, `failed` and `fromStorage`.
// Pages cached with it must always open, so never regenerate it.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { atom, effectAtom, hydrate, pending, query, storageAtom, success } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { join, refreshing, testStore } from "./helpers.jsx";
import { fakeClocksFor, request } from "./payloads.jsx";

const text = readFileSync("test/fixtures/dehydrated-v1-user.json", "utf8");
const USER = "</script> é";

beforeEach(() => fakeClocksFor(text));
afterEach(() => localStorage.clear());

/** The atoms that the fixture was made from. */
const define = (load) => {
  const [page, currency] = [atom(1, { key: "page" }), storageAtom("currency", "EUR")];
  const inbox = query("inbox", (folder) => load("inbox", [folder]))("sent");
  const price = effectAtom((get) => Fx.suspend(() => load("price", `5 ${get(currency)}`)), {
    key: "price",
  });
  const stock = query("stock", (id) => load("stock", id), { staleTime: Infinity })(7);
  return { page, currency, inbox, price, stock };
};

const open = (user) => {
  const loads = [];
  const atoms = define((name) => Fx.suspend(() => loads.push(name) && Fx.never));
  return { ...atoms, store: testStore({ user }), loads };
};

test("its `user` gets its values, with no request", async () => {
  const { store, loads, page, inbox } = open(USER);
  hydrate(store, text);
  await join(store, inbox);
  expect([store.get(page), store.get(inbox)]).toEqual([3, success(["sent"])]);
  expect([loads, store.reported]).toEqual([[], []]);
});

test.each(["Bob", null])("%j gets none of them", async (user) => {
  const { store, page, inbox } = open(user);
  hydrate(store, text);
  expect([store.get(page), store.get(inbox)]).toEqual([1, pending()]);
});

test("an atom in `failed` loads again", async () => {
  const { store, loads, stock } = open(USER);
  store.set(stock, 12);
  await join(store, stock);
  hydrate(store, text);
  await flush();
  expect([store.get(stock), loads]).toEqual([refreshing(12), ["stock"]]);
});

test("a value that is `fromStorage` is not shown beside another stored input", async () => {
  const { store, loads, currency, price } = open(USER);
  testStore({ user: USER }).set(currency, "USD");
  hydrate(store, text);
  await join(store, price);
  expect([store.get(price), loads]).toEqual([pending(), ["price"]]);
});

test("dehydrate still writes these fields, but for their times", async () => {
  vi.stubGlobal("window", undefined);
  const { page, inbox, price, stock } = define((name, value) =>
    name === "stock" ? Fx.fail("secret") : Fx.succeed(value),
  );
  const prepare = async (store) => {
    store.set(page, 3);
    for (const data of [inbox, price, stock]) {
      vi.advanceTimersByTime(10);
      await store.prefetch(data);
    }
    vi.advanceTimersByTime(1000);
  };
  const written = await request(prepare, { user: USER, onError: () => {} });
  const timeless = (json) =>
    JSON.parse(json, (name, value) => (/^(clock|at|age)$/.test(name) ? typeof value : value));
  expect(timeless(written)).toEqual(timeless(text));
});
