// Writes and loads overlap at random, and the client never knows which of them the server met first.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { dehydrate, hydrate, success } from "#hooks";
import { cleanup } from "#ui";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { fakeClock } from "../atoms/helpers.jsx";
import { createWorld, KEYS, listIn } from "./model-world.jsx";

const settings = fc.record({
  hasTags: fc.boolean(),
  startsLoaded: fc.boolean(),
  atomOptions: fc.constantFrom({}, { staleTime: Infinity }, { idleTtl: 0 }, { keepAlive: true }),
});
const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["call", "call", "call", "serve", "serve", "serve", "answer", "answer", "answer"],
      ...["answer", "lose", "cancel", "refresh", "refresh", "toggle", "prefetch", "update"],
      ...["elapse", "remount", "hydrate", "serveLoads", "serveLoads", "finishWrite", "finishWrite"],
      "hang",
    ),
    fc.nat(1000),
    fc.constantFrom(true, true, false),
  ),
  { maxLength: 50, size: "max" },
);

const play = async ({ startsLoaded, ...options }, script) => {
  const faults = [];
  const see = (key, state) => {
    const list = listIn(state);
    if (!list) return;
    const blame = (fault) => faults.push(`${fault}: row ${key} shows [${list}]`);
    if (new Set(list).size < list.length) blame("a write counts twice");
    for (const { id, status, patched } of writes) {
      const isDue = status === "pending" || status === "succeeded";
      if (patched?.includes(key) && isDue && !list.includes(id)) blame(`write ${id} is lost`);
    }
  };
  const world = createWorld(options, see);
  const { server, requests, writes, store, row, readers } = world;
  const actions = {
    ...world.steps,
    elapse: () => vi.advanceTimersByTime(1),
    hang: () => vi.advanceTimersByTime(5000),
    hydrate: (pick) => {
      const entry = { key: ["row", pick % 2], value: server[pick % 2] };
      hydrate(store, JSON.stringify({ version: 1, atoms: [entry] }));
    },
  };

  const checkAtRest = () => {
    const isMadeUp = (id) => !writes[id].isOnServer;
    for (const key of KEYS) {
      const state = store.get(row(key));
      see(key, state);
      const phantoms = listIn(state)?.filter(
        (id) => isMadeUp(id) && writes[id].status !== "pending",
      );
      expect(phantoms ?? [], "patches that have failed").toEqual([]);
    }
    const sent = JSON.parse(dehydrate(store)).atoms.flatMap(({ value }) => value);
    expect(sent.filter(isMadeUp), "patches that were sent").toEqual([]);
  };
  const answerAll = async () => {
    for (const key of KEYS) if (!readers.has(key)) actions.toggle(key);
    await setImmediate();
    while (requests.length) {
      actions.answer(0);
      await setImmediate();
      checkAtRest();
    }
  };

  try {
    if (startsLoaded) await answerAll();
    for (const [name, pick, pauses] of script) {
      actions[name](pick);
      if (!pauses) continue;
      await setImmediate();
      checkAtRest();
    }
    await answerAll();
    for (const key of KEYS) {
      if (store.get(row(key))._tag === "failure") store.refresh(row(key));
      await answerAll();
      const state = store.get(row(key));
      const kept = writes.filter(
        ({ status, keys }) => status === "succeeded" && keys.includes(key),
      );
      expect(state).toEqual(success(expect.arrayContaining(kept.map(({ id }) => id))));
      if (options.hasTags) expect(state.value, "after invalidation").toEqual(server[key]);
    }
    expect(faults).toEqual([]);
    expect(world.reported.filter((error) => error !== "lost")).toEqual([]);
  } finally {
    cleanup();
    await store.dispose();
  }
};

test(
  "no patch is lost or counted twice, at any moment that a reader can see",
  () => {
    fakeClock();
    return fc.assert(fc.asyncProperty(settings, steps, play), modelSettings(12, 100));
  },
  MODEL_TIMEOUT,
);
