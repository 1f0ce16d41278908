import { describe, expect, test, vi } from "vitest";
import { atom, effectAtom, failure, idle, pending, success } from "#hooks";
import { Fx } from "#programs";
import { flush, gate } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import { gatedAtom, join, mountReader, pendingAfter, testStore } from "./helpers.jsx";

describe("derived atoms", () => {
  test("are computed only when read, and once for each change", () => {
    const count = atom(1);
    const read = vi.fn((get) => [get(count)]);
    const boxed = atom(read);
    const store = testStore();
    store.set(count, 2);
    expect(read).not.toHaveBeenCalled();
    const first = store.get(boxed);
    store.set(atom(0), 1);
    expect(store.get(boxed)).toBe(first);
    expect([first, read.mock.calls.length]).toEqual([[2], 1]);
  });

  test("never see a mix of old and new inputs", async () => {
    const count = atom(1);
    const double = atom((get) => get(count) * 2);
    const seen = [];
    const store = testStore();
    await join(
      store,
      atom((get) => seen.push([get(count), get(double)])),
    );
    store.set(count, 2);
    expect(seen).toEqual([
      [1, 2],
      [2, 4],
    ]);
  });

  test("stop a change where a value comes out equal", async () => {
    const count = atom(1);
    const isOdd = atom((get) => get(count) % 2 === 1);
    const [data, runs] = gatedAtom({}, (get) => get(isOdd));
    const store = testStore();
    await join(store, data);
    store.set(count, 3);
    await flush();
    expect(runs).toMatchObject([{ aborts: 0 }]);
  });

  test("may take up an input whose readers have not heard of the same write yet", async () => {
    const count = atom(0);
    const double = atom((get) => get(count) * 2);
    const picked = atom((get) => get(count) && get(double));
    const both = atom((get) => [get(picked), get(double)]);
    const store = testStore();
    const { heard } = await join(store, both);
    store.set(count, 1);
    expect([heard, store.reported]).toEqual([[[2, 2]], []]);
  });

  test("start and stop an effect atom that they read on a condition", async () => {
    const isOn = atom(false);
    const [data, runs] = gatedAtom();
    const store = testStore();
    await join(
      store,
      atom((get) => get(isOn) && get(data)),
    );
    expect(runs).toEqual([]);
    store.set(isOn, true);
    await flush();
    expect(runs).toMatchObject([{ aborts: 0 }]);
    store.set(isOn, false);
    await flush();
    expect(runs).toMatchObject([{ aborts: 1 }]);
  });

  test("take values from setSelf, and compute again for a reader that returns", async () => {
    const source = { value: 1, listeners: new Set() };
    const followed = atom((get) => {
      source.listeners.add(get.setSelf);
      get.addFinalizer(() => source.listeners.delete(get.setSelf));
      return source.value;
    });
    const hook = await mountReader(followed);
    expect(source.listeners.size).toBe(1);
    for (const listener of source.listeners) listener(2);
    await flush();
    expect(hook.current).toBe(2);
    await hook.setProps(null);
    expect(source.listeners.size).toBe(0);
    source.value = 3;
    await hook.setProps(followed);
    expect([hook.current, source.listeners.size]).toEqual([3, 1]);
  });
});

describe.each([
  ["a derived atom", atom],
  ["an effect atom", (read) => effectAtom((get) => Fx.succeed(read(get)))],
])("the finalizers of %s", (_kind, create) => {
  test("run once, last first, on each new computation and after the last reader", async () => {
    const count = atom(1);
    const log = [];
    const store = testStore();
    const reader = await join(
      store,
      create((get) => {
        const value = get(count);
        for (const name of ["a", "b"]) get.addFinalizer(() => log.push(name + value));
      }),
    );
    store.set(count, 2);
    await flush();
    expect(log).toEqual(["b1", "a1"]);
    await reader.leave();
    expect(log).toEqual(["b1", "a1", "b2", "a2"]);
  });

  test("all run if one throws, and one that is added too late runs at once", async () => {
    const error = new Error("broken");
    const finalizer = vi.fn();
    let addFinalizer;
    const store = testStore();
    const reader = await join(
      store,
      create((get) => {
        ({ addFinalizer } = get);
        addFinalizer(finalizer);
        addFinalizer(throwing(error));
      }),
    );
    await reader.leave();
    expect([finalizer.mock.calls.length, store.reported]).toEqual([1, [error]]);
    addFinalizer(finalizer);
    expect(finalizer).toHaveBeenCalledTimes(2);
  });
});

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
