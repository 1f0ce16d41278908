import * as Context from "effect/Context";
import { expect, test } from "vitest";
import { EffectRuntimeProvider, hydrate, useAtomValue, useIsLoading } from "#hooks";
import { makeTag } from "#programs";
import { renderToString } from "#ui";
import { flush, mountHook, setup } from "../../support/harness.jsx";
import { gatedAtom, join, mountPage, testStore } from "./helpers.jsx";
import { page, twoPages } from "./infinite-helpers.jsx";
import { socketAtom } from "./stream-helpers.jsx";
import { shows, suspended } from "./suspense-helpers.jsx";

const watch = async (store, tag) => {
  const hook = await mountHook(useIsLoading, { props: tag, provider: { store } });
  // StrictMode records the first commit twice.
  if (setup.strict) hook.commits.shift();
  return hook;
};

const Bar = () => <i>{useIsLoading() ? "busy " : "still "}</i>;

test("it follows this store's atoms, or those with a tag, and renders only for a change", async () => {
  const [[a, runsOfA], [b, runsOfB]] = [gatedAtom({ tags: ["a"] }), gatedAtom()];
  const store = testStore();
  await join(store, a);
  const hooks = [await watch(store), await watch(store, "a"), await watch(testStore())];
  await join(store, b);
  await runsOfA[0].succeed(1);
  expect(hooks.map(({ current }) => current)).toEqual([true, false, false]);
  await runsOfB[0].fail("down");
  store.invalidate("a");
  await flush();
  expect(hooks.map(({ commits }) => commits)).toEqual([
    [true, false, true],
    [true, false, true],
    [false],
  ]);
  await hooks[1].setProps("b");
  expect(hooks[1].current).toBe(false);
});

const payload = JSON.stringify({ version: 1, atoms: [{ key: "data", value: 1 }] });

test.each([
  ["a defect", ({ runs }) => runs[0].die("broken")],
  ["the last reader's leaving", ({ reader }) => reader.leave()],
  ["a write", ({ store, data }) => store.set(data, 1)],
  ["a payload", ({ store }) => hydrate(store, payload)],
  ["dispose", ({ store }) => store.dispose()],
])("%s ends it", async (_how, end) => {
  const [data, runs] = gatedAtom({ key: "data" });
  const store = testStore();
  const hook = await watch(store);
  await end({ store, data, runs, reader: await join(store, data) });
  await flush();
  expect(hook.commits).toEqual([false, true, false]);
});

test("a list's next page counts, and a stream only until its first value", async () => {
  const store = testStore();
  const { list, requests } = await twoPages({ provider: { store } });
  const hook = await watch(store);
  await list.loadMore();
  await requests[0].succeed(page("c"));
  const [live, sockets] = socketAtom();
  await join(store, live);
  await sockets[0].send(1);
  expect(hook.commits).toEqual([false, true, false, true, false]);
});

test("it sees a load that a suspended render has started", async () => {
  const [data, runs] = gatedAtom();
  const shown = await mountPage(<Bar key="bar" />);
  await shown.show([<Bar key="bar" />, <div key="data">{suspended(data)}</div>]);
  expect(shown.text()).toBe("busy loading");
  await runs[0].succeed("data");
  await shows(shown, "still data");
});

test("the last user's loads do not count for the next", async () => {
  const User = makeTag("loading/User");
  const [data] = gatedAtom({ keepAlive: true });
  const useBoth = (shown) => [useAtomValue(shown), useIsLoading()][1];
  const provider = { services: Context.make(User, "A") };
  const hook = await mountHook(useBoth, { props: data, provider });
  await hook.setProps(null);
  expect(hook.current).toBe(true);
  await hook.setProvider({ services: Context.make(User, "B") });
  expect(hook.current).toBe(false);
});

test("a server says no, as hydration will", () => {
  const store = testStore();
  store.prefetch(gatedAtom()[0]);
  const html = renderToString(
    <EffectRuntimeProvider store={store}>
      <Bar />
    </EffectRuntimeProvider>,
  );
  expect(html).toBe("<i>still </i>");
});

test("one tag that is given without a list is found, as it is by invalidate", async () => {
  const store = testStore();
  await join(store, gatedAtom({ tags: "issues" })[0]);
  expect((await watch(store, "issues")).commits.at(-1)).toBe(true);
});
