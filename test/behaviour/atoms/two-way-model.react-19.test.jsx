import fc from "fast-check";
import { expect, test } from "vitest";
import { latestValue, mutation, useAtomMutation } from "#hooks";
import { Fx } from "#programs";
import { cleanup } from "#ui";
import { flush } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { createRoom, mountChat, rowsIn, withRow } from "./two-way-helpers.jsx";

const STEPS = [
  ...["more", "earlier", "live", "answer"].flatMap((step) => [step, step]),
  ...["answer", "answer", "read", "fail", "refresh", "invalidate", "restart"],
  ...["star", "saved", "refused"],
];

const starred = (pages) => pages.map((page) => ({ ...page, isStarred: true }));

const play = async ({ maxPages, at, repeatable, steps }) => {
  const room = createRoom({ size: 14, maxPages, tags: ["chat"] });
  const chat = room.chat(at);
  const saves = [];
  const save = () =>
    Fx.flatMap(
      Fx.promise(() => new Promise((end) => saves.push(end))),
      (reply) => reply,
    );
  const star = mutation("star", save, {
    optimistic: (update) => update(chat, starred),
    repeatable,
  });
  const list = await mountChat(chat, {}, () => ({
    star: useAtomMutation(star, { onError: () => {} })[1],
  }));
  room.isGated = true;
  const { store, loadMore, loadEarlier, restart } = list.current;
  let hasRestarted = false;
  const actions = {
    more: loadMore,
    earlier: loadEarlier,
    restart: () => {
      hasRestarted = true;
      restart();
    },
    live: () => store.update(chat, withRow(room.size++), { repeatable }),
    // The server reads its page now, and the reply is slow.
    read: () => room.waiting[0]?.read(),
    answer: () => room.waiting[0]?.answer(),
    fail: () => room.waiting[0]?.answer("down"),
    refresh: () => store.refresh(chat),
    invalidate: () => store.invalidate("chat"),
    star: () => list.current.star(),
    saved: () => saves.shift()?.(Fx.void),
    refused: () => saves.shift()?.(Fx.fail("refused")),
  };

  for (const [step, waits] of steps) {
    actions[step]();
    if (!waits) continue;
    await flush();
    expect(room.waiting.length, "requests in flight").toBeLessThan(2);
  }
  for (await flush(); room.waiting.length || saves.length; await flush()) {
    actions.answer();
    actions.saved();
  }

  let hasShown = false;
  for (const { state, hasEarlier, hasMore } of list.commits) {
    const rows = rowsIn(state);
    expect(rows, "a gap or a repeat").toEqual(rows.map((_, index) => rows[0] + index));
    if (hasShown) expect(rows, "an empty frame").not.toEqual([]);
    if (!(hasShown = !!rows.length)) continue;
    const pages = latestValue(state);
    expect(pages.length).toBeLessThanOrEqual(maxPages ?? Infinity);
    expect([hasEarlier, hasMore]).toEqual([rows[0] > 0, !!pages.at(-1).after]);
  }
  const { state, hasMore } = list.current;
  expect(`${list.ends()} ${state._tag} ${state.refreshing}`).not.toMatch(/pending|true/);
  if (!hasMore) expect(rowsIn(state).at(-1), "the newest row").toBe(room.size - 1);

  // Wherever the list has come to, a refresh keeps its place. One that is at its end may gain pages,
  // and a restart that has failed is still due.
  room.isGated = false;
  await list.act(actions.refresh);
  const [firstRow] = rowsIn(list.current.state);
  const places = [rowsIn(state)[0], ...(hasRestarted && state._tag === "failure" ? [at] : [])];
  if (hasMore && at !== undefined) expect(places, "the place").toContain(firstRow);
  expect([list.caught, list.reported.filter((error) => error !== "down")]).toEqual([[], []]);
  await list.unmount();
  cleanup();
  expect(room.openScopes).toBe(0);
};

test(
  "whatever overlaps, no frame has a gap or a repeated row, and nothing hangs",
  async () => {
    const script = fc.record({
      maxPages: fc.constantFrom(undefined, 1, 2, 3),
      at: fc.constantFrom(undefined, 0, 7, 10),
      repeatable: fc.boolean(),
      steps: fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(3)), {
        size: "max",
        maxLength: 40,
      }),
    });
    await fc.assert(fc.asyncProperty(script, play), modelSettings(28, 40));
  },
  MODEL_TIMEOUT,
);
