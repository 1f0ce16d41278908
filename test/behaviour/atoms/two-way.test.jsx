import { describe, expect, test } from "vitest";
import { infiniteQuery, keepUnchanged, twoWayQuery } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { testStore } from "./helpers.jsx";
import { createRoom, mountChat, spanOf, withRow } from "./two-way-helpers.jsx";

/** A list that was opened at row 12, and has made these calls. Later requests wait for an answer. */
const opened = async (options, ...calls) => {
  const room = createRoom(options);
  const list = await mountChat(room.chat(12));
  await list.call(...calls);
  room.takeRequests();
  room.isGated = true;
  const refresh = () => {
    room.isGated = false;
    return list.act((store) => store.refresh(room.chat));
  };
  return { room, list, refresh };
};

describe("growing", () => {
  test("starts at the cursor for its arguments, and grows to both ends", async () => {
    const room = createRoom({ size: 10 });
    const list = await mountChat(room.chat(4));
    await list.call("loadEarlier", "loadMore", "loadEarlier", "loadEarlier", "loadMore");
    expect([...new Set(list.commits.map(spanOf))]).toEqual([
      "pending",
      "<4-6>",
      "<1-6>",
      "<1-9",
      "0-9",
    ]);
    expect(room.requests).toEqual(["at 4", "before 4", "after 6", "before 1"]);
    expect(list.current.earlier.value.rows).toEqual([0]);
    expect(list.current.more.value.rows).toEqual([7, 8, 9]);
  });

  test("takes a plain cursor as `first`", async () => {
    const list = await mountChat(createRoom({ first: { at: 3 } }).chat());
    expect(list.span()).toBe("<3-5>");
  });

  test("loads one page at a time, in the order asked for", async () => {
    const { room, list } = await opened();
    await list.call("loadEarlier", "loadMore", "loadEarlier", "loadMore");
    expect([list.ends(), room.requests]).toEqual(["pending pending", ["before 12"]]);
    await room.answer();
    expect([list.ends(), list.span()]).toEqual(["success pending", "<9-14>"]);
    await room.answer();
    expect([list.ends(), list.span()]).toEqual(["success success", "<9-17>"]);
    expect(room.requests).toEqual(["before 12", "after 14"]);
  });

  test("keeps a failure at its own end, and goes on at the other", async () => {
    const { room, list } = await opened();
    await list.call("loadEarlier", "loadMore");
    await room.answer("down");
    await room.answer();
    expect([list.ends(), list.span()]).toEqual(["failure success", "<12-17>"]);
    await list.call("loadEarlier");
    await room.answer();
    expect([list.ends(), list.span(), list.reported]).toEqual(["success success", "<9-17>", []]);
  });

  test("throws an earlier page's defect to the boundary, once", async () => {
    const bug = new Error("bug");
    const cursors = { first: 1, next: () => null, earlier: () => 0 };
    const chat = twoWayQuery("chat", (n) => (n ? Fx.succeed({ rows: [n] }) : Fx.die(bug)), cursors);
    const list = await mountChat(chat());
    await list.call("loadEarlier");
    expect([list.caught, list.reported]).toEqual([[bug], []]);
  });

  test("keeps its functions, which follow the latest list, of either kind", async () => {
    const room = createRoom();
    const oneWay = infiniteQuery("feed", room.load, { first: { at: 0 }, next: () => null });
    const list = await mountChat(room.chat(12));
    const { loadEarlier, restart } = list.current;
    await list.setProps(oneWay());
    expect(list.current).not.toHaveProperty("earlier");
    await list.setProps(room.chat(21));
    loadEarlier();
    await flush();
    expect(list.span()).toBe("<18-23>");
    expect(list.current.loadEarlier).toBe(loadEarlier);
    expect(list.current.restart).toBe(restart);
  });

  test("forgets what was asked for when its reader leaves", async () => {
    const { room, list } = await opened({ staleTime: Infinity });
    await list.call("loadMore", "loadEarlier");
    await list.setProps(room.chat(0));
    await list.setProps(room.chat(12));
    expect([list.ends(), room.waiting]).toEqual(["idle idle", []]);
  });
});

describe("maxPages", () => {
  test("drops a page from the other end, and closes its scope", async () => {
    const room = createRoom({ maxPages: 2 });
    const list = await mountChat(room.chat(0));
    await list.call("loadMore", "loadMore", "loadMore", "loadMore");
    // The first load's scope stays open for as long as the list is in use.
    expect([list.span(), room.openScopes]).toEqual(["<9-14>", 3]);
    await list.call("loadEarlier", "loadEarlier");
    expect([list.span(), room.openScopes]).toEqual(["<3-8>", 3]);
  });

  test("clears the failure of an end that has moved", async () => {
    const { room, list } = await opened({ maxPages: 1 });
    await list.call("loadMore", "loadEarlier");
    await room.answer("down");
    await room.answer();
    expect([list.ends(), list.span()]).toEqual(["success idle", "<9-11>"]);
  });

  test("a stale list that was scrolled for 50 pages costs 5 requests on return", async () => {
    const room = createRoom({ size: 1000, maxPages: 5 });
    const list = await mountChat(room.chat(0));
    await list.call(...Array(49).fill("loadMore"));
    await list.setProps(room.chat(900));
    room.takeRequests();
    list.commits.length = 0;
    await list.setProps(room.chat(0));
    expect(room.requests).toEqual([134, 137, 140, 143, 146].map((row) => `after ${row}`));
    expect(new Set(list.commits.map(spanOf))).toEqual(new Set(["<135-149>"]));
  });
});

describe("a refresh", () => {
  test("loads the pages that it has, from the cursor of the first", async () => {
    const { room, list, refresh } = await opened({}, "loadEarlier", "loadMore");
    await refresh();
    await refresh();
    const once = ["before 12", "after 11", "after 14"];
    expect([list.span(), room.requests]).toEqual(["<9-17>", [...once, ...once]]);
  });

  test("keeps its place under keepUnchanged", async () => {
    const room = createRoom({ size: 14 });
    const chat = keepUnchanged(room.chat);
    const list = await mountChat(chat(12));
    await list.call("loadEarlier");
    room.size = 18;
    await list.act((store) => store.refresh(chat));
    await list.act((store) => store.refresh(chat));
    expect(list.span()).toBe("<9-17");
  });

  test("goes to the end of a list that had reached it, within maxPages", async () => {
    const { room, list, refresh } = await opened({ size: 17, maxPages: 3 }, "loadMore");
    while (room.size < 23) await list.act((store) => store.update(room.chat, withRow(room.size++)));
    await refresh();
    expect([list.span(), room.takeRequests().length]).toEqual(["<15-22", 4]);
    await refresh();
    expect(room.requests).toEqual(["after 14", "after 17", "after 20"]);
  });

  test.each(["update", "set"])("starts from `first` only if %s changed the count", async (how) => {
    const { room, list, refresh } = await opened({}, "loadEarlier", "loadEarlier");
    await list.act((store) => store[how](room.chat(12), (pages) => structuredClone(pages)));
    await refresh();
    expect(list.span()).toBe("<6-14>");
    await list.act((store) => store[how](room.chat(12), (pages) => pages.slice(1)));
    await refresh();
    expect(list.span()).toBe("<12-17>");
  });

  test("is followed by the pages that were asked for at both ends", async () => {
    const { room, list } = await opened();
    await list.call("loadEarlier", "loadMore");
    await list.act((store) => store.refresh(room.chat));
    expect(list.ends()).toBe("pending pending");
    while (room.waiting.length) await room.answer();
    expect(room.requests).toEqual(["before 12", "at 12", "before 12", "after 14"]);
    expect(list.span()).toBe("<9-17>");
  });

  test("keeps the pages and their place if it fails", async () => {
    const { room, list, refresh } = await opened({}, "loadEarlier");
    room.error = "down";
    await refresh();
    expect([list.current.state._tag, list.span()]).toEqual(["failure", "<9-14>"]);
    room.error = undefined;
    await refresh();
    expect([list.current.state._tag, list.span()]).toEqual(["success", "<9-14>"]);
  });

  test("of an emptied list loads the first page, as `loadMore` does", async () => {
    const { room, list, refresh } = await opened({}, "loadEarlier");
    for (const fill of [refresh, () => list.call("loadMore")]) {
      await list.act((store) => store.set(room.chat(12), []));
      expect(list.current).toMatchObject({ hasEarlier: false, hasMore: true });
      await fill();
      expect(list.span()).toBe("<12-14>");
    }
  });
});

describe("restart", () => {
  test("shows the old pages until the one at `first` has come, and drops what was asked for", async () => {
    const { room, list } = await opened({ maxPages: 2 }, "loadEarlier", "loadEarlier");
    await list.call("loadEarlier", "loadMore", "restart");
    expect([list.span(), list.ends()]).toEqual(["<6-11>", "idle idle"]);
    await list.act((store) => store.refresh(room.chat));
    await room.answer();
    expect([list.span(), room.requests]).toEqual(["<12-14>", ["before 6", "at 12", "at 12"]]);
  });

  test.each([
    ["is finished by the next refresh", [], "<12-14>"],
    ["is forgotten once the list has grown", ["loadEarlier"], "<6-14>"],
  ])("that fails keeps the pages, and %s", async (_name, calls, span) => {
    const { room, list, refresh } = await opened({}, "loadEarlier");
    await list.call("restart");
    await room.answer("down");
    expect(list.span()).toBe("<9-14>");
    room.isGated = false;
    await list.call(...calls);
    await refresh();
    expect(list.span()).toBe(span);
  });
});

describe("bad options", () => {
  const cursors = { first: 0, next: () => 1, earlier: () => 1 };

  test.each([undefined, { first: 0, next: () => 1 }])("%j names the cursors", (options) => {
    expect(() => twoWayQuery("chat", () => {}, options)).toThrow("{ first, next, earlier }");
  });

  test.each([0, -1, 1.5, "3", null])("a maxPages of %j is refused", (maxPages) => {
    expect(() => twoWayQuery("chat", () => {}, { ...cursors, maxPages })).toThrow("above 0");
  });

  test("a `first` that throws is a defect", async () => {
    const error = new Error("no cursor");
    const first = () => {
      throw error;
    };
    const store = testStore();
    await store.prefetch(createRoom({ first }).chat());
    expect(store.reported).toEqual([error]);
  });
});
