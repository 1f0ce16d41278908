import * as Context from "effect/Context";
import { describe, expect, test } from "vitest";
import { atom, atomFamily, failure, infiniteAtom, success, useInfiniteAtom } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { cachedAtom, cachedList } from "../../support/definitions.js";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import { watch } from "../../support/observe.js";
import { gatedAtom, join, testStore } from "./helpers.jsx";
import { gatedFeed, mountList, page, rowsOf, twoPages } from "./infinite-helpers.jsx";

const cursorsOf = (requests) => requests.map(({ cursor }) => cursor);

describe("loading more", () => {
  test("adds one page at a time, until the end", async () => {
    const [feed, requests] = gatedFeed();
    const list = await mountList(feed);
    await list.loadMore();
    expect(list.shown()).toBe(" pending, more idle");
    await requests[0].succeed(page("a", 0));
    await list.loadMore();
    await list.loadMore();
    expect(list.shown()).toBe("a+ success, more pending");
    await requests[1].succeed(page("b", ""));
    expect(list.current.more).toEqual(success(page("b", "")));
    await list.loadMore();
    await requests[2].succeed({ rows: "c" });
    await list.loadMore();
    expect([list.shown(), cursorsOf(requests)]).toEqual([
      "abc success, more success",
      [null, 0, ""],
    ]);
    expect(new Set(list.commits.map(({ loadMore }) => loadMore)).size).toBe(1);
  });

  test("a failure keeps the pages, and can be tried again", async () => {
    const { list, requests } = await twoPages();
    const { state } = list.current;
    await list.loadMore();
    await requests[0].fail("down");
    expect([list.current.more, list.reported]).toEqual([failure("down"), []]);
    expect(list.current.state).toBe(state);
    await list.loadMore();
    await requests[1].succeed(page("c"));
    expect(list.shown()).toBe("abc success, more success");
  });

  test("a failure that no hook shows is reported, and a defect reaches the boundary", async () => {
    const { feed, list, requests } = await twoPages();
    const { store, loadMore } = list.current;
    const other = await join(store, feed);
    await list.loadMore();
    await requests[0].die("broken");
    expect([list.caught, list.reported]).toEqual([["broken"], []]);
    loadMore();
    await flush();
    await requests[1].fail("down");
    expect([list.reported, other.heard]).toEqual([["down"], []]);
  });

  test("the last reader's leaving interrupts it, and a late call starts nothing", async () => {
    const { feed, list, requests } = await twoPages({ options: { staleTime: Infinity } });
    const { store, loadMore } = list.current;
    await list.loadMore();
    await list.remove();
    loadMore();
    await flush();
    await requests[0].succeed(page("c"));
    await join(store, feed);
    expect([requests, rowsOf(store.get(feed))]).toMatchObject([[{ aborts: 1 }], "ab"]);
  });

  test("each page's scope stays open until the list loads again or is left", async () => {
    const log = [];
    const feed = cachedList((n) => Fx.map(resource(log, n), () => page(n, n + 1)), {
      first: 0,
      next: ({ next }) => next,
    });
    const list = await mountList(feed);
    await list.loadMore();
    expect(log.splice(0)).toEqual(["open 0", "open 1"]);
    await list.act((store) => store.refresh(feed));
    expect(log.splice(0).sort()).toEqual(["close 0", "close 1", "open 0", "open 1"]);
    await list.loadMore();
    await list.remove();
    expect(log.sort()).toEqual(["close 0", "close 1", "close 2", "open 2"]);
  });
});

describe("a refresh", () => {
  test("loads as many pages from fresh cursors, and shows the old until it has all", async () => {
    const { feed, list, requests } = await twoPages();
    await list.act((store) => store.refresh(feed));
    await requests[0].succeed(page("A", "B"));
    expect(list.shown()).toBe("ab+ refreshing, more idle");
    await requests[1].succeed(page("B", "C"));
    expect([list.shown(), cursorsOf(requests)]).toEqual(["AB+ success, more idle", [null, "B"]]);
  });

  test("stops at an earlier end", async () => {
    const { feed, list, requests } = await twoPages();
    await list.act((store) => store.refresh(feed));
    await requests[0].succeed(page("A"));
    expect([list.shown(), requests.length]).toEqual(["A success, more idle", 1]);
  });

  test("that fails half-way keeps the pages, and the next loads them all", async () => {
    const { feed, list, requests } = await twoPages();
    await list.act((store) => store.refresh(feed));
    await requests[0].succeed(page("A", "B"));
    await requests[1].fail("down");
    expect(list.shown()).toBe("ab+ failure, more idle");
    await list.act((store) => store.refresh(feed));
    await requests[2].succeed(page("A", "B"));
    await requests[3].succeed(page("B"));
    expect(list.shown()).toBe("AB success, more idle");
  });

  test.each([
    ["before", (more, invalidate) => more().then(invalidate), [{ cursor: "c", aborts: 1 }]],
    ["during", (more, invalidate) => invalidate().then(more), []],
  ])("a page asked for %s it follows the new pages", async (_when, overlap, interrupted) => {
    const { list, requests } = await twoPages({ options: { tags: ["feed"] } });
    await overlap(list.loadMore, () => list.act((store) => store.invalidate("feed")));
    expect(requests.splice(0, interrupted.length)).toMatchObject(interrupted);
    expect(list.shown()).toBe("ab+ refreshing, more pending");
    await requests[0].succeed(page("A", "B"));
    await requests[1].succeed(page("B", "C"));
    await requests[2].succeed(page("C"));
    expect(list.shown()).toBe("ABC success, more success");
    expect(cursorsOf(requests)).toEqual([null, "B", "C"]);
  });

  test("a page that was waiting is dropped if the list now ends", async () => {
    const { feed, list, requests } = await twoPages();
    await list.act((store) => store.refresh(feed));
    await list.loadMore();
    await requests[0].succeed(page("A"));
    expect([list.shown(), requests.length]).toEqual(["A success, more idle", 1]);
  });

  test("that is interrupted asks for no further page", async () => {
    const { feed, list, requests } = await twoPages();
    await list.act((store) => store.refresh(feed));
    await list.remove();
    await requests[0].succeed(page("A", "B"));
    expect(requests).toMatchObject([{ aborts: 1 }]);
  });

  test("of 5,000 pages that never wait fits the stack", async () => {
    const feed = infiniteAtom(Fx.succeed, { first: 0, next: (_page, pages) => pages.length });
    const store = testStore();
    store.set(feed, Array(5000).fill(0));
    store.refresh(feed);
    expect((await store.prefetch(feed)).value.at(-1)).toBe(4999);
  });
});

describe("a changed input", () => {
  const filter = atom("old");
  const read = (get) => get(filter);

  test("starts from the first page, and drops the one that was asked for", async () => {
    const { list, requests } = await twoPages({ read });
    await list.loadMore();
    await list.act((store) => store.set(filter, "new"));
    await list.loadMore();
    expect(list.shown()).toBe("ab pending, more idle");
    await requests[1].succeed(page("x", "y"));
    expect(list.shown()).toBe("x+ success, more idle");
    expect(requests).toMatchObject([{ aborts: 1 }, { cursor: null, args: "new" }]);
  });

  test.each([
    [
      "a refresh, then the change",
      (store, feed) => [store.refresh(feed), store.set(filter, "new")],
    ],
    [
      "the change, then a refresh",
      (store, feed) => [store.set(filter, "new"), store.refresh(feed)],
    ],
  ])("loads one page after %s", async (_order, change) => {
    const { feed, list, requests } = await twoPages({ read });
    await list.act((store) => change(store, feed));
    await requests[0].succeed(page("x", "y"));
    expect([list.shown(), requests.length]).toEqual(["x+ success, more idle", 1]);
  });

  test("whose load fails adds nothing to the old pages", async () => {
    const { feed, list, requests } = await twoPages({ read });
    await list.act((store) => store.set(filter, "new"));
    await requests[0].fail("down");
    await list.loadMore();
    expect(list.shown()).toBe("ab failure, more idle");
    await list.act((store) => store.refresh(feed));
    await requests[1].succeed(page("x", "y"));
    expect([list.shown(), requests.length]).toEqual(["x+ success, more idle", 2]);
  });

  test("counts if only a later page has read it", async () => {
    const { list, requests } = await twoPages({ read: (get, cursor) => cursor && get(filter) });
    await list.act((store) => store.set(filter, "new"));
    expect([list.shown(), cursorsOf(requests)]).toEqual(["ab pending, more idle", [null]]);
  });

  test("may be an effect atom, or skip the list", async () => {
    const [user, runs] = gatedAtom();
    const feed = infiniteAtom(
      (n, get) => get(filter) && Fx.map(get.result(user), (name) => page(`${name}${n}`, n + 1)),
      { first: 0, next: ({ next }) => next },
    );
    const list = await mountList(feed);
    await runs[0].succeed("u");
    await list.loadMore();
    await list.act((store) => store.refresh(feed));
    expect([list.shown(), runs.length]).toEqual(["u0u1+ success, more idle", 1]);
    await list.act((store) => store.set(user, "v"));
    expect(list.shown()).toBe("v0+ success, more idle");
    await list.act((store) => store.set(filter, ""));
    expect(list.shown()).toBe(" idle, more idle");
  });
});

describe("a write while a page loads", () => {
  test.each(["set", "update"])("by %s is kept, and the page follows it", async (write) => {
    const { feed, list, requests } = await twoPages();
    await list.loadMore();
    await list.act((store) => store[write](feed, () => [page("x", "y")]));
    await requests[0].succeed(page("c"));
    await requests[1].succeed(page("y"));
    expect(list.shown()).toBe("xy success, more success");
    expect(requests).toMatchObject([{ aborts: 1 }, { cursor: "y" }]);
  });

  test("that finds nothing to change may be meant for that page, which starts again", async () => {
    const { feed, list, requests } = await twoPages();
    await list.loadMore();
    await list.act((store) => store.update(feed, (pages) => pages));
    expect(requests).toMatchObject([{ aborts: 1 }, { cursor: "c", aborts: 0 }]);
  });

  test("that empties the list is followed by the first page", async () => {
    const { feed, list, requests } = await twoPages();
    await list.loadMore();
    await list.act((store) => store.set(feed, []));
    await requests[1].succeed(page("A"));
    expect([list.shown(), requests[1].cursor]).toEqual(["A success, more success", null]);
  });
});

describe("a change of user while a page loads", () => {
  const User = makeTag("infinite/User");
  const as = (name) => ({ services: Context.make(User, name) });

  test.each([
    ["new services", (list) => list.setProvider(as("B"))],
    ["store.reset()", (list) => list.act((store) => store.reset())],
  ])("by %s leaves nothing of the last one's", async (_how, change) => {
    const { list, requests } = await twoPages({ provider: as("A") });
    await list.loadMore();
    await change(list);
    await requests[0].succeed(page("c"));
    expect(list.shown()).toBe(" pending, more idle");
    await requests[1].succeed(page("x", "y"));
    expect(list.shown()).toBe("x+ success, more idle");
    expect(requests).toMatchObject([{ aborts: 1 }, { cursor: null }]);
  });

  test("later pages get the services in force", async () => {
    const feed = cachedList(() => Fx.map(service(User), page), { first: 0, next: () => 1 });
    const list = await mountList(feed, as("A"));
    const { loadMore } = list.current;
    await list.setProvider(as("B"));
    loadMore();
    await flush();
    expect(list.shown()).toBe("BB+ success, more success");
  });
});

test("each member of a family has its own pages", async () => {
  const feed = atomFamily((name) =>
    cachedList(() => Fx.succeed(page(name)), { first: 0, next: () => 1 }),
  );
  const list = await mountList(feed("a"));
  await list.loadMore();
  await list.setProps(feed("b"));
  expect(list.shown()).toBe("b+ success, more idle");
  await list.setProps(feed("a"));
  expect(list.shown()).toBe("aa+ success, more idle");
});

test("a throw in `next` during a refresh is a defect", async () => {
  const feed = infiniteAtom(Fx.succeed, { first: null, next: (nothing) => nothing.cursor });
  const store = testStore();
  store.set(feed, [{}, {}]);
  store.refresh(feed);
  await store.prefetch(feed);
  expect(store.reported).toEqual([expect.any(TypeError)]);
});

test("misuse names the fix", async () => {
  expect(() => infiniteAtom(Fx.succeed)).toThrow(/needs the options { first, next }/);
  const other = cachedAtom(() => Fx.void);
  const { caught } = await mountHook(() => useInfiniteAtom(other));
  expect(caught[0].message).toMatch(/needs an atom from infiniteAtom/);
});

test.each([
  ["has loaded", Fx.succeed(1)],
  ["is loading", Fx.never],
  ["has failed", Fx.fail("down")],
])("dispose waits for the finalizers of a further page that %s", async (_state, rest) => {
  const closing = gate();
  const second = Fx.flatMap(resource([], "page", closing.program), () => rest);
  const feed = cachedList((cursor) => (cursor ? second : Fx.succeed(0)), {
    first: 0,
    next: (last) => last + 1,
  });
  const store = testStore();
  const list = await mountHook(() => useInfiniteAtom(feed), { provider: { store } });
  list.current.loadMore();
  await flush();
  const disposed = watch(store.dispose());
  await flush();
  expect(disposed).not.toHaveProperty("value");
  await closing.succeed();
  expect(disposed).toHaveProperty("value");
});
