// A browser or a CDN may hand out a document again, from before a write that the new page never saw.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { EffectRuntimeProvider, HydrationBoundary, hydrate, success } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";
import { ADA, CARRIERS, openApp, PLACES } from "../users/helpers.jsx";
import { hydrateInto, join, refreshing, testStore } from "./helpers.jsx";
import { fakeClocks, HOUR, requestDocument, Show, setMarkCookie } from "./payloads.jsx";
import { gatedQuery, openShop, textWith } from "./shop.jsx";

beforeEach(() => void fakeClocks());
afterEach(() => setMarkCookie(undefined));

const send = (id, options) => textWith(["item", id], "sent", options);
const madeAt = (text) => {
  const { clock, atoms } = JSON.parse(text).about;
  return clock + atoms[0].at;
};

describe.each(CARRIERS)("through %s", (_how, Carrier) => {
  const route = (text, atom, log) => (
    <Carrier state={text}>
      <Show atom={atom} log={log} />
    </Carrier>
  );

  test.each([
    ["navigate", 10_000, {}, 0],
    ["navigate", 10_001, {}, 1],
    ["navigate", 70_000, { staleTime: 60_000 }, 0],
    ["reload", 70_001, { staleTime: 60_000 }, 1],
    ["navigate", 100 * HOUR, { keepAlive: true }, 0],
    ["navigate", -HOUR, {}, 0],
    ["back_forward", 0, { staleTime: Infinity }, 1],
  ])(
    "by %s, a text that is %i ms old, with %j, loads %i times",
    async (type, age, options, count) => {
      const text = await send("a", { user: "Ada" });
      requestDocument(madeAt(text) + age, type);
      const [[item, loads], log] = [gatedQuery("item", options), []];
      const app = await openApp(PLACES[0], ADA, undefined, route(text, item("a"), log));
      await loads[0]?.succeed("saved");
      expect([log[0].replace("…", ""), app.text(), loads.length]).toEqual([
        "sent",
        count ? "[saved]" : "[sent]",
        count,
      ]);
    },
  );

  test("the texts of later navigations are not the document's, even after a sign-in", async () => {
    const texts = [await send("a", { user: null }), await send("b", { user: null })];
    const signedIn = await send("c", { user: "Ada" });
    requestDocument(madeAt(signedIn) + HOUR, "back_forward");
    const [item, loads] = gatedQuery("item");
    const app = await openApp(PLACES[0], { user: null }, undefined, route(texts[0], item("a")));
    await app.show(route(texts[1], item("b")));
    await app.change({ user: "Ada" }, route(signedIn, item("c")));
    expect([app.text(), loads.map(({ id }) => id)]).toEqual(["[sent]", ["a"]]);
  });
});

test("a part that is streamed after the first has mounted is the document's, and loads once", async () => {
  const [first, part, repeat] = [
    await send("a"),
    await send("b"),
    await send("b", { mark: "x-1" }),
  ];
  requestDocument(madeAt(first), "back_forward");
  const [[item, loads], store] = [gatedQuery("item"), testStore()];
  hydrate(store, first);
  await join(store, item("a"));
  vi.spyOn(document, "readyState", "get").mockReturnValue("loading");
  hydrate(store, part);
  await join(store, item("b"));
  hydrate(store, repeat);
  await flush();
  expect([store.get(item("b")), loads.map(({ id }) => id)]).toEqual([
    refreshing("sent"),
    ["a", "b"],
  ]);
});

if (setup.library === "react") {
  test("so is a boundary that React hydrates late", async () => {
    const [first, part] = [await send("a"), await send("b")];
    requestDocument(madeAt(first), "back_forward");
    const [[item, loads], store] = [gatedQuery("item"), testStore()];
    hydrate(store, first);
    await join(store, item("a"));
    const { keptItsElements } = await hydrateInto(
      "<p>[sent]</p>",
      <EffectRuntimeProvider store={store}>
        <HydrationBoundary state={part}>
          <Show atom={item("b")} />
        </HydrationBoundary>
      </EffectRuntimeProvider>,
    );
    expect([keptItsElements(), loads.map(({ id }) => id)]).toEqual([true, ["a", "b"]]);
  });
}

test("a text with this page's mark is never an old document's", async () => {
  requestDocument(performance.timeOrigin, "back_forward");
  vi.spyOn(document, "readyState", "get").mockReturnValue("loading");
  const shop = await openShop({ Carrier: HydrationBoundary });
  await shop.visit(await shop.send({ a: "new" }));
  expect([shop.frames, shop.loads]).toEqual([["new"], []]);
});

test("a text that the app has stored goes by its `age` alone", async () => {
  const text = await send("a");
  requestDocument(madeAt(text) + HOUR, "back_forward");
  const [[item, loads], store] = [gatedQuery("item", { staleTime: 2 * HOUR }), testStore()];
  hydrate(store, text, { age: HOUR });
  await join(store, item("a"));
  expect([store.get(item("a")), loads]).toEqual([success("sent"), []]);
});
