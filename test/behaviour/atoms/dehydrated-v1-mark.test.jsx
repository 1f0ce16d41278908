// The fixture is the output of `dehydrate` at version 1, with `mark`. Pages cached with it must always
// open, so never regenerate it.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { HydrationBoundary, hydrate, success } from "#hooks";
import { join, testStore } from "./helpers.jsx";
import { fakeClocksFor, markInCookie, setMarkCookie } from "./payloads.jsx";
import { gatedQuery, openShop, textWith } from "./shop.jsx";

const text = readFileSync("test/fixtures/dehydrated-v1-mark.json", "utf8");
const { mark } = JSON.parse(text);

beforeEach(() => fakeClocksFor(text));
afterEach(() => setMarkCookie(undefined));

test("a page that wrote none of its marks opens it whole, with no request", async () => {
  const [[item, loads], store] = [gatedQuery("item"), testStore({ user: "Ada" })];
  hydrate(store, text);
  await join(store, item("a"));
  expect([store.get(item("a")), loads, store.reported]).toEqual([success("sent"), [], []]);
});

test("the page that wrote one of them takes its value", async () => {
  const shop = await openShop({ Carrier: HydrationBoundary });
  await shop.load("old");
  await shop.visit(text.replace(mark.split(".")[1], markInCookie()));
  expect([shop.frames, shop.loads]).toEqual([["sent"], []]);
});

test("dehydrate still writes these fields, but for their times", async () => {
  vi.stubGlobal("window", undefined);
  const written = await textWith(["item", "a"], "sent", { user: "Ada", mark });
  const timeless = (json) =>
    JSON.parse(json, (name, value) => (/^(clock|at|age)$/.test(name) ? undefined : value));
  expect(timeless(written)).toEqual(timeless(text));
});
