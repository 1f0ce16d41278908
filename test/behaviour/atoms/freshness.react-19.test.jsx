// An atom keeps track of its inputs and of its age.
import { describe, expect, test, vi } from "vitest";
import { atom, effectAtom, success } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush, gate } from "../../support/harness.jsx";
import { fakeClock, join, loaded, testStore } from "./helpers.jsx";

test("a set during a refresh keeps an input that the program reads late", async () => {
  const [org, filter] = [atom("acme"), atom("open")];
  const requests = [];
  const list = effectAtom((get) =>
    Fx.gen(function* () {
      const name = get(org);
      requests.push(gate());
      yield* requests.at(-1).program;
      return `${name} ${get(filter)}`;
    }),
  );
  const store = testStore();
  await join(store, list);
  await requests[0].succeed();
  store.refresh(list);
  await flush();
  store.set(list, "edited");
  store.set(filter, "closed");
  await flush();
  expect(requests).toHaveLength(3);
  await requests[2].succeed();
  expect(store.get(list)).toEqual(success("acme closed"));
});

describe.each([
  ["invalidate", (store) => store.invalidate("version")],
  ["refresh", (store, input) => store.refresh(input)],
])("%s of an input that nobody reads", (_how, outdate) => {
  test.each([1, 2])("reaches the next prefetch of a dependent %i away", async (distance) => {
    const fresh = { staleTime: Infinity };
    let version = 0;
    const input = cachedAtom(() => Fx.sync(() => version), { ...fresh, tags: ["version"] });
    const after = (before) => effectAtom((get) => get.result(before), fresh);
    const dependent = distance === 1 ? after(input) : after(after(input));
    const store = testStore();
    for (; version < 3; version++) {
      outdate(store, input);
      expect(await store.prefetch(dependent)).toEqual(success(version));
      await flush();
    }
  });
});

test("with no staleTime, a returning reader refreshes though the clock was set back", async () => {
  fakeClock();
  const { data, runs, store, reader } = await loaded();
  await reader.leave();
  vi.setSystemTime(Date.now() - 3_600_000);
  await join(store, data);
  expect(runs).toHaveLength(2);
});
