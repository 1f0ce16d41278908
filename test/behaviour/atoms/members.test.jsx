import { describe, expect, test } from "vitest";
import { atomFamily, effectAtom, query, useAtomMutation } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { elapse, fakeClock, join, testStore } from "./helpers.jsx";

/** A query of a team's rows, with the members ("a", 1) and ("a", 2) in use, and ("b", 1) cached. */
const withMembers = async (options) => {
  const server = { asked: [], isDown: false };
  const load = (team, page) =>
    Fx.suspend(() => {
      server.asked.push(team + page);
      return server.isDown ? Fx.fail("down") : Fx.succeed(`rows ${team}${page}`);
    });
  const rows = query("rows", load, { staleTime: Infinity, ...options });
  const store = testStore();
  await join(store, rows("a", 1));
  await join(store, rows("a", 2));
  await store.prefetch(rows("b", 1));
  await flush();
  server.asked.length = 0;
  return { server, rows, store };
};

describe("store.values", () => {
  test("gives each value with its arguments, through a failure, and loads nothing", async () => {
    const { server, rows, store } = await withMembers();
    server.isDown = true;
    store.refresh(rows);
    await join(store, rows("c", 1));
    expect(store.values(rows)).toEqual([
      ["rows a1", "a", 1],
      ["rows a2", "a", 2],
      ["rows b1", "b", 1],
    ]);
    await flush();
    expect(server.asked.sort()).toEqual(["a1", "a2", "c1"]);
  });

  test("has the pending patches", async () => {
    const { rows, store } = await withMembers();
    const saving = gate();
    const optimistic = (update) => update(rows("b", 1), () => "patched");
    const useSave = () => useAtomMutation(() => saving.program, { optimistic })[1];
    (await mountHook(useSave, { provider: { store } })).current();
    expect(store.values(rows)[2]).toEqual(["patched", "b", 1]);
    await saving.fail("refused");
    expect(store.values(rows)[2]).toEqual(["rows b1", "b", 1]);
  });

  test("leaves out what has expired, and all of the last user's", async () => {
    fakeClock();
    const { rows, store } = await withMembers({ idleTtl: 10 });
    await elapse(10);
    expect(store.values(rows)).toHaveLength(2);
    store.reset();
    expect(store.values(rows)).toEqual([]);
  });

  test("takes a family of effect atoms, and keeps a value that is undefined", async () => {
    const family = atomFamily((_id) => effectAtom(() => Fx.void));
    const store = testStore();
    await store.prefetch(family(7));
    expect(store.values(family)).toEqual([[undefined, 7]]);
  });
});

describe("store.refresh with a predicate", () => {
  test("loads the matching members: now if they are in use, and else for their next reader", async () => {
    const { server, rows, store } = await withMembers();
    store.refresh(rows, (_team, page) => page === 1);
    await flush();
    expect(server.asked).toEqual(["a1"]);
    await join(store, rows("b", 1));
    await join(store, rows("a", 2));
    expect(server.asked).toEqual(["a1", "b1"]);
  });

  test("leaves a cached member that does not match fresh", async () => {
    const { server, rows, store } = await withMembers();
    store.refresh(rows, (team) => team === "a");
    await join(store, rows("b", 1));
    expect(server.asked).toEqual(["a1", "a2"]);
  });

  test("refreshes nothing if the predicate throws", async () => {
    const { server, rows, store } = await withMembers();
    const matches = (team) => team === "a" || team.missing.field;
    expect(() => store.refresh(rows, matches)).toThrow(TypeError);
    await flush();
    expect(server.asked).toEqual([]);
  });

  test("can be handed to forEach, which passes an index", async () => {
    const { server, rows, store } = await withMembers();
    [rows("a", 1), rows("a", 2)].forEach(store.refresh);
    await flush();
    expect(server.asked).toEqual(["a1", "a2"]);
  });
});
