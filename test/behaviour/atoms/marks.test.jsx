// What a text does when it echoes a mark from this page's cookie, or some other mark.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  effectAtom,
  HydrationBoundary,
  hydrate,
  infiniteQuery,
  refreshOnFocus,
  useAtomSuspense,
  useInfiniteAtom,
  useMarkCookie,
} from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { ADA, CARRIERS, openApp, PLACES } from "../users/helpers.jsx";
import { gatedAtom } from "./helpers.jsx";
import { page, rowsOf } from "./infinite-helpers.jsx";
import {
  fakeClocksInOldTab,
  fromServer,
  HOUR,
  markInCookie,
  request,
  Show,
  setMarkCookie,
} from "./payloads.jsx";
import { openShop } from "./shop.jsx";
import { Loading } from "./suspense-helpers.jsx";
import { createRoom, mountChat, spanOf } from "./two-way-helpers.jsx";

beforeEach(() => void fakeClocksInOldTab());
afterEach(() => setMarkCookie(undefined));

const CHANGES = [
  ["its tag is invalidated", (store) => store.invalidate("item a")],
  ["it is refreshed", (store, item) => store.refresh(item("a"))],
  ["its query is refreshed", (store, item) => store.refresh(item)],
  ["it is set", (store, item) => store.set(item("a"), "old")],
  ["it is updated", (store, item) => store.update(item("a"), (value) => value)],
  ["its query is updated", (store, item) => store.update(item, (value) => value)],
];

describe.each([
  [CARRIERS[0][0], CARRIERS[0][1], PLACES[0]],
  [CARRIERS[1][0], CARRIERS[1][1], PLACES[1]],
])("through %s", (_how, Carrier, place) => {
  const open = (more) => openShop({ Carrier, place, ...more });

  test.each(CHANGES)("a text from after %s shows at once, with no request", async (_, change) => {
    const shop = await open();
    await shop.load("old");
    await shop.clearLayout();
    await shop.act(change);
    await shop.visit(await shop.send({ a: "new" }));
    expect([shop.frames, shop.loads]).toEqual([["new"], []]);
  });

  test.each(CHANGES)("a text from before %s is checked by a load", async (_, change) => {
    const shop = await open({ options: { staleTime: Infinity } });
    await shop.load("old");
    await shop.clearLayout();
    const text = await shop.send({ a: "sent" });
    await shop.act(change);
    await shop.visit(text);
    expect([shop.frames.at(-1), shop.frames.join(), shop.loads.length]).toEqual([
      "old…",
      expect.not.stringContaining("sent"),
      1,
    ]);
  });

  test.each(CHANGES)("so is one from before %s while it has no value", async (_, change) => {
    const shop = await open({ options: { staleTime: Infinity } });
    const text = await shop.send({ a: "sent" });
    await shop.act(change);
    await shop.visit(text);
    expect(shop.loads).toHaveLength(1);
  });

  test("a query that the layout shows takes the text, though the route's reader finds it stale", async () => {
    const shop = await open({ wrap: refreshOnFocus });
    await shop.load("old");
    await shop.visit(await shop.send({ a: "new" }));
    expect([shop.frames, shop.layoutFrames, shop.loads]).toEqual([
      ["new"],
      ["pending", "old", "new"],
      [],
    ]);
  });

  test("five routes ask for nothing, after changes to other items", async () => {
    const shop = await open();
    for (const id of ["a", "b", "c", "d", "e"]) {
      const text = await shop.send({ [id]: id });
      await shop.act((store, item) => [store.invalidate("other"), store.set(item("z"), id)]);
      await shop.visit(text, id);
      expect(shop.frames).toEqual([id]);
    }
    expect(shop.loads).toEqual([]);
  });

  test("a text stops a load that began before it was requested", async () => {
    const shop = await open();
    await shop.load("old");
    await shop.act((store) => store.invalidate("items"));
    await shop.visit(await shop.send({ a: "new" }));
    expect([shop.frames, shop.loads]).toMatchObject([["new"], [{ aborts: 1 }]]);
  });

  test.each([
    ["began", async () => {}],
    ["ended", (shop) => shop.loads[0].succeed("loaded")],
  ])("a text gives way to a load that %s after it was requested", async (edge, end) => {
    const shop = await open({ wrap: refreshOnFocus });
    await shop.load("old");
    const focus = () => shop.act(() => window.dispatchEvent(new Event("focus")));
    if (edge === "ended") await focus();
    const text = await shop.send({ a: "sent" });
    if (edge === "began") await focus();
    await end(shop);
    await shop.visit(text);
    await shop.loads.at(-1).succeed("newest");
    expect([shop.app.text(), shop.frames.join()]).toEqual([
      "[newest][newest]",
      expect.not.stringContaining("sent"),
    ]);
  });

  test.each([
    ["no mark", () => null],
    ["another page's mark", () => "another-999999999"],
  ])("a text with %s keeps what was loaded, and asks", async (_, mark) => {
    const shop = await open({ options: { staleTime: Infinity } });
    await shop.load("old");
    await shop.visit(await shop.send({ a: "sent" }, mark()));
    expect([shop.app.text(), shop.loads.length]).toEqual(["[old…][old…]", 1]);
  });

  test("a mark counts, among those of three other pages", async () => {
    const shop = await open();
    await shop.load("old");
    await shop.visit(await shop.send({ a: "new" }, `b-9.c-1.${markInCookie()}.d-7`));
    expect([shop.frames, shop.loads]).toEqual([["new"], []]);
  });

  test.each([
    ["an earlier mark", undefined],
    ["no mark", null],
  ])(
    "a slow server's text with %s does not undo a save that a later text held",
    async (_, mark) => {
      const shop = await open({ options: { staleTime: Infinity } });
      await shop.load("old");
      const slow = fromServer(await shop.send({ a: "old" }, mark), { ahead: HOUR });
      await shop.beginSave(() => "saved");
      await shop.saves[0].succeed();
      await shop.visit(await shop.send({ a: "saved" }));
      await shop.visit(slow);
      expect(shop.layoutFrames).toEqual(["pending", "old", "saved", "saved…"]);
    },
  );

  test.each([
    ["has been read", "a"],
    ["is still unread", null],
  ])("a later text wins by its mark, though a later stamp %s", async (_, id) => {
    const shop = await open();
    await shop.visit(fromServer(await shop.send({ a: "first" }), { ahead: HOUR }), id);
    await shop.act((store) => store.invalidate("other"));
    await shop.visit(await shop.send({ a: "second" }));
    expect([shop.frames, shop.loads]).toEqual([["second"], []]);
  });

  test("of two texts that were requested together, the older does not replace the newer", async () => {
    const shop = await open({ options: { staleTime: Infinity } });
    await shop.load("old");
    const first = await shop.send({ a: "first" });
    vi.advanceTimersByTime(5);
    const second = await shop.send({ a: "second" });
    vi.advanceTimersByTime(5);
    const third = await shop.send({ a: "third" });
    for (const text of [second, first, third]) await shop.visit(text);
    expect([shop.layoutFrames.slice(1), shop.loads]).toEqual([["old", "second", "third"], []]);
  });

  test.each([
    ["succeeds", (save) => save.succeed(), "1+…", 1],
    ["fails", (save) => save.fail("refused"), "2+", 0],
  ])("a patch holds a text back until its call %s", async (_, end, shown, loads) => {
    const shop = await open({ options: { staleTime: Infinity } });
    await shop.load("1");
    await shop.beginSave((value) => `${value}+`);
    await shop.visit(await shop.send({ a: "2+" }));
    expect(shop.frames).toEqual(["1+"]);
    await end(shop.saves[0]);
    expect([shop.frames, shop.loads.length]).toEqual([["1+", shown], loads]);
  });

  test("a patch that holds nothing back is on the text's value from the first frame", async () => {
    const shop = await open({ options: { staleTime: Infinity } });
    await shop.load("1");
    await shop.beginSave((value) => (value.endsWith("+") ? value : `${value}+`));
    await shop.visit(await shop.send({ a: "2+" }));
    await shop.saves[0].succeed();
    expect([shop.frames, shop.layoutFrames.slice(2), shop.loads]).toEqual([
      ["2+"],
      ["1+", "2+"],
      [],
    ]);
  });

  test("a mark from before a reset does not speak for the next cache", async () => {
    const shop = await open({ options: { staleTime: Infinity } });
    const before = markInCookie();
    await shop.app.reset();
    await shop.load("old");
    await shop.visit(await shop.send({ a: "sent" }, before.replace(/\d+$/, "999999999")));
    await shop.loads[0].succeed("loaded");
    await shop.visit(await shop.send({ a: "new" }));
    expect([shop.layoutFrames.join(), shop.loads.length]).toEqual([
      "pending,old,old…,loaded,new",
      1,
    ]);
  });

  test("a change is not forgotten among thousands of others", async () => {
    const shop = await open({ options: { staleTime: Infinity } });
    const text = await shop.send({ a: "sent" });
    await shop.act((store) => {
      store.invalidate("item a");
      for (let other = 0; other < 6000; other++) store.invalidate(`other ${other}`);
    });
    await shop.visit(text);
    await shop.visit(await shop.send({ b: "new" }), "b");
    expect([shop.frames, shop.loads.map(({ id }) => id)]).toEqual([["new"], ["a"]]);
  });

  test("a mark does not speak for an effect atom", async () => {
    const [data, runs] = gatedAtom({ key: "data", staleTime: Infinity });
    const app = await openApp(place, ADA, useMarkCookie, <Show atom={data} />);
    await runs[0].succeed("loaded");
    const onServer = effectAtom(() => Fx.succeed("sent"), { key: "data" });
    const options = { user: "Ada", mark: markInCookie() };
    const text = await request((server) => server.prefetch(onServer), options);
    await app.show(
      <Carrier state={text}>
        <Show atom={data} />
      </Carrier>,
    );
    expect([app.text(), runs.length]).toEqual(["[loaded…]", 2]);
  });

  test.each([
    [1, ["A"], []],
    [3, ["abc", "ABC"], [0, 1, 2]],
  ])("a list of %i pages is sent its first", async (count, frames, cursors) => {
    let rows = "abc";
    const asked = [];
    const define = (ask) =>
      infiniteQuery(
        "feed",
        (cursor) => Fx.suspend(() => [ask(cursor), Fx.succeed(page(rows[cursor], cursor + 1))][1]),
        { first: 0, next: ({ next }) => next },
      )();
    const feed = define((cursor) => asked.push(cursor));
    const app = await openApp(place, ADA, () => [useMarkCookie(), useInfiniteAtom(feed)][1]);
    for (let pages = 1; pages < count; pages++) {
      app.current.loadMore();
      await flush();
    }
    rows = "ABC";
    asked.length = 0;
    const options = { user: "Ada", mark: markInCookie() };
    const text = await request((server) => server.prefetch(define(() => {})), options);
    const shown = new Set();
    const Rows = () => void shown.add(rowsOf(useInfiniteAtom(feed).state));
    await app.show(
      <Carrier state={text}>
        <Rows />
      </Carrier>,
    );
    expect([[...shown], asked]).toEqual([frames, cursors]);
  });
});

test.each([
  ["is where it began", [], "<3-5>", []],
  ["has scrolled elsewhere", ["loadMore"], "<6-8>", ["after 5"]],
])("a two-way list that %s stays there", async (_, calls, span, requests) => {
  const [room, onServer] = [createRoom({ maxPages: 1 }), createRoom()];
  const list = await mountChat(room.chat(3), undefined, useMarkCookie);
  await list.call(...calls);
  room.takeRequests();
  const text = await request((server) => server.prefetch(onServer.chat(3)), {
    mark: markInCookie(),
  });
  list.commits.length = 0;
  await list.act((store) => hydrate(store, text));
  expect([new Set(list.commits.map(spanOf)), room.requests]).toEqual([new Set([span]), requests]);
});

test("a Suspense reader has the text from its first render, and asks for nothing", async () => {
  const shop = await openShop({ Carrier: HydrationBoundary });
  await shop.load("old");
  const shown = new Set();
  const Item = () => void shown.add(useAtomSuspense(shop.item("a")));
  await shop.act((store) => store.invalidate("items"));
  await shop.app.show(
    <HydrationBoundary state={await shop.send({ a: "new" })}>
      <Loading>
        <Item />
      </Loading>
    </HydrationBoundary>,
  );
  expect([[...shown], shop.loads.length]).toEqual([["new"], 1]);
});

test("store.values has the members that were sent and have yet to be read", async () => {
  const shop = await openShop({ Carrier: HydrationBoundary });
  await shop.visit(await shop.send({ a: "A", b: "B" }), null);
  expect([shop.app.store.values(shop.item), shop.loads]).toEqual([
    [
      ["A", "a"],
      ["B", "b"],
    ],
    [],
  ]);
});

test("a text that the app has stored replaces nothing, whatever its mark", async () => {
  const shop = await openShop({ Carrier: HydrationBoundary });
  await shop.load("loaded");
  const text = await shop.send({ a: "stored" });
  await shop.act((store) => hydrate(store, text, { age: 0 }));
  expect([shop.app.text(), shop.loads]).toEqual(["[loaded]", []]);
});
