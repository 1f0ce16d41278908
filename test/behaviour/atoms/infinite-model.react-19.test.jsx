import fc from "fast-check";
import { expect, test } from "vitest";
import { atom, infiniteAtom, infiniteQuery } from "#hooks";
import { Fx } from "#programs";
import { cleanup } from "#ui";
import { flush, setup } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { mountList } from "./infinite-helpers.jsx";

const STEPS = [
  "more",
  "more",
  "answer",
  "answer",
  "answer",
  "fail",
  "refresh",
  // A query has no inputs.
  setup.named ? "edit" : "input",
  "edit",
  "reset",
];

/** Each page's cursor is its own, so a page that follows any but the one before it shows. */
const play = async (steps) => {
  const filter = atom(0);
  const waiting = [];
  let ids = 0;
  let open = 0;
  const scope = Fx.acquireRelease(
    Fx.sync(() => open++),
    () => Fx.sync(() => open--),
  );
  const reply = Fx.flatMap(scope, () =>
    Fx.promise(() => new Promise((done) => waiting.push(done))),
  );
  const load = (after, input) => {
    return Fx.flatMap(reply, (ok) =>
      ok ? Fx.succeed({ id: ++ids, after, input }) : Fx.fail("down"),
    );
  };
  const cursors = { first: null, next: ({ id }) => id };
  const feed = setup.named
    ? infiniteQuery("feed", load, cursors)(0)
    : infiniteAtom((after, get) => load(after, get(filter)), cursors);
  const list = await mountList(feed);
  const { store, loadMore } = list.current;
  const answer = (ok) => {
    for (const done of waiting.splice(0)) done(ok);
  };
  const actions = {
    more: loadMore,
    answer: () => answer(true),
    fail: () => answer(false),
    refresh: () => store.refresh(feed),
    input: () => store.set(filter, (n) => n + 1),
    edit: () => store.update(feed, (pages) => [...pages]),
    reset: store.reset,
  };

  let longest = 0;
  const check = () => {
    const { _tag, value, refreshing } = store.get(feed);
    if (_tag !== "success" || refreshing) return;
    expect(value.map(({ after }) => after)).toEqual([
      null,
      ...value.slice(0, -1).map(({ id }) => id),
    ]);
    for (const { input } of value) expect(input).toBe(store.get(filter));
    expect(value.length).toBeGreaterThanOrEqual(longest);
    longest = value.length;
  };
  for (const [step, waits] of steps) {
    if (step === "input" || step === "reset") longest = 0;
    actions[step]();
    if (!waits) continue;
    await flush();
    check();
  }
  for (await flush(); waiting.length; await flush()) answer(true);
  check();
  expect(list.shown()).not.toMatch(/pending|refreshing/);
  await list.unmount();
  cleanup();
  expect(open).toBe(0);
};

test(
  "whatever overlaps, the pages follow one another, none is lost and nothing hangs",
  async () => {
    const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(3)), {
      size: "medium",
      maxLength: 30,
    });
    await fc.assert(fc.asyncProperty(steps, play), modelSettings(12, 20));
  },
  MODEL_TIMEOUT,
);
