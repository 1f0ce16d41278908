// The client cannot know whether a load that overlaps a call has seen its write.
import { describe, expect, test } from "vitest";
import { atom, dehydrate, hydrate, success } from "#hooks";
import { Fx } from "#programs";
import { cachedFamily } from "../../support/definitions.js";
import { flush, gate } from "../../support/harness.jsx";
import { elapse, fakeClock, gatedAtom, join, pendingAfter, refreshing } from "../atoms/helpers.jsx";
import { mountMutation, plus, valuesIn, withLikes } from "./helpers.jsx";

describe.each([
  ["has not seen", 20],
  ["has seen", 21],
])("a load that %s the write", (_, answer) => {
  describe.each(["before", "during"])("and began %s the call", (began) => {
    const overlap = async () => {
      const app = await withLikes();
      if (began === "before") await app.refresh();
      const call = app.like();
      if (began === "during") await app.refresh();
      return { ...app, call };
    };

    test("lands first: the patch counts once, and success loads again", async () => {
      const { runs, call, seen, store, likes } = await overlap();
      await runs[1].succeed(answer);
      expect(store.get(likes)).toEqual(success(11));
      await call.succeed();
      expect(store.get(likes)).toEqual(refreshing(11));
      await runs[2].succeed(12);
      expect(seen()).toEqual([10, 11, 12]);
    });

    test("lands first: failure shows what it gave", async () => {
      const { runs, call, store, likes } = await overlap();
      await runs[1].succeed(answer);
      await call.fail("no");
      expect([store.get(likes), runs.length]).toEqual([success(answer), 2]);
    });

    test("is still in flight at success: it starts again", async () => {
      const { runs, call, seen } = await overlap();
      await call.succeed();
      await runs[1].succeed(answer);
      await runs[2].succeed(12);
      expect([seen(), runs[1].aborts]).toEqual([[10, 11, 12], 1]);
    });
  });

  test.each([
    ["a payload", ({ store }, value) => hydrate(store, payloadOf(value))],
    ["`setSelf`", ({ runs }, value) => runs[0].get.setSelf(value)],
  ])("and comes as %s, counts the patch once too", async (_, send) => {
    const app = await withLikes({}, { atomOptions: { key: "likes" } });
    const call = app.like();
    send(app, answer);
    await call.succeed();
    expect(app.seen()).toEqual([10, 11]);
  });

  test("and is the atom's first, shows as it is and is repeated after success", async () => {
    const [likes, runs] = gatedAtom();
    const hook = await mountMutation();
    const { heard } = await join(hook.store, likes);
    const call = hook.patch(likes, plus(1));
    await runs[0].succeed(answer);
    await call.succeed();
    await runs[1].succeed(12);
    expect(valuesIn(heard)).toEqual([answer, 12]);
  });
});

const payloadOf = (value) => JSON.stringify({ version: 1, atoms: [{ key: "likes", value }] });

test("a load that brings nothing new is not repeated", async () => {
  const { store, likes, runs, like, refresh } = await withLikes();
  const call = like();
  await refresh();
  await runs[1].succeed(10);
  await call.succeed();
  expect([store.get(likes), runs.length]).toEqual([success(11), 2]);
});

test("a load that fails shows the patch in `previous`, and its retry does not lose it", async () => {
  const { store, likes, runs, like, refresh, seen } = await withLikes();
  await refresh();
  await runs[1].fail("offline");
  like();
  expect(store.get(likes)).toEqual({ _tag: "failure", error: "offline", previous: 11 });
  await refresh();
  await runs[2].succeed(10);
  expect([store.get(likes), seen()]).toEqual([success(11), [10, 11]]);
});

test("a call's program may wait for the atom that it has patched", async () => {
  const { hook, store, likes, runs } = await withLikes();
  const done = hook.current.result[1](
    Fx.promise(() => store.prefetch(likes)),
    (update) => update(likes, plus(1)),
  );
  await flush();
  await runs[1].succeed(11);
  expect(await done).toEqual(success(success(11)));
});

describe("a new input's value is never hidden, or patched", () => {
  test.each(["before", "during"])("when the input changes %s the call", async (when) => {
    const post = atom(1);
    const { store, likes, runs, like } = await withLikes({}, { read: (get) => get(post) });
    if (when === "before") store.set(post, 2);
    const call = like();
    if (when === "during") store.set(post, 2);
    await flush();
    expect(store.get(likes)).toEqual(pendingAfter(11));
    await runs[1].succeed(10);
    expect(store.get(likes)).toEqual(success(10));
    await call.succeed();
    expect([store.get(likes), runs.length]).toEqual([refreshing(10), 3]);
  });

  test("when the input changes after the atom has been evicted", async () => {
    const post = atom(1);
    const app = await withLikes({}, { read: (get) => get(post), atomOptions: { idleTtl: 5 } });
    fakeClock();
    app.like();
    await app.reader.leave();
    await elapse(5);
    app.store.set(post, 2);
    await join(app.store, app.likes);
    await app.runs[1].succeed(50);
    expect(app.store.get(app.likes)).toEqual(success(50));
  });
});

describe("a family", () => {
  const withPosts = async (options) => {
    const runs = {};
    const post = cachedFamily((id) => (runs[id] = gate()).program, options);
    const hook = await mountMutation();
    const load = async (id, value) => {
      const reader = await join(hook.store, post(id));
      await runs[id].succeed(value);
      return reader;
    };
    return {
      hook,
      post,
      runs,
      load,
      states: (...ids) => ids.map((id) => hook.store.get(post(id))),
    };
  };

  test("has each loaded member patched, read or not, and the others left as they are", async () => {
    const { hook, post, load, states } = await withPosts();
    const untouched = await load(1, 10);
    await (await load(2, 20)).leave();
    await load(3, 30);
    const call = hook.patch(post, (likes, id) => (id === 1 ? likes : likes + id));
    const expected = [success(10), success(22), success(33), { _tag: "pending" }];
    expect(states(1, 2, 3, 4)).toEqual(expected);
    await call.succeed();
    expect([states(1, 2, 3, 4), untouched.heard]).toEqual([expected, [success(10)]]);
  });

  test("loads a member again if that first loaded during the call", async () => {
    const { hook, post, load, states } = await withPosts({ staleTime: Infinity });
    await load(1, 10);
    const call = hook.patch(post, plus(1));
    await load(2, 20);
    await call.succeed();
    expect(states(1, 2)).toEqual([success(11), refreshing(20)]);
  });

  test("shows the patch again on a member that is evicted and comes back", async () => {
    const { hook, post, load, states } = await withPosts({ idleTtl: 5 });
    const reader = await load(1, 10);
    fakeClock();
    const call = hook.patch(post, plus(1));
    await reader.leave();
    await elapse(5);
    expect(states(1)).toEqual([{ _tag: "pending" }]);
    await load(1, 20);
    expect(states(1)).toEqual([success(11)]);
    await call.succeed();
    expect(states(1)).toEqual([refreshing(11)]);
  });

  test("does not bring an evicted member back on success", async () => {
    const { hook, post, load, states } = await withPosts({ idleTtl: 5 });
    const reader = await load(1, 10);
    fakeClock();
    const call = hook.patch(post, plus(1));
    await reader.leave();
    await elapse(5);
    await call.succeed();
    expect(states(1)).toEqual([{ _tag: "pending" }]);
  });
});

describe("a write while a patch is pending comes after that", () => {
  const double = (count) => count * 2;

  test.each([
    ["set with a value", (store, likes) => store.set(likes, 50), 50, 50],
    ["set with an updater", (store, likes) => store.set(likes, double), 22, 20],
    ["update", (store, likes) => store.update(likes, double), 22, 20],
  ])("%s", async (_, write, withPatch, without) => {
    for (const [end, expected] of [
      ["succeed", withPatch],
      ["fail", without],
    ]) {
      const { store, likes, like } = await withLikes({}, { atomOptions: { key: "likes" } });
      const call = like();
      write(store, likes);
      expect(store.get(likes)).toEqual(success(withPatch));
      expect(JSON.parse(dehydrate(store)).atoms[0].value).toBe(without);
      await call[end]("no");
      expect(store.get(likes)).toEqual(success(expected));
    }
  });

  test("even if it changes only what the patch has made", async () => {
    const { hook, store, likes } = await withLikes();
    const call = hook.patch(likes, () => ({ rows: [1] }));
    store.update(likes, ({ rows }) => ({ rows: [...rows, 2] }));
    expect(store.get(likes)).toEqual(success({ rows: [1, 2] }));
    await call.succeed();
    expect([store.get(likes), hook.reported]).toEqual([success({ rows: [1, 2] }), []]);
  });

  test("and the load that it displaced is repeated, even if the call fails", async () => {
    const { store, likes, like, runs, refresh } = await withLikes();
    const call = like();
    await refresh();
    await runs[1].succeed(500);
    store.update(likes, double);
    await call.fail("no");
    expect(store.get(likes)).toEqual(refreshing(20));
  });
});
