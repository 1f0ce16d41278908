// Runs the recipes of docs/recipes.md for lists and their rows, taken from the page itself.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { latestValue, query, useAtomStore, useAtomValue, useInfiniteAtom } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { mountPage } from "../atoms/helpers.jsx";
import { textsOf } from "../atoms/samples.js";
import { createDevice, NETWORK_ERROR, pass, reconnect, settle } from "../offline/device.jsx";
import { openApp } from "./recipe-app.jsx";
import { gated, recipe } from "./recipes.js";

test("a detail page shows a list's row at once, and loads no list", async () => {
  const [[loadList, lists], [loadIssue, details]] = [gated(), gated()];
  const [issues, issue] = [query("issues", loadList), query("issue", loadIssue)];
  const { Detail } = recipe("A detail page from a list's row", { issues, issue });
  const List = () => useAtomValue(issues("open"))._tag;
  const page = await mountPage(<List />);
  await lists[0].succeed([
    { id: "1", title: "Tap" },
    { id: "2", title: "Gate" },
  ]);
  const shown = () => textsOf(page, "h1, p");

  await page.show(<Detail id="2" />);
  expect(shown()).toEqual(["Gate", "Loading…"]);
  await details[0].succeed({ id: "2", title: "Side gate", body: "It sticks." });
  expect(shown()).toEqual(["Side gate", "It sticks."]);
  await page.show(<Detail id="1" />);
  await details[1].fail("down");
  expect(shown()).toEqual(["Tap", "The rest did not load"]);
  await page.show(<Detail id="3" />);
  expect([shown(), lists.length, page.reported]).toEqual([["", "Loading…"], 1, []]);
});

test("a search keeps its results, and their updates, until the next has ended", async () => {
  const [load, loads] = gated();
  const search = query("search", load);
  const { Results } = recipe("A search that keeps its results", { search });
  let store;
  const Search = ({ text }) => {
    store = useAtomStore();
    return <Results text={text} />;
  };
  const page = await mountPage(<Search text="t" />);
  const shown = () => [textsOf(page, "li"), !!page.container.querySelector("[aria-busy=true]")];
  await loads[0].succeed(["tap", "tile"]);
  await page.show(<Search text="ta" />);
  await page.show(<Search text="tap" />);
  expect(shown()).toEqual([["tap", "tile"], true]);
  store.update(search, (titles) => titles.slice(0, 1), { repeatable: true });
  await loads[1].succeed(["too late"]);
  expect(shown()).toEqual([["tap"], true]);
  await loads[2].succeed(["tape"]);
  await page.show(<Search text="tap " />);
  expect(shown()).toEqual([["tape"], false]);
  await page.show(<Search text="x" />);
  await loads[3].fail("down");
  expect([page.text(), page.reported]).toEqual(["The search failed", []]);
  expect(loads.map(({ args }) => args[0])).toEqual(["t", "ta", "tap", "x"]);
});

describe("a server's id for later calls", () => {
  const DRAFT = { id: "temporary", title: "Milk" };
  const SAVED = { id: "41", title: "Milk" };

  const setUp = (isStored) => {
    onTestFinished(() => localStorage.clear());
    const [[load, loads], [create, adds], [saveTitle, renames]] = [gated(), gated(), gated()];
    /** Each call defines everything anew, as a page load does. */
    const open = () => {
      const todos = query("todos", load);
      const writes = recipe("A server's id for later calls", { todos, create, saveTitle });
      return openApp({ read: todos(), writes, isStored });
    };
    return { loads, adds, renames, open };
  };
  const titlesIn = (frames) => frames.map((state) => latestValue(state)?.map((row) => row.title));

  test("a rename waits for its add, whichever id it uses, and nothing loads again", async () => {
    const { loads, adds, renames, open } = setUp(false);
    const app = await open();
    await loads[0].succeed([]);
    app.run.add(DRAFT);
    app.run.rename(DRAFT.id, "Oat milk");
    await flush();
    expect([app.state.value, renames]).toEqual([[{ ...DRAFT, title: "Oat milk" }], []]);

    app.frames.length = 0;
    await adds[0].succeed(SAVED);
    expect(new Set(titlesIn(app.frames).map(String))).toEqual(new Set(["Oat milk"]));
    app.run.rename("41", "Soy milk");
    await flush();
    expect(renames.map(({ args }) => args)).toEqual([["41", "Oat milk"]]);
    await renames[0].succeed();
    await renames[1].succeed();
    expect(renames[1].args).toEqual(["41", "Soy milk"]);
    expect(app.state.value).toEqual([{ id: "41", title: "Soy milk" }]);
    expect([loads.length, app.reported]).toEqual([1, []]);
  });

  test("a reload before the add, and another before the rename, lose neither", async () => {
    createDevice();
    const { loads, adds, renames, open } = setUp(true);
    let app = await open();
    await loads[0].succeed([]);
    await pass(1000);
    app.run.add(DRAFT);
    app.run.rename(DRAFT.id, "Oat milk");
    await settle();
    await adds[0].fail(NETWORK_ERROR);
    await app.close();

    app = await open();
    expect(app.state.value).toEqual([{ ...DRAFT, title: "Oat milk" }]);
    // The first attempt did reach the server.
    await loads.at(-1).succeed([SAVED]);
    await adds[1].succeed(SAVED);
    await settle();
    expect(app.state.value).toEqual([{ id: "41", title: "Oat milk" }]);
    await renames[0].fail(NETWORK_ERROR);
    await pass(100);
    await app.close();

    app = await open();
    await reconnect();
    await loads.at(-1).succeed([SAVED]);
    await renames.at(-1).succeed();
    await settle();
    expect(renames.at(-1).args).toEqual(["41", "Oat milk"]);
    expect(app.state.value).toEqual([{ id: "41", title: "Oat milk" }]);
    expect([adds.length, app.calls, app.reported]).toEqual([2, { add: [], rename: [] }, []]);
  });
});

describe("a chat with older and live messages", () => {
  const message = (id, key = `k${id}`) => ({ id, key, text: key });

  /** The room has nine messages at first, in pages of three. A slow page comes at `answer()`. */
  const open = async (at, { isSlow } = {}) => {
    const room = { messages: [1, 2, 3, 4, 5, 6, 7, 8, 9].map((id) => message(id)), loads: 0 };
    const readPage = ({ around, before, after }) =>
      Fx.sync(() => {
        room.loads++;
        const { length } = room.messages;
        const start = after ?? (before ? before - 4 : around ? around - 2 : length - 3);
        const messages = room.messages.slice(Math.max(start, 0), start + 3);
        return {
          messages,
          before: start > 0 ? start + 1 : null,
          after: start + 3 < length ? start + 3 : null,
        };
      });
    // A slow page is read when it is asked for, so it lacks whatever is written on its way.
    const [wait, waits] = gated();
    const loadPage = (cursor) =>
      Fx.flatMap(readPage(cursor), (page) =>
        isSlow ? Fx.map(wait(), () => page) : Fx.succeed(page),
      );
    room.answer = () => waits.at(-1).succeed();
    class EventSource {
      close = vi.fn();
      constructor() {
        room.connection = this;
      }
    }
    const [post, posts] = gated();
    const names = { loadPage, post, EventSource };
    const { chat, send, useLive } = recipe("A chat with older and live messages", names);
    const Live = () => {
      useLive();
      room.list = useInfiniteAtom(chat(at));
      return null;
    };
    const app = await openApp({ read: chat(at), writes: { send }, children: <Live /> });
    const keysIn = (state) =>
      latestValue(state)?.flatMap((page) => page.messages.map(({ key }) => key));
    const arrive = (key) =>
      room.messages[room.messages.push(message(room.messages.length + 1, key)) - 1];
    const hear = (data) => {
      room.connection.onmessage({ data: JSON.stringify(data) });
      return flush();
    };
    return { room, app, posts, arrive, hear, keysIn, shown: () => keysIn(app.state) };
  };

  test.each(["echo", "reply"])(
    "a send loads nothing, and shows once if its %s is first",
    async (first) => {
      const { room, app, posts, arrive, hear, keysIn, shown } = await open(null);
      app.frames.length = 0;
      app.run.send({ key: "mine", text: "mine" });
      await flush();
      await hear(arrive());
      const saved = arrive("mine");
      const steps = [() => hear(saved), () => posts[0].succeed(saved)];
      for (const step of first === "echo" ? steps : steps.reverse()) await step();
      await hear(arrive());
      expect(shown()).toEqual(["k7", "k8", "k9", "k10", "mine", "k12"]);
      for (const state of app.frames)
        expect(keysIn(state).filter((key) => key === "mine")).toHaveLength(1);
      expect([room.loads, posts.length, app.reported]).toEqual([1, 1, []]);
    },
  );

  test("a list in the middle takes no live message, and grows both ways", async () => {
    const { room, arrive, hear, shown } = await open(5);
    await hear(arrive());
    expect(shown()).toEqual(["k4", "k5", "k6"]);
    for (const grow of ["loadEarlier", "loadMore", "loadMore"]) {
      room.list[grow]();
      await flush();
    }
    expect(shown()).toEqual(room.messages.map(({ key }) => key));
    expect([room.list.hasEarlier, room.list.hasMore, room.loads]).toEqual([false, false, 4]);
  });

  test.each([
    ["the latest page", null, "loadEarlier", 4],
    ["a page before the last", 6, "loadMore", 5],
  ])(
    "a busy room with slow pages loses and restarts nothing, from %s",
    async (_from, at, grow, oldest) => {
      const { room, app, arrive, hear, keysIn, shown } = await open(at, { isSlow: true });
      const talkThenAnswer = async () => {
        for (let count = 0; count < 2; count++) await hear(arrive());
        await room.answer();
      };
      const keysFrom = (id) => room.messages.slice(id - 1).map(({ key }) => key);
      // From a link the room stays quiet at first, so that the next page is read as the last one.
      await (at ? room.answer() : talkThenAnswer());
      expect(shown()).toEqual(at ? ["k5", "k6", "k7"] : keysFrom(7));
      room.list[grow]();
      await flush();
      await talkThenAnswer();
      expect([shown(), room.loads]).toEqual([keysFrom(oldest), 2]);
      for (const keys of app.frames.map(keysIn).filter(Boolean)) {
        expect(keys).toEqual(keysFrom(Number(keys[0].slice(1))).slice(0, keys.length));
      }
    },
  );

  test("catches up after the connection was down, and closes it at unmount", async () => {
    const { room, app, arrive, shown } = await open(null);
    arrive();
    room.connection.onopen();
    await flush();
    expect(shown()).toEqual(["k8", "k9", "k10"]);
    await app.close();
    expect(room.connection.close).toHaveBeenCalledOnce();
  });
});
