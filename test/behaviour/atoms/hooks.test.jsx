import { expect, test } from "vitest";
import {
  atom,
  atomFamily,
  success,
  useAtom,
  useAtomMount,
  useAtomRefresh,
  useAtomSet,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { useLayoutEffect } from "#ui";
import { flush, mountHook } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import { gatedAtom, mountPage, mountReader, refreshing } from "./helpers.jsx";

test("null starts nothing and gives undefined", async () => {
  const [data, runs] = gatedAtom();
  const hook = await mountHook(
    (shown) => [useAtomValue(shown, (state) => state._tag), useAtomMount(shown)][0],
    { props: null },
  );
  expect([hook.current, runs]).toEqual([undefined, []]);
  await hook.setProps(data);
  expect(hook.current).toBe("pending");
  await hook.setProps(null);
  expect([hook.current, runs]).toMatchObject([undefined, [{ aborts: 1 }]]);
});

test("a selector renders only when its part changes", async () => {
  const point = atom({ x: 1, y: 1 });
  const hook = await mountHook(() => [useAtomValue(point, ({ x }) => x), useAtomSet(point)]);
  const [, set] = hook.current;
  hook.commits.length = 0;
  set({ x: 1, y: 2 });
  await flush();
  expect(hook.commits).toEqual([]);
  set({ x: 2, y: 2 });
  await flush();
  expect(hook.commits).toEqual([[2, set]]);
});

test("an inline selector may make objects and use the latest props", async () => {
  const point = atom({ x: 1, y: 2 });
  const hook = await mountHook((axis) => useAtomValue(point, (value) => [value[axis]]), {
    props: "x",
  });
  await hook.setProps("y");
  expect(hook.current).toEqual([2]);
  expect(hook.commits.length).toBeLessThan(5);
});

test("a selector that starts to throw reaches the boundary, and not the writer", async () => {
  const error = new Error("broken");
  const count = atom(0);
  const hook = await mountHook(() => [
    useAtomSet(count),
    useAtomValue(count, (n) => n && throwing(error)()),
  ]);
  hook.current[0](1);
  await flush();
  expect(hook.caught).toEqual([error]);
});

test("functions keep their identity, and act on the latest atom", async () => {
  const count = atomFamily(() => atom(0));
  const hook = await mountHook(
    (id) => [
      useAtom(count(id))[1],
      useAtomSet(count(id)),
      useAtomRefresh(count(id)),
      useAtomStore(),
    ],
    { props: "a" },
  );
  const first = hook.current;
  const [set, , , store] = first;
  set(1);
  await hook.setProps("b");
  set(2);
  await flush();
  for (const [index, made] of first.entries()) expect(hook.current[index]).toBe(made);
  expect([store.get(count("a")), store.get(count("b"))]).toEqual([1, 2]);
});

test("useAtomSet and useAtomRefresh start nothing, and useAtomMount renders nothing", async () => {
  const [data, runs] = gatedAtom();
  const hook = await mountHook(
    (mounted) => [useAtomRefresh(data), useAtomSet(data), useAtomMount(mounted)],
    { props: null },
  );
  hook.current[0]();
  await flush();
  expect(runs).toEqual([]);
  await hook.setProps(data);
  hook.commits.length = 0;
  await runs[0].succeed(1);
  hook.current[0]();
  await flush();
  expect([hook.commits, runs.length]).toEqual([[], 2]);
});

test("no render pairs a new key with the old key's value", async () => {
  const name = atomFamily((id) => atom(`name of ${id}`));
  const hook = await mountHook((id) => [id, useAtomValue(name(id))], { props: 1 });
  await hook.setProps(2);
  for (const [id, shown] of hook.commits) expect(shown).toBe(`name of ${id}`);
});

test("a write between render and subscription is not missed", async () => {
  const count = atom(0);
  const hook = await mountHook(() => {
    const set = useAtomSet(count);
    useLayoutEffect(() => set(1), [set]);
    return useAtomValue(count);
  });
  expect(hook.current).toBe(1);
});

test("a reader that replaces another in one commit interrupts nothing", async () => {
  const [data, runs] = gatedAtom();
  const Reader = () => useAtomValue(data)._tag;
  const page = await mountPage(<Reader key="first" />);
  await page.show(<Reader key="second" />);
  expect(runs).toMatchObject([{ starts: 1, aborts: 0 }]);
});

test("a returning reader's first render has the cached value", async () => {
  const [data, runs] = gatedAtom();
  const hook = await mountReader(data);
  await runs[0].succeed(1);
  await hook.setProps(null);
  hook.commits.length = 0;
  await hook.setProps(data);
  expect([hook.commits[0], hook.current, runs.length]).toEqual([success(1), refreshing(1), 2]);
});

test("a hook and a prefetch share one run, which outlives the hook", async () => {
  const [data, runs] = gatedAtom();
  const hook = await mountReader(data);
  const prefetched = hook.store.prefetch(data);
  await hook.remove();
  await runs[0].succeed(1);
  expect([await prefetched, runs.length]).toEqual([success(1), 1]);
});
