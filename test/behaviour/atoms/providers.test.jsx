import { describe, expect, test, vi } from "vitest";
import {
  atom,
  EffectRuntimeProvider,
  effectAtom,
  pending,
  success,
  useAtom,
  useAtomValue,
  useEffectResult,
} from "#hooks";
import { service } from "#programs";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { removePlacedAfterEach, show, textOf } from "../widget-helpers.js";
import { gatedAtom, mountPage, mountReader, testStore } from "./helpers.jsx";
import { as, scopedAs, User, userName } from "./services.js";

removePlacedAfterEach();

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

  test.each([
    ["keeps the same user's plain atoms", "Ada", 1],
    ["with no `user` starts plain atoms afresh", undefined, 0],
  ])("after new services, shows nothing of the old, and %s", async (_what, user, kept) => {
    const log = [];
    const store = makeStore();
    const name = userName({ keepAlive: true });
    const count = atom(0);
    const both = atom((get) => [get(name), get(count)]);
    const hook = await mountReader(both, { services: scopedAs(log, "one"), store, user });
    hook.store.set(count, 1);
    await flush();
    hook.commits.length = 0;
    await hook.setProvider({ services: scopedAs(log, "two"), store, user });
    expect(hook.commits[0]).toStrictEqual([pending(), kept]);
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
