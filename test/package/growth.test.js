// Cost must grow as the work does. Steps and retained bytes are counted, and never time.
import { expect, test } from "vitest";
import { scenarios } from "./support/scenario.js";

const heap = scenarios("heap");

test.each([
  ["useEffectStream", "react"],
  ["useEffectStream", "preact"],
  ["useEffectState", "react"],
])("10,000 appends in a burst hold one list, with %s on %s", async (hook, ui) => {
  const { length, bytes } = await heap.burst(ui, hook, 10_000);
  expect(length).toBe(10_000);
  // One list takes 80 kB, and all of them 400 MB.
  expect(bytes).toBeLessThan(4_000_000);
});

test.each(["get.result", "get"])("a loop that calls %s keeps nothing of a turn", async (read) => {
  expect(await heap.loop(read)).toBeLessThan(16);
});

test.each(["update", "set", "emit"])(
  "10,000 appends by %s behind a call that hangs hold a few lists",
  async (how) => {
    const { length, bytes } = await heap.appendsBehindHungCall(how, 10_000);
    expect(length).toBeGreaterThanOrEqual(10_000);
    expect(bytes).toBeLessThan(4_000_000);
  },
);

test("10,000 appends during a load that hangs hold a few lists", async () => {
  const { bytes, ...list } = await heap.appendsDuringHungLoad(10_000);
  expect(list).toEqual({ length: 10_000, refreshing: true });
  // Each updater waits to be replayed, which takes about 300 bytes.
  expect(bytes).toBeLessThan(8_000_000);
});

test.each([
  ["query", "idleTtl"],
  ["query", "reset"],
  ["effectAtom", "idleTtl"],
  ["effectAtom", "reset"],
])("the value of one %s is freed after %s", async (kind, how) => {
  expect(await heap.isValueHeld(kind, how)).toEqual({ before: true, after: false });
});

test.each(["tags", "payloadKeys", "storageMembers", "calls"])(
  "10,000 %s that are no longer in use leave nothing behind",
  async (what) => {
    // A key that stayed in a map would take more. What is left is the room of emptied tables.
    expect(await heap.leftBy(what, 10_000)).toBeLessThan(32);
  },
);

test.each([
  ["all of get.result", "all"],
  ["a concurrent all of get.result", "concurrentAll"],
  ["a chain of effect atoms", "chain"],
  ["a chain of derived atoms", "derivedChain"],
  ["invalidating each tag", "tags"],
  ["reading a sum after unrelated writes", "unrelatedWrites"],
  ["invalidating each member's tag", "queryTags"],
  ["invalidating a tag that all members have", "sharedTag"],
  ["refreshing each member", "members"],
  ["the readers of one member", "readers"],
  ["updating each member of a payload", "updates"],
  ["calls that each patch and reload their own row", "parallelRows"],
  ["the same in a queue", "queuedRows"],
  ["a queue of calls that patch one row", "queuedOnOneRow"],
  ["calls behind one that hangs", "behindHungCall"],
  ["updates behind a call that hangs", "updatesBehindHungCall"],
])("ten times as many take about ten times the steps: %s", async (_what, name) => {
  const [small, large] = await scenarios("work").stepsFor(name, [100, 1000]);
  expect([small.result, large.result]).toEqual([100, 1000]);
  expect(small.steps).toBeGreaterThan(100);
  expect(large.steps / small.steps).toBeLessThan(15);
});
