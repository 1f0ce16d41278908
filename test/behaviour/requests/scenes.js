// Scenes in which a cache may load too often. Each is written once, and is played by this library
// in the tests, and by its peers too in the benchmark. A scene counts the loads after it has been
// set, and looks at every frame for what a user would call a fault.
import { after, createStage, pass } from "./stage.js";

const PAGE_SIZE = 3;
const PAGE_MS = 100;

const range = (length) => Array.from({ length }, (_, index) => index);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const those = (checks) => Object.keys(checks).filter((fault) => checks[fault]);

/** The faults of frames that are lists of rows, to which rows are only ever added. */
const faultsOfRows = (frames, expected) => {
  const texts = frames.map((rows) => rows?.map(({ text }) => text) ?? []);
  const isLost = ({ text }) => !texts.at(-1).includes(text);
  const blinks = ({ text }) =>
    texts.some((frame, at) => !frame.includes(text) && texts[at - 1]?.includes(text));
  const lost = expected.filter(isLost).length;
  return those({
    "a row shows twice": texts.some((frame) => new Set(frame).size < frame.length),
    "rows vanish for a while": expected.some((row) => blinks(row) && !isLost(row)),
    [`it loses ${lost} of the rows`]: lost,
  });
};

/** A server of messages, newest first. A cursor is the id that a page follows. */
const messageServer = (stage, pageCount) => {
  const rows = [];
  const add = (text) => {
    rows.unshift({ id: rows.length + 1, text, isEdited: false });
    return { ...rows[0] };
  };
  for (const index of range(pageCount * PAGE_SIZE)) add(`old ${index}`);
  return {
    rows,
    add,
    loadPage(cursor) {
      const page = rows.filter(({ id }) => id < (cursor ?? Infinity)).slice(0, PAGE_SIZE);
      const last = page.at(-1).id;
      return stage.load(PAGE_MS, { rows: page, next: last > 1 ? last : null });
    },
    send: (text) => after(PAGE_MS, add(text)),
  };
};

const scroll = async (stage, useList, pageCount) => {
  await stage.open(useList);
  await pass(PAGE_MS);
  for (const _ of range(pageCount - 1)) {
    stage.actions.loadMore();
    // SWR loads the first page again before each new one.
    await pass(2 * PAGE_MS);
  }
};

/** A server of named values. A route's own loader reads them at no cost to the browser. */
const routeServer = (stage, values) => {
  let isOnServer = false;
  return {
    load: (name) => (isOnServer ? Promise.resolve(values[name]) : stage.load(100, values[name])),
    async render(loader) {
      isOnServer = true;
      const rendered = loader();
      await pass(0);
      isOnServer = false;
      return rendered;
    },
  };
};

const navigate = async (stage, server, routes, name) => {
  const withData = await server.render(() => routes.loader(name));
  await stage.open(() => routes.useRoute(name), withData);
  await pass(500);
};

export const SCENES = {
  saves: {
    title: "Ten queued saves of 100 ms each invalidate a list on screen",
    async act(stage, library, options) {
      const rows = [];
      const load = () => stage.load(50, rows);
      const save = (row) => after(100).then(() => void rows.push(row));
      await stage.open(library.savedList({ load, save }, options));
      await pass(100);

      stage.begin();
      const added = range(10).map((index) => ({ text: `row ${index}` }));
      for (const row of added) stage.actions.save(row);
      await pass(3000);
      return [
        ...faultsOfRows(stage.frames, added),
        ...those({
          "it never loads": !stage.loads,
          "it ends unlike the server": !same(stage.frames.at(-1), rows),
        }),
      ];
    },
  },

  message: {
    title: "One message, whose id the server gives, is sent into a list of 20 pages",
    async act(stage, library, options) {
      const server = messageServer(stage, 40);
      await scroll(stage, library.chat(server, options), 20);

      stage.begin();
      stage.actions.send("hello");
      await pass(3000);
      const expected = server.rows.slice(0, 20 * PAGE_SIZE + 1);
      return [
        ...faultsOfRows(stage.frames, expected),
        ...those({
          "the message waits for the reply": stage.frames[0][0].id === expected[0].id,
          "it ends unlike the server": !same(stage.frames.at(-1), expected),
        }),
      ];
    },
  },

  live: {
    title:
      "A list of 20 pages, at 100 ms a page, is refreshed while ten live messages come 900 ms apart",
    async act(stage, library, options) {
      const server = messageServer(stage, 40);
      await scroll(stage, library.chat(server, options), 20);

      stage.begin();
      server.rows[PAGE_SIZE].isEdited = true;
      stage.actions.refresh();
      const live = [];
      for (const index of range(10)) {
        await pass(900);
        live.push(server.add(`live ${index}`));
        stage.actions.receive(live.at(-1));
      }
      await pass(8000);
      const isRefreshed = stage.frames.at(-1).some(({ isEdited }) => isEdited);
      return [
        ...faultsOfRows(stage.frames, live),
        ...those({ "the refresh never shows": !isRefreshed }),
      ];
    },
  },

  invalidations: {
    title: "30 invalidations, 70 ms apart, of a 200 ms load",
    async act(stage, library, options) {
      let count = 0;
      await stage.open(library.counter({ load: () => stage.load(200, count) }, options));
      await pass(300);

      stage.begin();
      for (const _ of range(30)) {
        count++;
        stage.actions.invalidate();
        await pass(70);
      }
      const hasMoved = stage.frames.some((shown) => shown > 0);
      await pass(3000);
      const { frames } = stage;
      return those({
        "the screen stands still meanwhile": !hasMoved,
        "the value goes back": frames.some((shown, at) => !(shown >= (frames[at - 1] ?? 0))),
        "it ends on an old value": frames.at(-1) !== count,
      });
    },
  },

  routes: {
    title: "Five routes bring server data, after an unrelated invalidation",
    async act(stage, library, options) {
      const names = ["a", "b", "c", "d", "e"];
      const server = routeServer(
        stage,
        Object.fromEntries(["home", ...names].map((name) => [name, name])),
      );
      const routes = library.routes(server, options);
      await navigate(stage, server, routes, "home");
      stage.actions.invalidate();
      await pass(500);

      stage.begin();
      for (const name of names) await navigate(stage, server, routes, name);
      return those({ "a route first shows no data": !same(stage.frames, names) });
    },
  },

  newer: {
    title: "A route brings a newer value of a query that was loaded here and invalidated",
    async act(stage, library, options) {
      const values = { list: "older", other: "other" };
      const server = routeServer(stage, values);
      const routes = library.routes(server, options);
      await stage.open(() => routes.useRoute("list"));
      await pass(500);
      const { invalidate } = stage.actions;
      await navigate(stage, server, routes, "other");
      values.list = "newer";
      invalidate();
      await pass(500);

      stage.begin();
      await navigate(stage, server, routes, "list");
      return those({
        "the older value shows first":
          stage.frames[0] !== "newer" && stage.frames.includes("newer"),
        "it ends on the older value": stage.frames.at(-1) !== "newer",
      });
    },
  },

  longList: {
    title:
      "Return to a stale list that was scrolled for 50 pages, with `maxPages: 5` where there is one",
    async act(stage, library, options) {
      const server = messageServer(stage, 60);
      const useList = library.longList(server, options);
      await scroll(stage, useList, 50);
      const before = stage.frames.at(-1);
      await stage.open();
      for (const row of server.rows) row.isEdited = true;
      await pass(3000);

      stage.begin();
      await stage.open(useList);
      await pass(6000);
      const idsOf = (rows) => rows?.map(({ id }) => id);
      return those({
        "the place in the list is lost": stage.frames.some(
          (rows) => !same(idsOf(rows), idsOf(before)),
        ),
        "most pages stay old": stage.frames.at(-1).some(({ isEdited }) => !isEdited),
      });
    },
  },
};

/** Gives `{ scene, title, loads, faults }`. `options` are the library's own, for another way to play the scene. */
export const play = async (name, library, options = {}) => {
  const stage = createStage(library);
  const { title, act } = SCENES[name];
  const faults = await act(stage, library, options);
  return { scene: name, title, loads: stage.loads, faults };
};

/** Puts a message first in the newest page, in place of any row that it `replaces`. */
export const withRow = (pages, row, replaces = row.id) => {
  const [first, ...rest] = pages;
  const has = (page) => page.rows.some(({ id }) => id === replaces || id === row.id);
  if (!pages.some(has)) return [{ ...first, rows: [row, ...first.rows] }, ...rest];
  return pages.map((page) =>
    has(page) ? { ...page, rows: page.rows.map((old) => (old.id === replaces ? row : old)) } : page,
  );
};

export const rowsOf = (pages) => pages?.flatMap((page) => page.rows);
