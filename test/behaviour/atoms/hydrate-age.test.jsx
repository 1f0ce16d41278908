// `hydrate`'s `age`, in a program that keeps a dehydrated cache in storage between visits.
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import * as hooks from "#hooks";
import { Fx } from "#programs";
import { cleanup } from "#ui";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, join } from "./helpers.jsx";
import { fakeClocks, mountApp, Show, textOf } from "./payloads.jsx";
import { as } from "./services.js";

const MINUTE = 60_000;
let saved;
beforeEach(() => {
  fakeClocks();
  saved = undefined;
});

/** One load of the page, which opens the text that the last one saved. */
const visit = async (content) => {
  const store = hooks.createStore();
  onTestFinished(store.dispose);
  if (saved) hooks.hydrate(store, saved.text, { age: Date.now() - saved.at });
  const app = await mountApp({ store, services: as("Ada") }, content);
  const leaveFor = async (ms) => {
    saved = { at: Date.now(), text: hooks.dehydrate(store) };
    cleanup();
    await flush();
    vi.advanceTimersByTime(ms);
  };
  return { ...app, store, leaveFor };
};

const cached = (key) => gatedAtom({ key, tags: [key], staleTime: 10 * MINUTE });

/** Ada has loaded `a`, and is still on the page. */
const adaHasLoaded = async () => {
  const [a, runs] = cached("a");
  const page = await visit(<Show atom={a} />);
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

  const next = await visit(both);
  expect([next.text(), runs.length, runsOfB.length]).toEqual(["[A…][B]", 2, 1]);
});

test.each([
  ["is read", true],
  ["is not read", false],
])("a value that %s goes on ageing over many visits", async (_which, isRead) => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(3 * MINUTE);
  for (let visits = 0; visits < 2; visits++) {
    const between = await visit(isRead && <Show atom={a} />);
    expect(between.text()).toBe(isRead ? "[A]" : "");
    vi.advanceTimersByTime(MINUTE);
    await between.leaveFor(2 * MINUTE);
  }
  const fresh = await visit(<Show atom={a} />);
  expect(fresh.text()).toBe("[A]");
  await fresh.leaveFor(MINUTE);
  expect((await visit(<Show atom={a} />)).text()).toBe("[A…]");
});

test("a value that was invalidated unread loads again at the next visit", async () => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(1000);
  const between = await visit();
  between.store.invalidate("a");
  await between.leaveFor(1000);
  expect((await visit(<Show atom={a} />)).text()).toBe("[A…]");
});

test("a value follows its input through visits in which it never runs", async () => {
  const id = hooks.atom(1, { key: "id" });
  const user = hooks.effectAtom((get) => Fx.sync(() => `user ${get(id)}`), {
    key: "user",
    staleTime: Infinity,
  });
  const first = await visit(<Show atom={user} />);
  first.store.set(id, 2);
  await flush();
  await first.leaveFor(1000);
  await (await visit(<Show atom={user} />)).leaveFor(1000);

  const last = await visit(<Show atom={user} />);
  expect([last.text(), last.store.get(id)]).toEqual(["[user 2]", 2]);
  last.store.set(id, 3);
  await flush();
  expect(last.text()).toBe("[user 3]");
});

test("a server's entry wins over a stored one, whichever comes first", async () => {
  const { a, runs, page } = await adaHasLoaded();
  await page.leaveFor(1000);
  const { text } = saved;
  const next = await visit(<Show atom={a} />);
  hooks.hydrate(next.store, await textOf({ a: "sent" }));
  hooks.hydrate(next.store, `${text} `, { age: 0 });
  await flush();
  expect([next.text(), runs.length]).toEqual(["[sent]", 1]);
});

test("a clock that has been set back does not make a value fresh", async () => {
  const { a, page } = await adaHasLoaded();
  await page.leaveFor(0);
  vi.setSystemTime(Date.now() - 60 * MINUTE);
  expect((await visit(<Show atom={a} />)).text()).toBe("[A…]");
});
