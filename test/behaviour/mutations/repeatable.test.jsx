// An edit that is safe to repeat goes on each value that may lack it, and costs no load.
import { describe, expect, test } from "vitest";
import { atomFamily, hydrate, success } from "#hooks";
import { flush } from "../../support/harness.jsx";
import { elapse, fakeClock, join, testStore } from "../atoms/helpers.jsx";
import { page, rowsOf, twoPages } from "../atoms/infinite-helpers.jsx";
import { socketAtom } from "../atoms/stream-helpers.jsx";
import { append, mountEdits, put, rows, textOf } from "./edits-app.jsx";
import { mountMutation } from "./helpers.jsx";

const mountApp = (options) =>
  mountEdits(
    (list) => ({
      put: { repeatable: true, optimistic: (update, text) => update(list, put(text)) },
      append: { optimistic: (update, text) => update(list, append(text)) },
      rename: {
        optimistic: (update, text) =>
          update(list, (old) => (old.some(({ id }) => id === text[0]) ? put(text)(old) : old)),
      },
    }),
    options,
  );

describe("a repeatable patch", () => {
  test.each(["a c", "a c m"])(
    "goes on a value that arrives as %s during its call",
    async (value) => {
      const app = await mountApp();
      const call = await app.call("put", "m");
      await app.refresh();
      await app.answer(value);
      await call.succeed();
      expect([app.frames(), app.traffic()]).toEqual([
        ["a", "a m", "a c m"],
        [2, 0],
      ]);
    },
  );

  test("leaves the newer value when its call fails", async () => {
    const app = await mountApp();
    const call = await app.call("put", "m");
    await app.refresh();
    await app.answer("a c");
    await call.fail("no");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m", "a c m", "a c"],
      [2, 0],
    ]);
  });

  test("goes on a load that was in flight when its call ended, and on no later one", async () => {
    const app = await mountApp();
    const call = await app.call("put", "m1");
    await app.refresh();
    await call.succeed();
    await app.answer("a c");
    expect(app.traffic()).toEqual([2, 0]);
    await app.refresh();
    await app.answer("a c m2");
    expect(app.frames()).toEqual(["a", "a m1", "a c m1", "a c m2"]);
  });

  test("goes on a first value, whether its call has ended or not", async () => {
    const app = await mountApp();
    const [ended] = [await app.call("put", "m"), await app.call("put", "n")];
    const other = await app.watch("other");
    await ended.succeed();
    await app.answer("x");
    expect([other.frames(), app.traffic()]).toEqual([["x m n"], [2, 0]]);
  });

  test("that has ended stays above an earlier one that is pending, in a new member too", async () => {
    const app = await mountApp();
    const slow = await app.call("put", "m1");
    await (await app.call("put", "m2")).succeed();
    await app.refresh();
    await app.answer("a c m2");
    const other = await app.watch("other");
    await app.answer("m2");
    const third = await app.watch("third");
    await slow.succeed();
    await app.answer("m2");
    expect(app.frames()).toEqual(["a", "a m1", "a m2", "a c m2"]);
    expect([other.frames(), third.frames(), app.traffic()]).toEqual([["m2"], ["m2"], [4, 0]]);
  });

  test("that has ended stays beneath a later one that is pending", async () => {
    const app = await mountApp();
    const first = await app.call("put", "m1");
    await app.call("put", "m2");
    await app.refresh();
    await first.succeed();
    await app.answer("a c");
    expect(app.frames()).toEqual(["a", "a m1", "a m2", "a c m2"]);
  });

  test("goes on a value that another call has held back, once that call fails", async () => {
    const app = await mountApp();
    await app.call("put", "m");
    const holding = await app.call("append", "h");
    await app.refresh();
    await app.answer("a c");
    await holding.fail("no");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m", "a m h", "a c m"],
      [2, 0],
    ]);
  });

  test("stays in order on a new value, when forty calls have ended in reverse", async () => {
    const app = await mountApp();
    const calls = [];
    for (let index = 0; index < 41; index++) calls.push(await app.call("put", `m${index}`));
    for (const call of calls.slice(1).reverse()) await call.succeed();
    await app.refresh();
    await app.answer("a c");
    expect(app.frames().at(-1)).toBe("a c m40");
  });

  test("reaches a list's next page", async () => {
    const store = testStore();
    const { feed, requests, list } = await twoPages({
      provider: { store },
      options: { staleTime: Infinity },
    });
    const { heard } = await join(store, feed);
    const upper = (letter) => (pages) =>
      pages.map((old) => ({ ...old, rows: old.rows.replace(letter, letter.toUpperCase()) }));
    await list.loadMore();
    store.update(feed, upper("c"), { repeatable: true });
    await requests.at(-1).succeed(page("c", "d"));
    expect([[...new Set(heard.map(rowsOf))], requests.length]).toEqual([["ab", "abC"], 1]);
  });
});

describe("a patch that is not repeatable", () => {
  test("never shows its row twice, however long its call takes", async () => {
    fakeClock();
    const app = await mountApp();
    const call = await app.call("append", "milk");
    await app.watch("main");
    await app.answer("a milk");
    await elapse(7000);
    await call.succeed();
    await app.answer("a milk");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a milk"],
      [3, 0],
    ]);
  });

  test("holds back no value that it would leave as it is", async () => {
    const app = await mountApp();
    const call = await app.call("rename", "z1");
    await app.refresh();
    await app.answer("a c");
    await call.succeed();
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a c"],
      [2, 0],
    ]);
  });

  test("is never missing from a load that is left to land", async () => {
    const app = await mountApp();
    await app.refresh();
    for (const text of ["m", "n", "o"]) await (await app.call("append", text)).succeed();
    expect(app.traffic()).toEqual([3, 1]);
    await app.answer("a m");
    await app.answer("a c m n o");
    expect(app.frames()).toEqual(["a", "a m", "a m n", "a m n o", "a c m n o"]);
    expect(app.traffic()).toEqual([4, 1]);
  });

  test("may be missing from a first value, which shows as refreshing", async () => {
    const app = await mountApp();
    const other = await app.watch("other");
    for (const text of ["m", "n"]) await (await app.call("append", text)).succeed();
    await app.answer("x m");
    await app.answer("x m n");
    expect(other.heard).toEqual([
      { ...success(rows("x m")), refreshing: true },
      success(rows("x m n")),
    ]);
  });
});

describe("a repeatable update", () => {
  const live = (app, target, text) => {
    app.store.update(target, put(text), { repeatable: true });
    return flush();
  };

  test("of a whole query restarts no member's load, and causes none later", async () => {
    fakeClock();
    const app = await mountApp();
    const other = await app.watch("other");
    await app.refresh();
    for (const text of ["m1", "n", "m2"]) await live(app, app.list, text);
    await app.loads[1].succeed(rows("x"));
    await app.loads[2].succeed(rows("a c m1"));
    await elapse(60_000);
    expect(app.frames()).toEqual(["a", "a m1", "a m1 n", "a m2 n", "a c m2 n"]);
    expect([other.frames(), app.traffic()]).toEqual([["x m2 n"], [3, 0]]);
  });

  test("stays above an earlier call's patch on a new value", async () => {
    const app = await mountApp();
    await app.call("put", "m1");
    await live(app, app.list("main"), "m2");
    await app.refresh();
    await app.answer("a c m2");
    expect(app.frames()).toEqual(["a", "a m1", "a m2", "a c m2"]);
  });

  test("reaches a value that a server has sent, and nothing has read", async () => {
    const app = await mountApp();
    const atoms = [{ key: ["list", "sent"], value: rows("s") }];
    hydrate(app.store, JSON.stringify({ version: 1, atoms }));
    await live(app, app.list, "m");
    expect(textOf(app.store.get(app.list("sent")))).toBe("s m");
  });

  test("that throws on the new value is reported, and the value shows", async () => {
    const app = await mountApp();
    await app.refresh();
    const error = new Error("no such row");
    const updater = (old) => {
      if (old[0].id !== "a") throw error;
      return put("m")(old);
    };
    app.store.update(app.list("main"), updater, { repeatable: true });
    await app.answer("c");
    expect([app.frames(), app.hook.reported]).toEqual([["a", "a m", "c"], [error]]);
  });

  test("goes on a stream's first value, and on no later one", async () => {
    const [prices, sockets] = socketAtom();
    const store = testStore();
    const { heard } = await join(store, prices);
    store.update(prices, put("m1"), { repeatable: true });
    await sockets[0].send(rows("a"));
    await sockets[0].send(rows("a m2"));
    expect([heard.map(textOf), sockets.length]).toEqual([["a m1", "a m2"], 1]);
  });
});

test.each(["succeed", "fail"])(
  "another update counts once beside a value that is held back for a call that is to %s",
  async (end) => {
    const app = await mountApp();
    const call = await app.call("append", "m");
    await app.refresh();
    for (const text of ["n", "o"]) {
      app.store.update(app.list, append(text));
      await flush();
    }
    await app.answer("a n");
    await call[end]("no");
    const after = end === "fail" ? ["a n o"] : [];
    expect(app.frames()).toEqual(["a", "a m", "a m n", "a m n o", ...after]);
    expect(app.traffic()).toEqual([4, 1]);
  },
);

test("a feed of other updates has paused only after as long as the last load took", async () => {
  fakeClock();
  const app = await mountApp();
  const update = (text) => {
    app.store.update(app.list("main"), put(text));
    return flush();
  };
  await app.refresh();
  await update("m");
  await elapse(1000);
  await update("n");
  await elapse(1000);
  await app.answer("a m");
  await elapse(1900);
  await update("o");
  await elapse(1999);
  expect([app.frames().at(-1), app.traffic()]).toEqual(["a m n o", [3, 1]]);
  await elapse(1);
  expect(app.traffic()).toEqual([4, 1]);
});

test("a family that hands on a query's members says that it cannot be updated whole", async () => {
  const app = await mountApp();
  const byDay = atomFamily((day) => app.list(day.toISOString()));
  byDay(new Date(0));
  const advice = /returns the members of a query.*Pass that query/;
  expect(() => app.store.update(byDay, put("m"))).toThrow(advice);
  expect(() => app.store.refresh(byDay)).toThrow(advice);
  const hook = await mountMutation();
  hook.patch(byDay, put("m"));
  await flush();
  expect(hook.caught[0].message).toMatch(advice);
});

test("a patched value that expires during its call comes back with the later edits too", async () => {
  fakeClock();
  const app = await mountApp({ queryOptions: { idleTtl: 1000 } });
  await app.call("append", "m");
  await app.leave();
  await elapse(1000);
  app.store.update(app.list, put("n"));
  await app.call("put", "o");
  const { frames } = await app.watch("main");
  await app.answer("a m n");
  expect(frames()).toEqual(["a m n o"]);
});
