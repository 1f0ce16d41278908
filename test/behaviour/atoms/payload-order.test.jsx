// Which value wins, when an entry meets a load, a write, an invalidation or another entry.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, atomFamily, dehydrate, effectAtom, hydrate, keepUnchanged, success } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, join, refreshing, testStore } from "./helpers.jsx";
import { fakeClocksInOldTab, fromServer, HOUR, request, textOf } from "./payloads.jsx";

beforeEach(() => void fakeClocksInOldTab());

const pass = (ms) => vi.advanceTimersByTime(ms);

describe.each([0, 3 * HOUR, -7 * HOUR])("with servers that are %i ms ahead", (ahead) => {
  const send = async (value, earlier) => {
    pass(1);
    const text = fromServer(await textOf({ data: value }), { ahead, earlier });
    pass(1);
    return text;
  };
  test("a text that was on its way at a reset is the last user's, and so may a later one be", async () => {
    const [data, runs] = gatedAtom({ key: "data", staleTime: HOUR });
    const store = testStore();
    hydrate(store, await send("first user"));
    const late = await send("first user, again");
    store.reset();
    pass(2000);
    hydrate(store, late);
    const reader = await join(store, data);
    expect([store.get(data)._tag, runs.length]).toEqual(["pending", 1]);
    await runs[0].succeed("second user");
    expect(reader.heard).toEqual([success("second user")]);

    pass(11_000);
    hydrate(store, await send("second user, again"));
    await flush();
    expect([store.get(data), runs.length]).toEqual([success("second user"), 1]);
  });

  /** A page that was sent "first", and has a reader. */
  const open = async (options) => {
    const [data, runs] = gatedAtom({ key: "data", tags: ["tag"], ...options });
    const store = testStore();
    hydrate(store, await send("first"));
    const reader = await join(store, data);
    const receive = (text) => {
      hydrate(store, text);
      return flush();
    };
    pass(1000);
    return { data, runs, store, reader, receive, now: () => [store.get(data), runs.length] };
  };

  test.each([0, HOUR])("a newer entry shows, from a process %i ms older", async (earlier) => {
    const { receive, now } = await open();
    await receive(await send("second", earlier));
    expect(now()).toEqual([success("second"), 0]);
  });

  test("an entry that differs from a load has it repeated, and refresh then runs", async () => {
    const { data, runs, store, reader, receive, now } = await open();
    await reader.leave();
    await join(store, data);
    await runs[0].succeed("loaded");
    await receive(await send("second"));
    expect(now()).toEqual([refreshing("loaded"), 2]);
    await runs[1].succeed("second");
    store.refresh(data);
    await flush();
    expect(now()).toEqual([refreshing("second"), 3]);
    store.set(data, "written");
    await flush();
    expect(now()).toEqual([success("written"), 3]);
  });

  test("an entry that is overtaken by a newer one changes nothing", async () => {
    const { receive, now } = await open();
    const late = await send("second");
    await receive(await send("third"));
    await receive(late);
    expect(now()).toEqual([success("third"), 0]);
  });

  test("one from another process is not believed to be older, so the atom loads", async () => {
    const { receive, now } = await open();
    const late = await send("second", HOUR);
    await receive(await send("third"));
    await receive(late);
    expect(now()).toEqual([refreshing("third"), 1]);
  });

  test.each([
    ["made before a write, however long it is held up", 5 * 60_000],
    ["that crosses a write", 10],
  ])("an entry %s does not undo it", async (_which, delay) => {
    const { data, store, receive, now } = await open();
    const prefetched = await send("second", HOUR);
    store.set(data, "written");
    pass(delay);
    await receive(prefetched);
    expect(now()).toEqual([refreshing("written"), 1]);
  });

  test("an entry that agrees with a write needs no load", async () => {
    const { data, store, receive, now } = await open();
    store.set(data, "written");
    await receive(await send("written"));
    expect(now()).toEqual([success("written"), 0]);
  });

  const CHANGES = [
    ["set", (store, data) => store.set(data, "local")],
    ["update", (store, data) => store.update(data, () => "local")],
    ["refresh", (store, data) => store.refresh(data)],
    ["invalidate", (store) => store.invalidate("tag")],
  ];

  test.each(CHANGES)("an entry made well after %s is checked by a load", async (_name, change) => {
    const { data, runs, store, receive } = await open();
    change(store, data);
    await flush();
    await runs[0]?.succeed("local");
    const count = runs.length;
    pass(HOUR);
    await receive(await send("local"));
    expect([store.get(data), runs.length]).toEqual([success("local"), count]);
    await receive(await send("second"));
    expect([store.get(data), runs.length]).toEqual([refreshing("local"), count + 1]);
    await runs[count].succeed("second");
    expect(store.get(data)).toEqual(success("second"));
  });

  test.each(CHANGES.slice(2))("no entry stands in for the run of %s", async (_name, change) => {
    const { data, runs, store, receive, now } = await open();
    change(store, data);
    for (const value of ["second", "third"]) {
      await flush();
      pass(20_000);
      await receive(await send(value));
      expect(store.get(data)).toEqual(refreshing("first"));
    }
    // Each entry may be newer than the load in flight, which so starts again.
    await runs[2].succeed("loaded");
    expect([...now(), runs.map(({ aborts }) => aborts)]).toEqual([success("loaded"), 3, [1, 1, 0]]);
  });

  test.each([0, HOUR])(
    "a plain atom ignores an older entry, by a process %i ms older",
    async (earlier) => {
      const banner = atom("none", { key: "banner" });
      const sent = async (value, earlier) =>
        fromServer(await request((server) => server.set(banner, value)), { ahead, earlier });
      const yesterday = await sent("yesterday's", earlier);
      pass(24 * HOUR);
      const store = testStore();
      await join(store, banner);
      hydrate(store, await sent("today's"));
      hydrate(store, yesterday);
      expect(store.get(banner)).toBe("today's");
    },
  );

  test("a plain atom takes entries until it is written, and then keeps the write", async () => {
    const theme = atom("light", { key: "theme" });
    const sent = async (value) =>
      fromServer(await request((server) => server.set(theme, value)), { ahead });
    const store = testStore();
    hydrate(store, await sent("dark"));
    hydrate(store, await sent("red"));
    expect(store.get(theme)).toBe("red");
    pass(1);
    const late = await sent("blue");
    store.set(theme, "written");
    hydrate(store, late);
    expect(store.get(theme)).toBe("written");
    pass(HOUR);
    hydrate(store, await sent("green"));
    expect(store.get(theme)).toBe("written");
  });
});

test("a page that was built yesterday does not undo a load, even as the first payload", async () => {
  const [[a, runsOfA], [b, runsOfB]] = [gatedAtom({ key: "a" }), gatedAtom({ key: "b" })];
  const built = [await textOf({ a: "old" }), await textOf({ b: "old" })];
  pass(24 * HOUR);
  const store = testStore();
  for (const [data, runs] of [
    [a, runsOfA],
    [b, runsOfB],
  ]) {
    await join(store, data);
    await runs[0].succeed("new");
  }
  for (const text of built) {
    pass(60_000);
    hydrate(store, fromServer(text, { earlier: HOUR }));
  }
  expect([store.get(a), store.get(b)]).toEqual([refreshing("new"), refreshing("new")]);
});

test("a part that repeats earlier entries undoes no write, and loads nothing", async () => {
  const [data, runs] = gatedAtom({ key: "data" });
  const count = atom(0, { key: "count" });
  const [server, store] = [testStore(), testStore()];
  server.set(count, 1);
  await server.prefetch(effectAtom(() => Fx.succeed("sent"), { key: "data" }));
  hydrate(store, dehydrate(server));
  await join(store, data);
  store.set(data, "written");
  store.set(count, 2);
  pass(60_000);
  hydrate(store, dehydrate(server));
  await flush();
  expect([store.get(data), store.get(count), runs]).toEqual([success("written"), 2, []]);
});

test("the first release's payloads follow one another, and a replay changes nothing", async () => {
  const [data, runs] = gatedAtom({ key: "cart" });
  const store = testStore();
  const { heard } = await join(store, data);
  for (const value of ["page 1", "page 2", "page 1"])
    hydrate(store, JSON.stringify({ version: 1, atoms: [{ key: "cart", value }] }));
  await flush();
  expect([heard, runs]).toMatchObject([[success("page 1"), success("page 2")], [{ aborts: 1 }]]);
});

test("with keepUnchanged, a newer entry keeps the identity of what is equal", async () => {
  const rows = keepUnchanged(gatedAtom({ key: "rows" })[0]);
  const store = testStore();
  hydrate(store, await textOf({ rows: [{ id: 1 }] }));
  const [first] = store.get(rows).value;
  hydrate(store, await textOf({ rows: [{ id: 1 }, { id: 2 }] }));
  expect(store.get(rows).value).toEqual([{ id: 1 }, { id: 2 }]);
  expect(store.get(rows).value[0]).toBe(first);
});

test("an atom that a hot reload has replaced does not take the new one's entry", async () => {
  const [[before], [after, runs]] = [gatedAtom({ key: "data" }), gatedAtom({ key: "data" })];
  const store = testStore();
  hydrate(store, await textOf({ data: "first" }));
  await (await join(store, before)).leave();
  hydrate(store, await textOf({ data: "second" }));
  await join(store, after);
  expect([store.get(after), runs]).toEqual([success("second"), []]);
});

test("refreshing a family reaches an entry that has not been read", async () => {
  const issue = atomFamily((key) => effectAtom(() => Fx.succeed("loaded"), { key }));
  const store = testStore();
  hydrate(store, await textOf({ first: "sent" }));
  store.refresh(issue);
  expect(await store.prefetch(issue("first"))).toEqual(success("loaded"));
});

test("a value that the sender knew to be wrong shows while it loads", async () => {
  const text = await request(async (server) => {
    await server.prefetch(effectAtom(() => Fx.succeed("wrong"), { key: "data", tags: ["tag"] }));
    await flush();
    server.invalidate("tag");
  });
  const [data] = gatedAtom({ key: "data", staleTime: Infinity });
  const store = testStore();
  hydrate(store, text);
  await join(store, data);
  expect(store.get(data)).toEqual(refreshing("wrong"));
});

describe("after its idleTtl", () => {
  test.each([
    ["has been read", true],
    ["has not been read", false],
  ])("an entry that %s is gone", async (_which, isRead) => {
    const [data] = gatedAtom({ key: "data", idleTtl: 1000 });
    const store = testStore();
    hydrate(store, await textOf({ data: "sent" }, { idleTtl: 1000 }));
    if (isRead) store.get(data);
    pass(999);
    expect(dehydrate(store)).toContain("sent");
    pass(1);
    expect([dehydrate(store), vi.getTimerCount()]).toEqual(['{"version":1,"atoms":[]}', 0]);
    expect(store.get(data)._tag).toBe("pending");
  });

  test("an entry of the first release is gone too", () => {
    const store = testStore();
    hydrate(store, '{"version":1,"atoms":[{"key":"data","value":1}]}');
    pass(1000);
    expect(store.get(gatedAtom({ key: "data", idleTtl: 1000 })[0])._tag).toBe("pending");
  });
});
