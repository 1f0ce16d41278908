// `hydrate`'s `age`, in a program that keeps a dehydrated cache in storage between visits.
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import * as hooks from "#hooks";
import { Fx } from "#programs";
import { cleanup } from "#ui";
import { consoleLog, flush } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import { gatedAtom, join } from "./helpers.jsx";
import { fakeClocks, mountApp, Show, textOf } from "./payloads.jsx";
import { as } from "./services.js";

const MINUTE = 60_000;
let items;
let storage;
beforeEach(() => {
  fakeClocks();
  items = new Map();
  storage = {
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, text) => items.set(name, text),
    removeItem: (name) => items.delete(name),
  };
});

const ITEM = "atom-cache";
const OWNER = "atom-cache-owner";

const attempt = (work) => {
  try {
    work();
  } catch (error) {
    console.error(error);
  }
};

/** Restores a user's cache, and saves it when `page` is hidden. */
const openCache = (userId, page) => {
  const store = hooks.createStore();
  attempt(() => {
    storage.setItem(OWNER, userId);
    const saved = JSON.parse(storage.getItem(ITEM) ?? "null");
    if (saved?.userId === userId) hooks.hydrate(store, saved.text, { age: Date.now() - saved.at });
    else storage.removeItem(ITEM);
  });

  const save = () =>
    attempt(() => {
      // Another tab may have signed out.
      if (storage.getItem(OWNER) !== userId) return;
      const saved = { userId, at: Date.now(), text: hooks.dehydrate(store) };
      storage.setItem(ITEM, JSON.stringify(saved));
    });
  page.addEventListener("pagehide", save);

  const signOut = () => {
    page.removeEventListener("pagehide", save);
    for (const item of [OWNER, ITEM]) attempt(() => storage.removeItem(item));
    return store.dispose();
  };
  return { store, signOut };
};

/** One load of the page, which has events of its own. */
const visit = async (userId, content) => {
  const page = new EventTarget();
  const { store, signOut } = openCache(userId, page);
  onTestFinished(store.dispose);
  const app = await mountApp({ store, services: as(userId) }, content);
  const leaveFor = async (ms) => {
    page.dispatchEvent(new Event("pagehide"));
    cleanup();
    await flush();
    vi.advanceTimersByTime(ms);
  };
  return { ...app, store, signOut, leaveFor };
};

const cached = (key) => gatedAtom({ key, tags: [key], staleTime: 10 * MINUTE });

/** Ada has loaded `a`, and is still on the page. */
const adaHasLoaded = async () => {
  const [a, runs] = cached("a");
  const page = await visit("Ada", <Show atom={a} />);
  await runs[0].succeed("A");
  return { a, runs, page };
};

test("each value is as old as it really is", async () => {
  const { a, runs, page } = await adaHasLoaded();
  const [b, runsOfB] = cached("b");
  const both = [a, b].map((atom, index) => <Show key={index} atom={atom} />);
  vi.advanceTimersByTime(6 * MINUTE);
  await join(page.store, b);
  await runsOfB[0].succeed("B");
  await page.leaveFor(5 * MINUTE);

  const next = await visit("Ada", both);
  expect([next.text(), runs.length, runsOfB.length]).toEqual(["[A…][B]", 2, 1]);
});

test.each([
  ["is read", true],
  ["is not read", false],
])("a value that %s goes on ageing over many visits", async (_which, isRead) => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(3 * MINUTE);
  for (let visits = 0; visits < 2; visits++) {
    const between = await visit("Ada", isRead && <Show atom={a} />);
    expect(between.text()).toBe(isRead ? "[A]" : "");
    vi.advanceTimersByTime(MINUTE);
    await between.leaveFor(2 * MINUTE);
  }
  const fresh = await visit("Ada", <Show atom={a} />);
  expect(fresh.text()).toBe("[A]");
  await fresh.leaveFor(MINUTE);
  expect((await visit("Ada", <Show atom={a} />)).text()).toBe("[A…]");
});

test("a value that was invalidated unread loads again at the next visit", async () => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(1000);
  const between = await visit("Ada");
  between.store.invalidate("a");
  await between.leaveFor(1000);
  expect((await visit("Ada", <Show atom={a} />)).text()).toBe("[A…]");
});

test("a value follows its input through visits in which it never runs", async () => {
  const id = hooks.atom(1, { key: "id" });
  const user = hooks.effectAtom((get) => Fx.sync(() => `user ${get(id)}`), {
    key: "user",
    staleTime: Infinity,
  });
  const first = await visit("Ada", <Show atom={user} />);
  first.store.set(id, 2);
  await flush();
  await first.leaveFor(1000);
  await (await visit("Ada", <Show atom={user} />)).leaveFor(1000);

  const last = await visit("Ada", <Show atom={user} />);
  expect([last.text(), last.store.get(id)]).toEqual(["[user 2]", 2]);
  last.store.set(id, 3);
  await flush();
  expect(last.text()).toBe("[user 3]");
});

test("a server's entry wins over a stored one, whichever comes first", async () => {
  const { a, runs, page } = await adaHasLoaded();
  await page.leaveFor(1000);
  const { text } = JSON.parse(items.get("atom-cache"));
  const next = await visit("Ada", <Show atom={a} />);
  hooks.hydrate(next.store, await textOf({ a: "sent" }));
  hooks.hydrate(next.store, `${text} `, { age: 0 });
  await flush();
  expect([next.text(), runs.length]).toEqual(["[sent]", 1]);
});

test("a clock that has been set back does not make a value fresh", async () => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(0);
  vi.setSystemTime(Date.now() - 60 * MINUTE);
  expect((await visit("Ada", <Show atom={a} />)).text()).toBe("[A…]");
});

test("another user sees none of it, and signing out leaves nothing", async () => {
  const { a, runs, page } = await adaHasLoaded();
  await page.leaveFor(0);
  const bob = await visit("Bob", <Show atom={a} />);
  expect([bob.text(), [...items.values()]]).toEqual(["[pending]", ["Bob"]]);
  await runs[1].succeed("B");
  await bob.signOut();
  await bob.leaveFor(0);
  expect(items.size).toBe(0);
});

test("a tab that is left after another has signed out saves nothing", async () => {
  const { page } = await adaHasLoaded();
  await (await visit("Ada")).signOut();
  await page.leaveFor(0);
  expect(items.size).toBe(0);
});

test.each([
  ["corrupt", 1, () => items.set("atom-cache", '{"userId":"Ada","te')],
  ["blocked", 2, () => (storage.getItem = throwing(new Error("blocked")))],
  ["full", 1, () => (storage.setItem = throwing(new Error("full")))],
])("storage that is %s is logged, and the page works", async (_how, refusals, spoil) => {
  consoleLog.expected = true;
  spoil();
  const { page } = await adaHasLoaded();
  expect(page.text()).toBe("[A]");
  await page.leaveFor(0);
  expect(consoleLog.calls).toHaveLength(refusals);
});
