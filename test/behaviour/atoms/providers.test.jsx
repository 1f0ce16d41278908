import * as Context from "effect/Context";
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  EffectRuntimeProvider,
  effectAtom,
  failure,
  idle,
  pending,
  success,
  useAtom,
  useAtomValue,
  useEffectResult,
} from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { removePlacedAfterEach, show, textOf } from "../widget-helpers.js";
import { gatedAtom, join, mountPage, mountReader, testStore } from "./helpers.jsx";

removePlacedAfterEach();

const User = makeTag("atoms/User");
const as = (name) => Context.make(User, name);
const scopedAs = (log, name) => Fx.as(resource(log, name), as(name));
const userName = (options) => effectAtom(() => Fx.map(service(User), String), options);

describe.each([
  ["a provider's own store", () => undefined],
  ["a store that borrows its provider's services", testStore],
])("%s", (_which, makeStore) => {
  test("waits for the services, and shares one build of them with the hooks", async () => {
    const log = [];
    const building = gate();
    const services = inOrder(building.program, scopedAs(log, "one"));
    const name = userName();
    const hook = await mountHook(
      () => [useAtomValue(name), useEffectResult(() => service(User), [])[0]],
      { provider: { services, store: makeStore() } },
    );
    expect(hook.current).toEqual([pending(), pending()]);
    await building.succeed();
    expect(hook.current).toEqual([success("one"), success("one")]);
    await hook.unmount();
    expect(log).toEqual(["open one", "close one"]);
  });

  test("stops a keepAlive atom with the provider, before the services go", async () => {
    const log = [];
    const feed = effectAtom(() => resource(log, "feed"), { keepAlive: true });
    const hook = await mountReader(feed, { services: scopedAs(log, "one"), store: makeStore() });
    await hook.unmount();
    expect(log).toEqual(["open one", "open feed", "close feed", "close one"]);
  });

  test("after new services, shows nothing of the old, and keeps plain atoms", async () => {
    const log = [];
    const store = makeStore();
    const name = userName({ keepAlive: true });
    const count = atom(0);
    const both = atom((get) => [get(name), get(count)]);
    const hook = await mountReader(both, { services: scopedAs(log, "one"), store });
    hook.store.set(count, 1);
    await flush();
    hook.commits.length = 0;
    await hook.setProvider({ services: scopedAs(log, "two"), store });
    expect(hook.commits[0]).toStrictEqual([pending(), 1]);
    expect(JSON.stringify(hook.commits)).not.toContain("one");
    hook.store.set(count, 2);
    await flush();
    expect(hook.current).toEqual([success("two"), 2]);
    expect(hook.store.get(name)).toEqual(success("two"));
    expect(log.toSorted()).toEqual(["close one", "open one", "open two"]);
  });

  test("restarts nothing for a new onError, and reports to it", async () => {
    const [data, runs] = gatedAtom({ keepAlive: true });
    const provider = { services: as("one"), store: makeStore({ onError: undefined }) };
    const hook = await mountReader(data, provider);
    const onError = vi.fn();
    await hook.setProvider({ ...provider, onError });
    await hook.remove();
    await runs[0].fail("no");
    expect([runs.length, onError.mock.calls]).toEqual([1, [["no"]]]);
  });
});

test("a nested provider has its own values, and its parent's services", async () => {
  const count = atom(0);
  const name = userName();
  const Counter = () => {
    const [value, set] = useAtom(count);
    return (
      <button
        type="button"
        onClick={() => set(value + 1)}
      >{`${useAtomValue(name).value}:${value} `}</button>
    );
  };
  const page = await mountPage(
    <>
      <Counter />
      <EffectRuntimeProvider>
        <Counter />
      </EffectRuntimeProvider>
      <EffectRuntimeProvider services={as("inner")}>
        <Counter />
      </EffectRuntimeProvider>
    </>,
    { services: as("outer") },
  );
  page.container.querySelector("button").click();
  await flush();
  expect(page.text()).toBe("outer:1 outer:0 inner:0 ");
});

test("roots with no provider share the page's store, and each widget has its own", async () => {
  const count = atom(0);
  const Counter = () => {
    const [value, set] = useAtom(count);
    return (
      <button type="button" onClick={() => set(value + 10)}>
        {value}
      </button>
    );
  };
  const roots = [await mountReader(count, false), await mountReader(count, false)];
  const widgets = [await show(Counter), await show(Counter)];
  roots[0].store.set(count, 1);
  widgets[0].shadowRoot.querySelector("button").click();
  await flush();
  expect([...roots.map(({ current }) => current), ...widgets.map(textOf)]).toEqual([
    1,
    1,
    "10",
    "0",
  ]);
});

describe("createStore", () => {
  test("is the provider's store, and keeps its values for the next provider", async () => {
    const store = testStore();
    const [data, runs] = gatedAtom({ staleTime: Infinity });
    const first = await mountReader(data, { store });
    expect(first.store).toBe(store);
    await runs[0].succeed(1);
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
