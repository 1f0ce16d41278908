// test/fixtures/two-way-v1.json has the encoded form of a two-way list. Never regenerate it.
import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import {
  dehydrate,
  EffectRuntimeProvider,
  HydrationBoundary,
  hydrate,
  keepUnchanged,
  mutation,
  useAtomMutation,
  useAtomSuspense,
  useInfiniteAtom,
  useIsLoading,
} from "#hooks";
import { fireEvent, renderToString } from "#ui";
import { flush, gate } from "../../support/harness.jsx";
import {
  createApp,
  createDevice,
  NETWORK_ERROR,
  openTab,
  pass,
  reconnect,
  settle,
} from "../offline/device.jsx";
import { hydrateInto, mountPage, testStore } from "./helpers.jsx";
import { Loading, shows } from "./suspense-helpers.jsx";
import { createRoom, mountChat, spanOf, withRow } from "./two-way-helpers.jsx";

const fixture = JSON.parse(readFileSync("test/fixtures/two-way-v1.json", "utf8"));

afterEach(() => document.body.replaceChildren());

const Chat = ({ atom }) => {
  const list = useInfiniteAtom(atom);
  return (
    <button type="button" onClick={list.loadEarlier}>
      {spanOf(list)}
    </button>
  );
};

const loadEarlierIn = (container) => {
  fireEvent.click(container.querySelector("button"));
  return flush();
};

describe("server data", () => {
  /** The text of a store whose list was opened at row 12, and has loaded one earlier page. */
  const scrolledText = async (chat) => {
    const list = await mountChat(chat(12), { store: testStore() });
    await list.call("loadEarlier");
    const text = dehydrate(list.current.store);
    await list.unmount();
    return text;
  };

  test("hydrates a server's HTML with no request, and grows backwards", async () => {
    const room = createRoom();
    const page = (store, text) => (
      <EffectRuntimeProvider store={store}>
        <HydrationBoundary state={text}>
          <Chat atom={room.chat(12)} />
        </HydrationBoundary>
      </EffectRuntimeProvider>
    );
    const server = testStore();
    await server.prefetch(room.chat(12));
    const text = dehydrate(server);
    const html = renderToString(page(testStore(), text));
    room.takeRequests();
    const { container, keptItsElements } = await hydrateInto(html, page(testStore(), text));
    expect([container.textContent, keptItsElements(), room.requests]).toEqual([
      "<12-14>",
      true,
      [],
    ]);
    await loadEarlierIn(container);
    expect(container.textContent).toBe("<9-14>");
  });

  test("keeps the place, through the app's own encode and decode", async () => {
    const room = createRoom({ encode: JSON.stringify, decode: JSON.parse });
    const store = testStore();
    hydrate(store, await scrolledText(room.chat));
    room.takeRequests();
    const list = await mountChat(room.chat(12), { store });
    await list.act(() => store.refresh(room.chat));
    expect([list.span(), room.requests]).toEqual(["<9-14>", ["before 12", "after 11"]]);
  });

  test("keeps the place of a sent value that keepUnchanged has copied", async () => {
    const room = createRoom();
    const chat = keepUnchanged(room.chat);
    const first = testStore();
    await first.prefetch(chat(12));
    const store = testStore();
    hydrate(store, dehydrate(first));
    const list = await mountChat(chat(12), { store });
    hydrate(store, await scrolledText(chat));
    await list.act(() => store.refresh(chat));
    expect(list.span()).toBe("<9-14>");
  });

  test("opens the fixture's text, and writes the same", async () => {
    const room = createRoom();
    const [sent] = JSON.parse(await scrolledText(room.chat)).atoms;
    expect(sent).toMatchObject(fixture.text.atoms[0]);
    const store = testStore();
    hydrate(store, JSON.stringify(fixture.text));
    room.takeRequests();
    for (const at of [12, 0]) await mountChat(room.chat(at), { store });
    for (const at of [12, 0]) {
      store.refresh(room.chat(at));
      await flush();
    }
    expect(room.requests).toEqual(["before 12", "after 11", "at 0"]);
  });

  test("opens an infiniteQuery's bare pages, and reports any other value", async () => {
    const room = createRoom({ isGated: true });
    const store = testStore();
    const atoms = [
      { key: ["chat", 0], value: fixture.text.atoms[1].value.pages },
      { key: ["chat", 3], value: { rows: [] } },
    ];
    hydrate(store, JSON.stringify({ version: 1, atoms }));
    const list = await mountChat(room.chat(0), { store });
    expect(list.span()).toBe("0-2>");
    await list.setProps(room.chat(3));
    expect([list.span(), room.requests]).toEqual(["pending", ["at 3"]]);
    expect([...store.reported, ...list.reported][0].cause.message).toContain("array of pages");
  });
});

describe("offline storage", () => {
  const open = (room) => openTab(createApp(), { children: <Chat atom={room.chat(12)} /> });

  test("restores the pages, and refreshes them from their own place", async () => {
    createDevice();
    const room = createRoom({ maxPages: 2 });
    const tab = await open(room);
    for (let page = 0; page < 3; page++) await loadEarlierIn(tab.container);
    await pass(5000);
    room.error = NETWORK_ERROR;
    const { container, reported } = await tab.reload();
    expect([container.textContent, reported]).toEqual(["<3-8>", []]);
    room.error = undefined;
    room.takeRequests();
    await reconnect();
    expect([container.textContent, room.requests]).toEqual(["<3-8>", ["before 6", "after 5"]]);
  });

  test("keeps the place of a stored list that is edited before it is read", async () => {
    createDevice();
    const room = createRoom();
    const first = await open(room);
    await loadEarlierIn(first.container);
    await pass(5000);
    const tab = await first.reload({ children: null });
    tab.store.update(room.chat, (pages) => [...pages], { repeatable: true });
    await pass(5000);
    room.takeRequests();
    await tab.change({ children: <Chat atom={room.chat(12)} /> });
    expect([tab.container.textContent, room.requests]).toEqual([
      "<9-14>",
      ["before 12", "after 11"],
    ]);
  });

  test("opens the fixture's record", async () => {
    const device = createDevice();
    vi.setSystemTime(fixture.records[1][1].savedAt);
    await device.seed(fixture.records);
    const room = createRoom({ isGated: true });
    const { container } = await open(room);
    await settle();
    expect([container.textContent, room.requests]).toEqual(["<15-17>", ["after 14"]]);
  });
});

describe("a patch", () => {
  const starring = async (options, edit) => {
    const room = createRoom({ size: 18, maxPages: 2 });
    const saving = gate();
    const optimistic = (update) => update(room.chat, edit);
    const star = mutation("star", () => saving.program, { optimistic, ...options });
    const list = await mountChat(room.chat(12), {}, () => ({
      star: useAtomMutation(star, { onError: () => {} })[1],
    }));
    room.takeRequests();
    return { room, list, saving };
  };
  const starred = (pages) => pages.map((page) => ({ ...page, isStarred: true }));
  const starsOf = (list) => list.current.state.value.map(({ isStarred }) => !!isStarred);

  test("that is repeatable reaches an earlier page, and leaves it when taken back", async () => {
    const { room, list, saving } = await starring({ repeatable: true }, starred);
    await list.call("star", "loadEarlier", "loadEarlier");
    expect([list.span(), starsOf(list)]).toEqual(["<6-11>", [true, true]]);
    await saving.fail("refused");
    expect([list.span(), starsOf(list)]).toEqual(["<6-11>", [false, false]]);
    await list.act((store) => store.refresh(room.chat));
    expect(room.requests).toEqual(["before 12", "before 9", "before 9", "after 8"]);
  });

  test("that is not repeatable loads a page that came meanwhile again, in its place", async () => {
    const { room, list, saving } = await starring({}, starred);
    await list.call("star", "loadEarlier", "loadEarlier");
    await saving.succeed();
    expect([list.span(), room.requests.slice(2)]).toEqual(["<6-11>", ["before 9", "after 8"]]);
  });

  test.each(["succeed", "fail"])(
    "that holds a restart back lets it through, as calls %s",
    async (end) => {
      const { list, saving } = await starring({}, starred);
      await list.call("loadEarlier", "loadEarlier", "star", "restart");
      expect(list.span()).toBe("<6-11>");
      await saving[end]("refused");
      expect(list.span()).toBe("<12-14>");
    },
  );

  test("that adds a row at the end shows it once the list gets there", async () => {
    const { list } = await starring({ repeatable: true }, withRow(18));
    await list.call("star");
    expect(list.span()).toBe("<12-14>");
    await list.call("loadMore");
    expect(list.span()).toBe("<12-18");
  });
});

test("under Suspense only the first page suspends, and an earlier one counts as loading", async () => {
  const room = createRoom({ isGated: true });
  const Count = () => <p>{` ${useAtomSuspense(room.chat(12)).length} ${useIsLoading()}`}</p>;
  const page = await mountPage(
    <Loading>
      <Chat atom={room.chat(12)} />
      <Count />
    </Loading>,
  );
  await room.answer();
  await shows(page, "<12-14> 1 false");
  await loadEarlierIn(page.container);
  expect(page.text()).toBe("<12-14> 1 true");
  await room.answer();
  expect([page.text(), room.requests.length]).toEqual(["<9-14> 2 false", 2]);
});
