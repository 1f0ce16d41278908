// Which values a patch reaches, and for how long it holds back the others.
import { describe, expect, test, vi } from "vitest";
import { dehydrate, hydrate, query, success } from "#hooks";
import { Fx } from "#programs";
import { cachedFamily } from "../../support/definitions.js";
import { flush, gate } from "../../support/harness.jsx";
import { elapse, fakeClock, join, refreshing } from "../atoms/helpers.jsx";
import { mountMutation, plus, withLikes } from "./helpers.jsx";

describe("a member that a payload has brought, and nothing has read", () => {
  const hydrated = async () => {
    const post = query("post", () => gate().program, { staleTime: Infinity });
    const hook = await mountMutation();
    const atoms = [1, 2].map((id) => ({ key: ["post", id], value: id * 10 }));
    hydrate(hook.store, JSON.stringify({ version: 1, atoms }));
    const call = hook.patch(post, (likes, id) => likes + id);
    await flush();
    return { call, likesOf: (id) => hook.store.get(post(id)).value };
  };

  test.each([
    ["succeed", [11, 22]],
    ["fail", [10, 20]],
  ])("has its family's patch, read before or after the call is to %s", async (end, values) => {
    const { call, likesOf } = await hydrated();
    expect(likesOf(1)).toBe(11);
    await call[end]("no");
    expect([1, 2].map(likesOf)).toEqual(values);
  });
});

test("a first value has the patches of the calls that wait in the queue", async () => {
  const runs = [];
  const search = cachedFamily(() => runs[runs.push(gate()) - 1].program);
  const hook = await mountMutation({ concurrency: "queue" });
  const calls = [1, 10, 100].map((amount) => hook.patch(search, plus(amount)));
  await join(hook.store, search("new"));
  await runs[0].succeed(1000);
  expect(hook.store.get(search("new"))).toEqual(success(1110));
  for (const call of calls) await call.succeed();
  expect(hook.store.get(search("new")).value).toBe(1110);
  await runs.at(-1).succeed(1111);
  expect(hook.store.get(search("new"))).toEqual(success(1111));
});

test("a long queue does not hold up a first load", async () => {
  const runs = [];
  const search = cachedFamily(() => runs[runs.push(gate()) - 1].program, { tags: ["rows"] });
  const hook = await mountMutation({ concurrency: "queue", invalidates: ["rows"] });
  const calls = Array.from({ length: 8 }, () => hook.patch(search, plus(1)));
  await join(hook.store, search("new"));
  for (const call of calls.slice(0, 4)) await call.succeed();
  expect(runs).toMatchObject([{ aborts: 1 }, { aborts: 0 }]);
  await runs[1].succeed(1);
  expect(hook.store.get(search("new")).value).toBeGreaterThan(1);
  for (const call of calls.slice(4)) await call.succeed();
  await runs.at(-1).succeed(8);
  expect(hook.store.get(search("new"))).toEqual(success(8));
});

describe("a value that arrives while a call is in flight", () => {
  const heldBack = async (atomOptions) => {
    fakeClock();
    const app = await withLikes({}, { atomOptions });
    const call = app.like();
    await elapse(1000);
    await app.refresh();
    await app.runs[1].succeed(20);
    return { ...app, call };
  };

  test("is held back for as long as the call takes, and so is a later one", async () => {
    const { store, runs, seen, refresh, call } = await heldBack({ key: "likes" });
    await elapse(3000);
    await refresh();
    await runs[2].succeed(30);
    await elapse(60_000);
    expect(seen()).toEqual([10, 11]);
    expect(JSON.parse(dehydrate(store)).atoms).toMatchObject([{ value: 10 }]);
    await call.fail("no");
    expect([seen(), runs.length]).toEqual([[10, 11, 30], 3]);
  });

  test("gives way to a load once the call has succeeded", async () => {
    const { store, likes, runs, call, seen } = await heldBack();
    await elapse(60_000);
    await call.succeed();
    expect([store.get(likes), runs.length]).toEqual([refreshing(11), 3]);
    await runs[2].succeed(21);
    expect(seen()).toEqual([10, 11, 21]);
  });

  test("leaves no timer once the call has ended", async () => {
    const { call } = await heldBack();
    await call.fail("no");
    expect(vi.getTimerCount()).toBe(0);
  });

  test("costs one load, after the last of a run of overlapping calls", async () => {
    const { like, call, runs, seen } = await heldBack();
    let last = call;
    for (let second = 0; second < 6; second++) {
      const next = like();
      await last.succeed();
      last = next;
      await elapse(1000);
    }
    expect(runs).toHaveLength(2);
    await last.succeed();
    await runs[2].succeed(27);
    expect([seen(), runs.length]).toEqual([[10, 11, 12, 13, 14, 15, 16, 17, 27], 3]);
  });

  test("is loaded again when the first call fails, if a later one has succeeded", async () => {
    const { like, call, runs, seen } = await heldBack();
    await like(100).succeed();
    expect(runs).toHaveLength(2);
    await call.fail("no");
    await runs[2].succeed(120);
    expect(seen()).toEqual([10, 11, 111, 110, 120]);
  });
});

test.each([
  ["succeed", Fx.void, 311],
  ["fail", Fx.fail("no"), 11],
])(
  "behind a call that hangs, each call that is to %s runs a few updaters",
  async (_, program, count) => {
    const { hook, store, likes, like } = await withLikes({ onError: () => {} });
    like();
    const updater = vi.fn(plus(1));
    const [, run] = hook.current.result;
    for (let index = 0; index < 300; index++)
      await run(program, (update) => update(likes, updater));
    expect(store.get(likes).value).toBe(count);
    expect(updater.mock.calls.length).toBeLessThanOrEqual(3 * 300);
  },
);

test("behind a call that hangs, calls that succeed and fail by turns run a few updaters each", async () => {
  const { hook, store, likes, like } = await withLikes({ onError: () => {} });
  like();
  const updater = vi.fn(plus(1));
  const [, run] = hook.current.result;
  for (let index = 0; index < 300; index++)
    await run(index % 2 ? Fx.fail("no") : Fx.void, (update) => update(likes, updater));
  expect(store.get(likes).value).toBe(161);
  expect(updater.mock.calls.length).toBeLessThanOrEqual(3 * 300);
});
