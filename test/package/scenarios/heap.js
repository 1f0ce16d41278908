import { setTimeout } from "node:timers/promises";
import * as Micro from "effect/Micro";
import { hang, mountWrite } from "./calls.js";
import { ENTRIES, hookMounter, settle } from "./page.js";

const heapUsed = () => {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
};

/** The most bytes that are held, before or after the render, when a list is appended to in a burst. */
export const burst = async (ui, hookName, length) => {
  const mountHook = await hookMounter(ui);
  const { useEffectState, useEffectStream } = await import(ENTRIES[ui]);
  let update;
  const useStreamedList = () =>
    useEffectStream((emit) => Micro.sync(() => void (update = emit)), []).value;
  const useStoredList = () => {
    const [list, set] = useEffectState([]);
    update = set;
    return list;
  };
  const hook = await mountHook(hookName === "useEffectStream" ? useStreamedList : useStoredList);

  const before = heapUsed();
  for (let index = 0; index < length; index++) update((list = []) => [...list, index]);
  const untilRender = heapUsed();
  await settle();
  return { length: hook.current.length, bytes: Math.max(untilRender, heapUsed()) - before };
};

/** The bytes that each turn adds, in a program that reads an input over and over. */
export const loop = async (read) => {
  const { createStore, effectAtom } = await import(ENTRIES.react);
  const input = effectAtom(() => Micro.succeed(1));
  const reads = {
    "get.result": (get) => get.result(input),
    get: (get) => Micro.sync(() => get(input)),
  };
  const turns = 20_000;
  const looping = effectAtom((get) =>
    Micro.gen(function* () {
      const heapAfterTurns = function* () {
        for (let turn = 0; turn < turns; turn++) yield* reads[read](get);
        return heapUsed();
      };
      const warm = yield* heapAfterTurns();
      return ((yield* heapAfterTurns()) - warm) / turns;
    }),
  );
  const store = createStore();
  store.subscribe(input, () => {});
  await settle();
  return (await store.prefetch(looping)).value;
};

/** Finalizers run between collections. */
const heapAtRest = async () => {
  for (let round = 0; round < 4; round++) {
    await setTimeout(5);
    globalThis.gc();
  }
  return heapUsed();
};

/** The library as a page has it, where values expire. */
const inPage = () => {
  globalThis.window = Object.assign(new EventTarget(), { FinalizationRegistry });
  return import(ENTRIES.react);
};

export const appendsBehindHungCall = async (how, length) => {
  const { createStore, streamAtom } = await inPage();
  const store = createStore();
  let emit;
  const list = streamAtom((given) => Micro.sync(() => (emit = given)([])));
  store.subscribe(list, () => {});
  const run = await mountWrite(store, { optimistic: (update) => update(list, (all) => [...all]) });
  run(hang);
  await settle();
  const appends = {
    update: (index) => store.update(list, (all) => [...all, index]),
    set: (index) => store.set(list, [...store.get(list).value, index]),
    emit: (index) => emit((all) => [...all, index]),
  };
  const before = heapUsed();
  for (let index = 0; index < length; index++) appends[how](index);
  const bytes = heapUsed() - before;
  await run.cancel();
  return { length: store.get(list).value.length, bytes };
};

export const appendsDuringHungLoad = async (length) => {
  const { createStore, query } = await inPage();
  const store = createStore();
  const list = query("list", () => hang)();
  store.set(list, []);
  store.subscribe(list, () => {});
  const append = (index) => store.update(list, (all) => [...all, index]);
  // The first update starts the load again, and the others wait to be replayed on its value.
  await settle();
  append(0);
  await settle();
  const before = heapUsed();
  for (let index = 1; index < length; index++) append(index);
  const { value, refreshing } = store.get(list);
  return { length: value.length, refreshing, bytes: heapUsed() - before };
};

export const isValueHeld = async (kind, how) => {
  const { createStore, effectAtom, query } = await inPage();
  let value;
  const load = () => Micro.sync(() => (value = new WeakRef({})).deref());
  const options = { idleTtl: how === "idleTtl" ? 0 : Infinity };
  const data = kind === "query" ? query("data", load, options)() : effectAtom(load, options);
  const store = createStore();
  const isHeld = async () => (await heapAtRest()) && !!value.deref();
  // A subscription holds the last value that it has heard, so nothing here may keep it.
  const readers = [store.subscribe(data, () => {})];
  const before = await isHeld();
  readers.pop()();
  if (how === "reset") store.reset();
  const after = await isHeld();
  // The store and the atom are used once more, so that they were not themselves collected.
  store.get(data);
  return { before, after };
};

/** The bytes that each one adds, once as many again have made the room that tables keep. */
export const leftBy = async (what, count) => {
  const { atomFamily, createStore, hydrate, query, storageAtom } = await inPage();
  // What is kept for minutes goes at once.
  const startTimer = globalThis.setTimeout;
  globalThis.setTimeout = (job) => startTimer(job);
  const store = createStore();
  const row = query("row", () => Micro.succeed(1), { tags: (id) => [`row ${id}`], idleTtl: 1 });
  const storage = { getItem: () => null };
  const draft = atomFamily((id) => storageAtom(`draft ${id}`, "", { storage }));
  const run = await mountWrite(store, {
    optimistic: (update, _, id) => update(row(id), (n) => n + 1),
    invalidates: (_, id) => [`row ${id}`],
  });
  const uses = {
    tags: async (ids) => {
      await Promise.all(ids.map((id) => store.prefetch(row(id))));
      for (const id of ids) store.invalidate(`other ${id}`);
    },
    payloadKeys: (ids) => {
      const atoms = ids.map((id) => ({ key: ["row", id], value: id, idleTtl: 1 }));
      hydrate(store, JSON.stringify({ version: 1, atoms }));
      for (const id of ids) if (id % 2) store.get(row(id));
    },
    storageMembers: (ids) => ids.map((id) => store.get(draft(id))),
    calls: (ids) => Promise.all(ids.map((id) => run(Micro.void, id))),
  };
  let ids = 0;
  const heapAfterUse = async () => {
    for (let round = 0; round < 4; round++) {
      await uses[what](Array.from({ length: count / 4 }, () => ids++));
      await heapAtRest();
    }
    return heapAtRest();
  };
  const warm = await heapAfterUse();
  const [second, third] = [await heapAfterUse(), await heapAfterUse()];
  // A leak shows both times. A table that happens to double shows once.
  return Math.min(second - warm, third - second) / count;
};
