// A value that a server sends to an atom which has failed.
import { describe, expect, test } from "vitest";
import { hydrate, refreshOnFocus, streamAtom, success } from "#hooks";
import { flush, gate } from "../../support/harness.jsx";
import { gatedAtom, join, refreshing, testStore } from "./helpers.jsx";
import { textOf } from "./payloads.jsx";
import { gatedQuery, textWith } from "./shop.jsx";

const send = (value) => textWith(["item"], value);

const focus = () => {
  window.dispatchEvent(new Event("focus"));
  return flush();
};

describe.each([
  ["is on screen", false],
  ["has lost its reader", true],
])("a query that %s", (_where, hasLeft) => {
  const failAfter = async (value, reload = focus) => {
    const [inner, loads] = gatedQuery("item", { tags: ["tag"] });
    const [item, store] = [refreshOnFocus(inner)(), testStore()];
    const reader = await join(store, item);
    if (value) {
      await loads[0].succeed(value);
      await reload(store);
    }
    await loads.at(-1).fail("down");
    if (hasLeft) await reader.leave();
    loads.length = 0;
    return async (sent) => {
      hydrate(store, await send(sent));
      await join(store, item);
      return [store.get(item), loads.length];
    };
  };

  test.each([undefined, "same"])("with the value %s is cleared of its failure", async (value) => {
    const receive = await failAfter(value);
    expect(await receive("same")).toEqual([success("same"), 0]);
  });

  test("is cleared of it, and loads, once the page has changed something", async () => {
    const receive = await failAfter("same", (store) => [store.invalidate("tag"), flush()][1]);
    expect(await receive("same")).toEqual([refreshing("same"), 1]);
  });

  test("keeps a value that differs, and asks", async () => {
    const receive = await failAfter("loaded");
    expect(await receive("sent")).toEqual([{ _tag: "pending", previous: "loaded" }, 1]);
  });
});

test("an effect atom shows the value and runs again", async () => {
  const [[data, runs], store] = [gatedAtom({ key: "data" }), testStore()];
  await join(store, data);
  await runs[0].fail("down");
  hydrate(store, await textOf({ data: "sent" }));
  await flush();
  expect([store.get(data), runs.length]).toEqual([refreshing("sent"), 2]);
});

test("a stream that failed after an equal value shows it and opens again", async () => {
  const [runs, store] = [[], testStore()];
  const open = (emit) => runs[runs.push(Object.assign(gate(), { emit })) - 1].program;
  const ticker = streamAtom(open, { key: "data" });
  await join(store, ticker);
  runs[0].emit("same");
  await runs[0].fail("down");
  hydrate(store, await textOf({ data: "same" }));
  await flush();
  expect([store.get(ticker), runs.length]).toEqual([refreshing("same"), 2]);
  runs[1].emit("live");
  expect(store.get(ticker)).toEqual(success("live"));
});
