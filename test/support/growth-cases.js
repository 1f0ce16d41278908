// Work on a store that should cost in proportion to `size`. Each case gives `size`, as a check.
import * as Micro from "effect/Micro";
import { atom, effectAtom, hydrate, query } from "effect-micro-hooks";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const later = (value) => Micro.promise(async () => value);

const sumOfAll = (options) => async (store, size) => {
  const parts = times(size, () => effectAtom(() => later(1)));
  const sum = effectAtom((get) => {
    const results = parts.map((part) => get.result(part));
    return Micro.map(Micro.all(results, options), total);
  });
  return (await store.prefetch(sum)).value;
};

const until = async (holds) => {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve));
};

/** Loads that many members of a query, changes each with `write`, and counts the loads that follow. */
const reloadsAfter = (write) => async (store, size) => {
  let runs = 0;
  const row = query("row", () => Micro.sync(() => ++runs), { tags: (id) => ["rows", `row ${id}`] });
  for (let id = 0; id < size; id++) store.subscribe(row(id), () => {});
  await until(() => runs === size);
  write(store, row, size);
  await until(() => runs >= 2 * size);
  return runs - size;
};

export const GROWTH_CASES = {
  queryTags: reloadsAfter((store, _, size) => times(size, (id) => store.invalidate(`row ${id}`))),
  sharedTag: reloadsAfter((store) => store.invalidate("rows")),
  members: reloadsAfter((store, row, size) => times(size, (id) => store.refresh(row(id)))),
  readers: async (store, size) => {
    const one = query("one", () => later(1));
    const heard = [];
    times(size, () => store.subscribe(one(), ({ value }) => heard.push(value)));
    await until(() => heard.length);
    return total(heard);
  },
  updates: (store, size) => {
    const row = query("row", () => later(0), { staleTime: Infinity });
    const atoms = times(size, (id) => ({ key: ["row", id], value: 0 }));
    hydrate(store, JSON.stringify({ version: 1, atoms }));
    times(size, (id) => store.update(row(id), (count) => count + 1));
    return total(times(size, (id) => store.get(row(id)).value));
  },
  all: sumOfAll(),
  concurrentAll: sumOfAll({ concurrency: "unbounded" }),
  chain: async (store, size) => {
    let last = effectAtom(() => later(0));
    for (let link = 0; link < size; link++) {
      const input = last;
      last = effectAtom((get) => Micro.map(get.result(input), (count) => count + 1));
    }
    return (await store.prefetch(last)).value;
  },
  derivedChain: (store, size) => {
    const links = [atom(-1)];
    for (let link = 0; link < size; link++) links.push(atom((get) => get(links[link]) + 1));
    store.subscribe(links[size], () => {});
    store.set(links[0], 0);
    return store.get(links[size]);
  },
  tags: async (store, size) => {
    let runs = 0;
    const load = () => Micro.sync(() => ++runs);
    const rows = times(size, (id) => effectAtom(load, { tags: [`row ${id}`] }));
    const untilRuns = (count) => until(() => runs >= count);
    for (const row of rows) store.subscribe(row, () => {});
    await untilRuns(size);
    for (let id = 0; id < size; id++) store.invalidate(`row ${id}`);
    await untilRuns(2 * size);
    return runs - size;
  },
  unrelatedWrites: (store, size) => {
    const parts = times(size, () => atom(1));
    const sum = atom((get) => total(parts.map((part) => get(part))));
    const unrelated = atom(0);
    store.subscribe(sum, () => {});
    return times(size, (index) => {
      store.set(unrelated, index + 1);
      return store.get(sum);
    }).at(-1);
  },
};
