import { describe, expect, test, vi } from "vitest";
import { effectAtom, failure, idle, pending, success, useAtomValue, useEffectResult } from "#hooks";
import { service } from "#programs";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { gatedAtom, join, mountReader, testStore } from "./helpers.jsx";
import { as, User, userName } from "./services.js";

describe("createStore", () => {
  test("is the provider's store, and keeps its values for the next provider", async () => {
    const store = testStore();
    const [data, runs] = gatedAtom({ staleTime: Infinity });
    const first = await mountReader(data, { store });
    await runs[0].succeed(0);
    first.store.set(data, 1);
    expect(store.get(data)).toEqual(success(1));
    await first.unmount();
    const second = await mountReader(data, { store });
    expect([second.commits[0], runs.length]).toEqual([success(1), 1]);
  });

  test("its own services serve its atoms, and the provider's serve the hooks", async () => {
    const store = testStore({ services: as("store") });
    const name = userName({ staleTime: Infinity });
    expect(await store.prefetch(name)).toEqual(success("store"));
    const hook = await mountHook(
      () => [useAtomValue(name), useEffectResult(() => service(User), [])[0]],
      { provider: { services: as("one"), store } },
    );
    await hook.setProvider({ services: as("two"), store });
    expect(hook.current).toEqual([success("store"), success("two")]);
  });

  test("get starts no program, and prefetch loads only what is not fresh", async () => {
    const [data, runs] = gatedAtom({ staleTime: Infinity });
    const { get, prefetch, reported } = testStore();
    expect(get(data)).toEqual(pending());
    await flush();
    expect(runs).toEqual([]);
    const failed = prefetch(data);
    await flush();
    await runs[0].fail("no");
    expect([await failed, reported]).toEqual([failure("no"), ["no"]]);
    const both = Promise.all([prefetch(data), prefetch(data)]);
    await flush();
    await runs[1].succeed(1);
    expect([...(await both), await prefetch(data)]).toEqual([success(1), success(1), success(1)]);
    expect(runs).toHaveLength(2);
  });

  test("dispose interrupts, settles each prefetch and waits for finalizers", async () => {
    const log = [];
    const closing = gate();
    const store = testStore();
    const prefetched = store.prefetch(
      effectAtom(() => inOrder(resource(log, "slow", closing.program), gate().program)),
    );
    await store.prefetch(effectAtom(() => resource(log, "kept"), { keepAlive: true }));
    const disposed = store.dispose().then(() => log.push("disposed"));
    expect(await prefetched).toEqual(idle());
    await flush();
    await closing.succeed();
    await disposed;
    expect(log.slice(2)).toEqual(["close kept", "close slow", "disposed"]);
  });

  test("dispose leaves nothing running for a subscriber that has stayed", async () => {
    const finalizer = vi.fn();
    const [input] = gatedAtom();
    const [data, runs] = gatedAtom({}, (get) => [get(input), get.addFinalizer(finalizer)]);
    const store = testStore();
    await join(store, data);
    await store.dispose();
    await flush();
    expect(runs).toMatchObject([{ aborts: 1 }]);
    expect([store.get(data), finalizer.mock.calls.length]).toEqual([idle(), 1]);
  });
});

test.each([
  ["before any provider", false],
  ["between two providers", true],
])("what keepAlive began %s stops when another user's provider mounts", async (_, hasHadOne) => {
  const log = [];
  const store = testStore({ user: null });
  if (hasHadOne) await (await mountReader(null, { store })).unmount();
  await store.prefetch(effectAtom(() => resource(log, "socket"), { keepAlive: true }));
  await flush();
  expect(log).not.toContain("close socket");
  await mountReader(null, { store, user: "Ada" });
  expect(log).toContain("close socket");
});
