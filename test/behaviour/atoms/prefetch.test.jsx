import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, createStore, effectAtom, failure, hydrate, idle, query, success } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { consoleLog, flush } from "../../support/harness.jsx";
import { gatedAtom, join, loaded, pendingAfter, refreshing, testStore } from "./helpers.jsx";
import { textOf } from "./payloads.jsx";

beforeEach(() => void vi.stubGlobal("window", undefined));

test.each([
  ["at once", () => cachedAtom(() => null)],
  ["through another", () => waitingFor(cachedAtom(() => null))],
])("on a server, an atom that waits for one that is skipped %s is idle", async (_, skipped) => {
  const store = testStore();
  expect([await store.prefetch(waitingFor(skipped())), store.reported]).toEqual([idle(), []]);
});

const waitingFor = (input) => effectAtom((get) => Fx.map(get.result(input), String));

test.each([
  ["query", () => query("issue", () => Fx.fail("down"))("100%s"), '["issue","100%s"]'],
  ["effect atom", () => effectAtom(() => Fx.fail("down"), { key: "inbox" }), '"inbox"'],
])("a server logs the failed prefetch of a %s once, with its key", async (_, define, key) => {
  consoleLog.expected = true;
  const store = createStore();
  expect(await store.prefetch(define())).toEqual(failure("down"));
  await store.dispose();
  await flush();
  expect(consoleLog.calls).toEqual([[expect.any(String), key, "down"]]);
});

test.each([
  ["DYNAMIC_SERVER_USAGE", 0],
  ["HANGING_PROMISE_REJECTION", 0],
  ["NEXT_REDIRECT;replace;/;307;", 1],
])("a server reports Next.js's signal %s %i times", async (digest, count) => {
  const store = testStore();
  await store.prefetch(query("issue", () => Fx.die(Object.assign(new Error(), { digest })))());
  expect(store.reported).toHaveLength(count);
});

describe("with acceptStale, in a browser", () => {
  beforeEach(() => void vi.unstubAllGlobals());
  const acceptStale = { acceptStale: true };

  test("it waits for a first value, or a failure", async () => {
    const [[data, runs], store] = [gatedAtom(), testStore()];
    const first = store.prefetch(data, acceptStale);
    await flush();
    await runs[0].fail("down");
    const second = store.prefetch(data, acceptStale);
    await flush();
    await runs[1].succeed("first");
    expect([await first, await second]).toEqual([failure("down"), success("first")]);
  });

  test("it gives a stale value at once, and the load goes on with no reader", async () => {
    const { data, runs, store, reader } = await loaded();
    await reader.leave();
    expect(await store.prefetch(data, acceptStale)).toEqual(refreshing("first"));
    await flush();
    await runs[1].succeed("second");
    expect([store.get(data), runs[1].aborts, runs.length]).toEqual([success("second"), 0, 2]);
  });

  test("the load's failure is reported, and the value still serves the next loader", async () => {
    const { data, runs, store, reader } = await loaded();
    await reader.leave();
    await store.prefetch(data, acceptStale);
    await flush();
    await runs[1].fail("down");
    expect(await store.prefetch(data, acceptStale)).toEqual(pendingAfter("first"));
    expect(store.reported).toEqual(["down"]);
  });

  test("a value that arrives while it waits ends the wait", async () => {
    const [[data], store] = [gatedAtom({ key: "data" }), testStore()];
    const text = await textOf({ data: "stored" });
    const state = store.prefetch(data, acceptStale);
    await flush();
    hydrate(store, text, { age: 1000 });
    expect(await state).toMatchObject({ value: "stored" });
  });

  test("a value that was made from other inputs does not count", async () => {
    const [folder, store] = [atom("inbox"), testStore()];
    const [mail, runs] = gatedAtom({}, (get) => get(folder));
    const reader = await join(store, mail);
    await runs[0].succeed("inbox's");
    await reader.leave();
    store.set(folder, "sent");
    const state = store.prefetch(mail, acceptStale);
    await flush();
    await runs[1].succeed("sent's");
    expect(await state).toEqual(success("sent's"));
  });
});
