// Runs the apps written for react-effect-hooks. test/install/types.test.js compiles them.
import * as Effect from "effect/Effect";
import * as Logger from "effect/Logger";
import * as ManagedRuntime from "effect/ManagedRuntime";
import * as Runtime from "effect/Runtime";
import { expect, test } from "vitest";
import {
  atomFamily,
  effectAtom,
  success,
  useAtomMount,
  useAtomValue,
  useEffectRuntime,
} from "#hooks";
import { fireEvent } from "#ui";
import { BasketApp } from "../install/apps/migrated/basket.tsx";
import { StockApp, Warehouse } from "../install/apps/migrated/stock.tsx";
import { flush, gate, mount, mountHook, resource } from "../support/harness.jsx";

const openBasket = async (shop) => {
  const lines = [];
  const logger = Logger.make(({ message }) => lines.push(...message));
  const runtime = await ManagedRuntime.make(Logger.replace(Logger.defaultLogger, logger)).runtime();
  const view = mount(<BasketApp runtime={runtime} shop={shop} />);
  await flush();
  return {
    lines,
    summary: () => view.container.querySelector("p").textContent,
    notice: () => view.container.querySelector("output").textContent,
    click: (name) => {
      fireEvent.click(view.getByText(name));
      return flush();
    },
  };
};

test("the reducer, state, transition and run hooks work on the app's runtime", async () => {
  const price = gate();
  const basket = await openBasket({ price: price.program });
  await basket.click("Remove");
  expect(basket.notice()).toBe("empty");
  await basket.click("Add");
  await basket.click("Price");
  await basket.click("Clear");
  expect(basket.notice()).toBe("clearing");
  await price.succeed(25);
  expect([basket.summary(), basket.notice()]).toEqual(["1 at 25, 10 likes, not ordered", ""]);
  expect(basket.lines).toEqual(["count 0", "count 1"]);
});

test("an action takes a click, and shows its own error or its previous state", async () => {
  const first = gate();
  const answers = [first.program, Effect.succeed("order 7")];
  const basket = await openBasket({ order: Effect.suspend(() => answers.shift()) });
  await basket.click("Order");
  expect(basket.summary()).toMatch(/ordering$/);
  await first.fail(new Error("card declined"));
  expect(basket.summary()).toMatch(/, card declined$/);
  await basket.click("Order");
  expect(basket.summary()).toMatch(/order 7$/);
  await basket.click("Order");
  expect(basket.summary()).toMatch(/already ordered$/);
});

test("an optimistic like takes the server's total", async () => {
  const like = gate();
  const basket = await openBasket({ like: like.program });
  await basket.click("Like");
  expect(basket.summary()).toContain("11 likes");
  await like.succeed(15);
  expect(basket.summary()).toContain("15 likes");
});

test("streams load into state, from a hook and from the runtime itself", async () => {
  const first = gate();
  const answers = [first.program, Effect.succeed(2)];
  const count = Effect.suspend(() => answers.shift());
  const runtime = Runtime.provideService(Runtime.defaultRuntime, Warehouse, { count });
  const view = mount(<StockApp runtime={runtime} />);
  await flush();
  expect(view.container.textContent).toBe("pending");
  await first.succeed(3);
  fireEvent.click(view.getByText("3 in stock"));
  await flush();
  expect(view.container.textContent).toBe("2 in stock");
});

test("unlike there, `runtime` is undefined when the provider was given none", async () => {
  expect((await mountHook(() => useEffectRuntime())).current.runtime).toBeUndefined();
});

test("in place of useRunEffectWithCache, a family loads each key once", async () => {
  const loads = [];
  const load = (id) => Effect.sync(() => loads.push(id) && `name ${id}`);
  const nameAtom = atomFamily((id) => effectAtom(() => load(id), { staleTime: Infinity }));
  const hook = await mountHook((id) => useAtomValue(nameAtom(id)), { props: "a" });
  await hook.setProps("b");
  await hook.setProps("a");
  expect([hook.current, loads]).toEqual([success("name a"), ["a", "b"]]);
});

test("in place of useRunEffectDedupe, those who mount an atom share one run", async () => {
  const log = [];
  const presence = atomFamily((room) =>
    effectAtom(() => Effect.andThen(resource(log, room), Effect.never)),
  );
  const useRooms = ([first, second]) => [
    useAtomMount(presence(first)),
    useAtomMount(presence(second)),
  ];
  const hook = await mountHook(useRooms, { props: ["a", "a"] });
  await hook.setProps(["a", "b"]);
  expect(log).toEqual(["open a", "open b"]);
  await hook.remove();
  expect(log.slice(2).sort()).toEqual(["close a", "close b"]);
});
