import { beforeEach, expect, test, vi } from "vitest";
import { createStore, effectAtom, failure, idle, query } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { consoleLog, flush } from "../../support/harness.jsx";
import { testStore } from "./helpers.jsx";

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
