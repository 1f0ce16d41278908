// Two different queries that have one name.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { dehydrate, HydrationBoundary, hydrate, infiniteQuery, keepUnchanged, query } from "#hooks";
import { Fx } from "#programs";
import { renderToString } from "#ui";
import { consoleLog, flush } from "../../support/harness.jsx";
import { ADA, CARRIERS, openApp, PLACES } from "../users/helpers.jsx";
import { testStore } from "./helpers.jsx";
import { defineElsewhere } from "./other-file.js";
import { Show, within } from "./payloads.jsx";
import { gatedQuery, textWith } from "./shop.jsx";

const CLASH = { message: 'Two queries are named "list". Give each its own name.' };

const send = (value, options = { user: "Ada" }) => textWith(["list"], value, options);

describe.each([
  ["development", ...CARRIERS[0]],
  ["production", ...CARRIERS[0]],
  ["development", ...CARRIERS[1]],
])("in %s, through %s", (mode, _how, Carrier) => {
  beforeEach(() => void vi.stubEnv("NODE_ENV", mode));

  const route = (text, atom, log) => (
    <Carrier key="route" state={text}>
      <Show atom={atom} log={log} />
    </Carrier>
  );
  const open = (content) => openApp(PLACES[0], ADA, undefined, content);

  test("neither shows a sent value once both have been met, and that is reported once", async () => {
    const texts = [await send("invoices"), await send("orders"), await send("more invoices")];
    const [[invoices, ofInvoices], [orders, ofOrders]] = [gatedQuery("list"), gatedQuery("list")];
    const app = await open(route(texts[0], invoices()));
    const log = [];
    await app.show(route(texts[1], orders(), log));
    await ofOrders[0].succeed("loaded orders");
    await app.show(route(texts[2], invoices(), log));
    await ofInvoices.at(-1).succeed("loaded invoices");
    expect(log).toEqual(["pending", "loaded orders", "pending", "loaded invoices"]);
    expect(app.reported).toMatchObject([CLASH]);
  });

  test("the one that has taken the other's value drops it", async () => {
    const text = await send("invoices");
    const [[invoices], [orders, ofOrders]] = [gatedQuery("list"), gatedQuery("list")];
    const app = await open(route(text, orders()));
    await app.show([route(text, orders()), <Show key="other" atom={invoices("paid")} />]);
    expect([app.text(), ofOrders.length]).toEqual(["[pending][pending]", 1]);
  });

  test("one that has loaded its own value keeps it, and is not sent the other's", async () => {
    const text = await send("orders");
    const [[invoices, ofInvoices], [orders]] = [gatedQuery("list"), gatedQuery("list")];
    const layout = <Show key="layout" atom={invoices()} />;
    const app = await open([layout]);
    await ofInvoices[0].succeed("invoices");
    await app.show([layout, route(text, orders())]);
    expect(app.text()).toMatch(/^\[invoices…?]\[pending]$/);
    expect(app.reported).toMatchObject([CLASH]);
  });

  test("a wrapper's copy is the same query", async () => {
    const texts = [await send("first"), await send("second")];
    const [list, loads] = gatedQuery("list");
    const app = await open(route(texts[0], list()));
    await app.show(null);
    await app.show(route(texts[1], keepUnchanged(list)()));
    expect([app.text(), app.reported, loads]).toEqual(["[second]", [], []]);
  });
});

test("a hot reload's new edition is the same query, but one from another file is not", async () => {
  consoleLog.expected = true;
  const texts = [await send("first"), await send("second"), await send("third")];
  const app = await openApp(PLACES[0], ADA);
  const shown = [];
  for (const define of [query, query, defineElsewhere]) {
    await app.show(null);
    await app.show(
      <HydrationBoundary state={texts.shift()}>
        <Show atom={define("list", () => Fx.never)()} />
      </HydrationBoundary>,
    );
    shown.push([app.text(), app.reported.length]);
  }
  expect(shown).toEqual([
    ["[first]", 0],
    ["[second]", 0],
    ["[pending]", 1],
  ]);
});

const CHUNKS = "http://localhost/_next/static/chunks";
const VITE = "http://localhost/node_modules/.vite/deps/effect-micro-hooks.js?v=1";

test.each([
  ["Turbopack's chunks", `${CHUNKS}/a.js`, [`${CHUNKS}/b.js`, `${CHUNKS}/c.js?id=lib/q.js`], 0],
  ["one file of Vite's", VITE, ["http://localhost/q.ts", "http://localhost/q.ts?t=2"], 0],
  ["two files of Vite's", VITE, ["http://localhost/q.ts", "http://localhost/r.ts"], 1],
])("two definitions from %s are told apart by their stacks", async (_, library, files, pairs) => {
  consoleLog.expected = true;
  const store = testStore();
  hydrate(store, '{"version":1,"atoms":[]}');
  for (const file of files) {
    const original = Error.prepareStackTrace;
    Error.prepareStackTrace = () => `Error\n at note (${library}:1:1)\n at ${file}:2:2`;
    const list = query("list", () => Fx.never);
    Error.prepareStackTrace = original;
    store.get(list());
    await flush();
  }
  expect([consoleLog.calls.length, store.reported.length]).toEqual([pairs, pairs]);
});

test("a server does not render one's value for the other", async () => {
  const text = await send("invoices", {});
  const [[invoices], [orders], reported] = [gatedQuery("list"), gatedQuery("list"), []];
  const page = (
    <HydrationBoundary state={text}>
      <Show atom={invoices()} />
      <Show atom={orders()} />
    </HydrationBoundary>
  );
  const html = renderToString(within({ onError: (error) => reported.push(error) }, page));
  await flush();
  expect([html, reported]).toMatchObject(["<p>[invoices]</p><p>[pending]</p>", [CLASH]]);
});

test("a server that has loaded both, for different arguments, sends neither", async () => {
  const store = testStore();
  const load = () => Fx.succeed("rows");
  const atoms = [
    query("list", load)(1),
    infiniteQuery("list", load, { first: 0, next: () => null })(2),
  ];
  for (const atom of [...atoms, query("other", load)()]) await store.prefetch(atom);
  expect(JSON.parse(dehydrate(store)).atoms).toEqual([{ key: ["other"], value: "rows" }]);
  await flush();
  expect(store.reported).toMatchObject([CLASH]);
});

test("development warns once when a second file defines a name that is sent or stored", () => {
  consoleLog.expected = true;
  for (const define of [query, defineElsewhere, query, defineElsewhere]) {
    keepUnchanged(define("list", () => Fx.never));
    define("private", () => Fx.never, { serialize: false });
  }
  expect(consoleLog.calls).toEqual([
    [
      expect.stringMatching(
        /"list" is defined in \S+name-clashes.test.jsx and in \S+other-file.js/,
      ),
    ],
  ]);
});
