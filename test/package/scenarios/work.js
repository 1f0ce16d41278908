// Work is counted as V8's coverage counts it: each call and each turn of a loop in the library.
// That is the same on every run, where time is not. What a built-in does in one call counts once.
import { Session } from "node:inspector/promises";
import { ENTRIES, settle } from "./page.js";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { createStore } = await import(ENTRIES.react);
const { GROWTH_CASES } = await import("../../support/growth-cases.js");
const { CALL_CASES } = await import("./calls.js");

const stepsSinceLastAsked = async () =>
  (await session.post("Profiler.takePreciseCoverage")).result
    .filter(({ url }) => url.includes("/dist/react/"))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((steps, { count }) => steps + count, 0);

export const stepsFor = async (name, sizes) => {
  const counted = [];
  for (const size of sizes) {
    const store = createStore();
    await stepsSinceLastAsked();
    const result = await (GROWTH_CASES[name] ?? CALL_CASES[name])(store, size);
    await store.dispose();
    await settle();
    counted.push({ result, steps: await stepsSinceLastAsked() });
  }
  return counted;
};
