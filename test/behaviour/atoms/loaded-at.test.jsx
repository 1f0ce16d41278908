import { beforeEach, expect, test, vi } from "vitest";
import {
  atom,
  EffectRuntimeProvider,
  hydrate,
  keepUnchanged,
  latestValue,
  useAtomMutation,
  useAtomValue,
  useLoadedAt,
} from "#hooks";
import { renderToString } from "#ui";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { createApp, createDevice, openTab, pass } from "../offline/device.jsx";
import { elapse, fakeClock, gatedAtom, join, testStore } from "./helpers.jsx";

beforeEach(() => {
  fakeClock();
  vi.setSystemTime(1000);
});

/** A reader whose value, "first", loaded at 1000. Each commit gives a value and its time. */
const reading = async (wrap = (inner) => inner) => {
  const [inner, runs] = gatedAtom();
  const data = wrap(inner);
  const store = testStore();
  const saving = gate();
  let save;
  const useBoth = () => {
    [, save] = useAtomMutation(() => saving.program, {
      optimistic: (update) => update(data, (value) => `${value}!`),
    });
    return `${latestValue(useAtomValue(data))} ${useLoadedAt(data)}`;
  };
  const hook = await mountHook(useBoth, { provider: { store } });
  await runs[0].succeed("first");
  const reload = async (how, value) => {
    await elapse(1000);
    store.refresh(data);
    await flush();
    await runs.at(-1)[how](value);
  };
  return { data, store, hook, reload, save: () => save() };
};

test("changes in the render that shows a new value, and for no failure or update", async () => {
  const { data, store, hook, reload } = await reading();
  await reload("fail", "down");
  store.update(data, () => "edited");
  await reload("succeed", "second");
  store.reset();
  await flush();
  expect([...new Set(hook.commits)]).toEqual([
    "undefined undefined",
    "first 1000",
    "edited 1000",
    "second 3000",
  ]);
  expect(hook.current).toBe("undefined undefined");
});

test("moves for a load that changed nothing", async () => {
  const { hook, reload } = await reading(keepUnchanged);
  await reload("succeed", "first");
  expect(hook.current).toBe("first 2000");
});

test("stays while a patch holds a newer value back", async () => {
  const { hook, reload, save } = await reading();
  save();
  await reload("succeed", "second");
  expect(hook.current).toBe("first! 1000");
});

test("loads nothing, keeps nothing, and follows what others load", async () => {
  const [data, runs] = gatedAtom({ idleTtl: 50 });
  const store = testStore();
  const hook = await mountHook(useLoadedAt, { props: data, provider: { store } });
  expect([hook.current, runs.length]).toEqual([undefined, 0]);
  const reader = await join(store, data);
  await runs[0].succeed("first");
  expect(hook.current).toBe(1000);
  await reader.leave();
  await elapse(50);
  expect([hook.current, runs.length]).toEqual([undefined, 1]);
});

test("counts a sent value's age, and gives a server's HTML no time", async () => {
  const [data] = gatedAtom({ key: "data" });
  const store = testStore();
  const about = { clock: 1, atoms: [{ at: 1, age: 300 }] };
  hydrate(store, JSON.stringify({ version: 1, atoms: [{ key: "data", value: "sent" }], about }));
  const Time = () => <p>{`${useLoadedAt(data)}`}</p>;
  const page = (
    <EffectRuntimeProvider store={store}>
      <Time />
    </EffectRuntimeProvider>
  );
  expect(renderToString(page)).toBe("<p>undefined</p>");
  expect((await mountHook(useLoadedAt, { props: data, provider: { store } })).current).toBe(700);
});

test("a restored value keeps its time", async () => {
  createDevice();
  const app = createApp();
  const Time = () => <p>{`${useLoadedAt(app.rows())}`}</p>;
  const loadedAt = Date.now();
  const tab = await openTab(app, { children: <Time /> });
  await pass(60_000);
  app.isOffline = true;
  expect((await tab.reload()).container.textContent).toBe(`${loadedAt}`);
});

test("takes null, and refuses an atom that does not load", async () => {
  const hook = await mountHook(useLoadedAt, { props: null });
  expect(hook.commits[0]).toBe(undefined);
  await hook.setProps(atom(1));
  expect(hook.caught[0].message).toContain("needs an atom that loads");
});
