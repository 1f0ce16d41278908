// The cookie that `useMarkCookie` keeps, and what a server's store does with it.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  dehydrate,
  hydrate,
  MARK_COOKIE,
  useAtomMutation,
  useAtomStore,
  useMarkCookie,
} from "#hooks";
import { renderToString } from "#ui";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { markInCookie, request, setMarkCookie, textOf, within } from "./payloads.jsx";

// Files share one document, so another may have left its marks.
beforeEach(() => setMarkCookie(undefined));
afterEach(() => setMarkCookie(undefined));

const openPage = (provider) => mountHook(() => [useMarkCookie(), useAtomStore()][1], { provider });
const idsInCookie = () => markInCookie().match(/\w+(?=-)/g);
const countInCookie = () => Number(markInCookie().match(/-(\d+)/)[1]);

test("it is a session cookie for the whole site, written once for a burst, and names no user", async () => {
  const page = await openPage({ user: "Ada Lovelace" });
  const write = vi.spyOn(document, "cookie", "set");
  for (let change = 0; change < 100; change++) page.current.invalidate("tag");
  await flush();
  expect(write.mock.calls).toEqual([
    [expect.stringMatching(`^${MARK_COOKIE}=[a-z0-9]+-\\d+;path=/;samesite=lax$`)],
  ]);
});

test("it is not written for a plain atom", async () => {
  const page = await openPage();
  const before = markInCookie();
  page.current.set(atom("", { key: "draft" }), "typing");
  await flush();
  expect(markInCookie()).toBe(before);
});

test("it has a later mark by the time that an awaited call returns", async () => {
  const save = gate();
  const hook = await mountHook(() => {
    useMarkCookie();
    return useAtomMutation(() => save.program, { invalidates: ["tag"] })[1];
  });
  const before = countInCookie();
  const after = hook.current().then(countInCookie);
  await save.succeed();
  expect(await after).toBeGreaterThan(before);
});

test("it holds the last four pages, and a page that changes comes back", async () => {
  const [pages, ids] = [[], []];
  for (let count = 0; count < 5; count++) {
    pages.push(await openPage());
    ids.unshift(idsInCookie()[0]);
  }
  expect(idsInCookie()).toEqual(ids.slice(0, 4));
  for (const page of [pages[3], pages[0]]) page.current.invalidate("tag");
  await flush();
  expect(idsInCookie()).toEqual([ids[4], ids[1], ids[0], ids[2]]);
});

test("a page that others have pushed out comes back when its window gets the focus", async () => {
  await openPage();
  const [id] = idsInCookie();
  setMarkCookie("a-1.b-1.c-1.d-1");
  window.dispatchEvent(new Event("focus"));
  await flush();
  expect(idsInCookie()).toEqual([id, "a", "b", "c"]);
});

test("a cookie that something else has spoilt is mended", async () => {
  setMarkCookie(`%7B${"x".repeat(500)}%7D`);
  await openPage();
  expect(JSON.parse(await request(() => {}, { mark: markInCookie() })).mark).toMatch(/^\w+-\d+$/);
});

test("nothing is written on a server, or after the hook has gone", async () => {
  const Page = () => useMarkCookie() ?? null;
  renderToString(within({}, <Page />));
  await flush();
  expect(markInCookie()).toBeUndefined();

  const page = await openPage();
  await page.remove();
  const last = markInCookie();
  page.current.invalidate("tag");
  window.dispatchEvent(new Event("focus"));
  await flush();
  expect(markInCookie()).toBe(last);
});

test.each([
  undefined,
  null,
  "",
  "nonsense",
  "</script>-1",
  "a-1; session=secret",
  "a-1.b-1.c-1.d-1.e-1",
  `a-${"1".repeat(5000)}`,
])("a store echoes nothing for the mark %#", (mark) => {
  expect(dehydrate(createStore({ mark }))).toBe('{"version":1,"atoms":[]}');
});

test("a mark that is not a string is an error in development, and is otherwise ignored", () => {
  const mark = { name: MARK_COOKIE, value: "a-1" };
  expect(() => createStore({ mark })).toThrow(/must be a string. Pass the cookie's value/);
  vi.stubEnv("NODE_ENV", "production");
  expect(dehydrate(createStore({ mark }))).toBe('{"version":1,"atoms":[]}');
});

test("a store that has been given a text echoes no mark", async () => {
  const store = createStore({ mark: "a-1" });
  expect(JSON.parse(dehydrate(store)).mark).toBe("a-1");
  hydrate(store, await textOf({ data: "from a cache" }));
  expect(JSON.parse(dehydrate(store))).not.toHaveProperty("mark");
  await store.dispose();
});
