import { describe, expect, test, vi } from "vitest";
import { atom, effectAtom, failure, idle, pending, success } from "#hooks";
import { Fx } from "#programs";
import { flush, gate } from "../../support/harness.jsx";
import { gatedAtom, join, mountReader, pendingAfter, testStore } from "./helpers.jsx";

describe("effect atoms", () => {
  test("a changed input gives pending with previous at once, and one run for many writes", async () => {
    const id = atom(1);
    const [data, runs] = gatedAtom({}, (get) => get(id));
    const store = testStore();
    await join(store, data);
    await runs[0].succeed("one");
    store.set(id, 2);
    expect(store.get(data)).toEqual(pendingAfter("one"));
    store.set(id, 3);
    await flush();
    expect(runs.map(({ args }) => args)).toEqual([1, 3]);
  });

  test.each([null, undefined, false])(
    "returning %s gives idle until an input changes",
    async (skip) => {
      const id = atom(0);
      const hook = await mountReader(effectAtom((get) => (get(id) ? Fx.succeed(get(id)) : skip)));
      expect(hook.current).toEqual(idle());
      hook.store.set(id, 1);
      await flush();
      expect(hook.current).toEqual(success(1));
    },
  );

  test("an input that is read late is tracked, and stays loaded across a new run", async () => {
    const [input, runs] = gatedAtom();
    const factor = atom(2);
    let delay = gate();
    const data = effectAtom((get) =>
      Fx.flatMap(delay.program, () => Fx.map(get.result(input), (value) => value * get(factor))),
    );
    const store = testStore();
    await join(store, data);
    await delay.succeed();
    await runs[0].succeed(10);
    delay = gate();
    store.set(factor, 3);
    await flush();
    await delay.succeed();
    expect([store.get(data), runs.length]).toEqual([success(30), 1]);
  });
});

describe("get.result", () => {
  const awaiting = async () => {
    const [input, runs] = gatedAtom();
    const build = vi.fn((get) => Fx.map(get.result(input), (value) => value * 2));
    const data = effectAtom(build);
    const store = testStore();
    return { input, runs, build, data, store, reader: await join(store, data) };
  };

  test("waits for the value, and runs again only for a new one", async () => {
    const { input, runs, build, data, store } = await awaiting();
    expect(store.get(data)).toEqual(pending());
    await runs[0].succeed(1);
    store.refresh(input);
    await flush();
    await runs[1].succeed(1);
    expect([store.get(data), build.mock.calls.length]).toEqual([success(2), 1]);
    store.refresh(input);
    await flush();
    await runs[2].succeed(5);
    expect([store.get(data), build.mock.calls.length]).toEqual([success(10), 2]);
  });

  test("fails as its input does, and a refresh retries that input", async () => {
    const { runs, data, store } = await awaiting();
    await runs[0].fail("no");
    expect([store.get(data), store.reported]).toEqual([failure("no"), []]);
    store.refresh(data);
    await flush();
    await runs[1].succeed(1);
    store.refresh(data);
    await flush();
    expect([store.get(data), runs.length]).toEqual([success(2), 2]);
  });

  test("lets go of its input when the reader leaves", async () => {
    const { runs, reader } = await awaiting();
    await reader.leave();
    expect(runs).toMatchObject([{ aborts: 1 }]);
  });

  test("waits while its input is idle", async () => {
    const id = atom(0);
    const input = effectAtom((get) => get(id) > 0 && Fx.succeed(get(id)));
    const hook = await mountReader(effectAtom((get) => get.result(input)));
    expect(hook.current).toEqual(pending());
    hook.store.set(id, 1);
    await flush();
    expect(hook.current).toEqual(success(1));
  });
});

test.each([
  [
    "takes rest arguments",
    (read) =>
      (...args) =>
        read(...args),
  ],
  [
    "reads it late",
    (read) => (get) =>
      Fx.flatMap(
        Fx.promise(async () => {}),
        () => read(get),
      ),
  ],
])("an atom that is set before its first run follows its input, if it %s", async (_, wrap) => {
  const id = atom(1);
  const row = effectAtom(
    wrap((get) => Fx.succeed(`row ${get(id)}`)),
    { staleTime: Infinity },
  );
  const store = testStore();
  store.set(row, "set");
  await join(store, row);
  expect(store.get(row).value).toBe("set");
  store.set(id, 2);
  await flush();
  expect(store.get(row).value).toBe("row 2");
});
