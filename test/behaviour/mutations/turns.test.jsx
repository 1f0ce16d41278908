// Which calls take turns, and when what they have outdated loads again.
import { describe, expect, test, vi } from "vitest";
import {
  failure,
  idle,
  mutation,
  pending,
  query,
  success,
  useAtomMutation,
  useAtomValue,
  useEffectCallback,
} from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { elapse, fakeClock, loaded, refreshing, testStore } from "../atoms/helpers.jsx";
import { as } from "../atoms/services.js";
import { removePlacedAfterEach, show, textOf } from "../widget-helpers.js";
import { mountEdits, put } from "./edits-app.jsx";
import { mountMutation, plus, withLikes } from "./helpers.jsx";

removePlacedAfterEach();

const tagsOf = (calls) => calls.map(({ args, state }) => `${args[0]} ${state._tag}`);

describe("an invalidation", () => {
  const invalidate = (store) => {
    store.invalidate("data");
    return flush();
  };

  test("restarts a load once, and the load that follows not at all", async () => {
    const { data, runs, store } = await loaded({ tags: ["data"] });
    for (let count = 0; count < 5; count++) await invalidate(store);
    expect(runs.map(({ aborts }) => aborts)).toEqual([0, 1, 0]);
    await runs[2].succeed("second");
    expect(store.get(data)).toEqual(refreshing("second"));
    await invalidate(store);
    await runs[3].succeed("third");
    await runs[4].succeed("fourth");
    expect([store.get(data), runs.length, runs[3].aborts]).toEqual([success("fourth"), 5, 0]);
  });

  test("is not lost when the load that was left to land fails, nor is that failure", async () => {
    const { data, runs, store } = await loaded({ tags: ["data"] });
    for (let count = 0; count < 3; count++) await invalidate(store);
    await runs[2].fail("no");
    await runs[3].succeed("second");
    expect([store.get(data), store.reported]).toEqual([success("second"), ["no"]]);
  });

  test("leaves a refresh its restart, so a load that hangs can be got past", async () => {
    const { data, runs, store } = await loaded({ tags: ["data"] });
    for (let count = 0; count < 3; count++) await invalidate(store);
    store.refresh(data);
    await flush();
    await runs[3].succeed("second");
    expect([store.get(data), runs[2].aborts, runs.length]).toEqual([success("second"), 1, 4]);
  });
});

describe("calls that queue", () => {
  const OPTIONS = { concurrency: "queue", invalidates: ["likes"], onError: () => {} };
  const queued = async (count, setting) => {
    fakeClock();
    const app = await withLikes(OPTIONS, { atomOptions: { staleTime: Infinity }, ...setting });
    return { ...app, calls: Array.from({ length: count }, () => app.hook.call()) };
  };

  test("load once, when the queue empties", async () => {
    const { calls, runs } = await queued(10);
    for (const call of calls.slice(0, -1)) await call.succeed();
    expect(runs).toHaveLength(1);
    await calls.at(-1).succeed();
    expect(runs).toHaveLength(2);
  });

  test("mark their tags stale as each ends, so a new reader loads", async () => {
    const { calls, runs, store, likes } = await queued(2);
    await calls[0].succeed();
    store.subscribe(likes, () => {});
    await flush();
    expect(runs).toHaveLength(2);
  });

  test("load when one fails, and when the rest are cancelled", async () => {
    const { calls, runs, hook } = await queued(5);
    await calls[0].succeed();
    await calls[1].fail("no");
    expect(runs).toHaveLength(2);
    await runs[1].succeed(11);
    await calls[2].succeed();
    await hook.cancel();
    await runs.at(-1).succeed(12);
    expect(runs.filter(({ aborts }) => !aborts)).toHaveLength(3);
  });

  test("do not load for a call that is discarded or replaced while others are pending", async () => {
    const app = await mountEdits(() => ({
      save: { concurrency: "queue", invalidates: ["list"] },
      type: { concurrency: "latest", invalidates: ["list"] },
    }));
    const [saving] = [await app.call("save", "m"), await app.call("save", "n")];
    app.callsOf("save")[1].discard();
    const typed = [];
    for (const text of ["x", "xy", "xyz"]) typed.push(await app.call("type", text));
    expect(app.traffic()).toEqual([1, 0]);
    await saving.succeed();
    await app.answer("a m");
    await typed.at(-1).succeed();
    expect(app.traffic()).toEqual([3, 0]);
  });

  test("load when one ends after 5 seconds of waiting", async () => {
    const { calls, runs } = await queued(6);
    const counts = [];
    for (const call of calls.slice(0, 5)) {
      await call.succeed();
      counts.push(runs.length);
      await elapse(2000);
    }
    expect(counts).toEqual([1, 1, 1, 2, 2]);
  });

  test("load each call's own tags, after new services too", async () => {
    const provider = { user: "Ada", services: as("old token") };
    const app = await mountEdits(
      () => ({ save: { concurrency: "queue", invalidates: (tag) => [tag] } }),
      { provider },
    );
    const calls = [await app.call("save", "list"), await app.call("save", "other")];
    await calls[0].succeed();
    await app.leave();
    await app.hook.setProvider({ user: "Ada", services: as("new token") });
    await app.watch("main");
    await app.answer("a");
    await calls[1].succeed();
    expect(app.traffic()).toEqual([3, 0]);
  });

  test("bring a widget that was removed and added again to the server's count", async () => {
    let onServer = 0;
    const requests = [];
    const likes = query("likes", () => Fx.sync(() => onServer));
    const send = () => Fx.map(requests[requests.push(gate()) - 1].program, () => onServer++);
    const like = mutation("like", send, {
      concurrency: "queue",
      optimistic: (update) => update(likes(), plus(1)),
    });
    const widget = await show(() => {
      const [, run] = useAtomMutation(like);
      return <button onClick={() => run()}>{useAtomValue(likes()).value}</button>;
    });
    for (let count = 0; count < 4; count++) widget.shadowRoot.querySelector("button").click();
    widget.remove();
    await flush();
    await requests[0].succeed();
    document.body.append(widget);
    await flush();
    expect(textOf(widget)).toBe("1");
    for (const index of [1, 2, 3]) await requests[index].succeed();
    expect(textOf(widget)).toBe("4");
  });
});

describe("a scope", () => {
  const scope = (text) => `row:${text[0]}`;
  const mountApp = (edit) =>
    mountEdits(() => ({ add: { scope }, edit: { scope, ...edit }, all: { scope: "row:m" } }));

  test("has calls take turns, whichever mutation made them, and leaves other scopes alone", async () => {
    const app = await mountApp();
    const add = await app.call("add", "m");
    const edit = await app.call("edit", "m1");
    await app.call("all", "x");
    await app.call("add", "n");
    expect(app.sent).toEqual(["m", "n"]);
    await add.fail("no");
    expect(app.sent).toEqual(["m", "n", "m1"]);
    await edit.succeed();
    expect(app.sent).toEqual(["m", "n", "m1", "x"]);
  });

  test("lets `latest` interrupt only its own mutation's calls there", async () => {
    const app = await mountApp({ concurrency: "latest" });
    const add = await app.call("add", "m");
    const other = await app.call("edit", "n1");
    const first = await app.call("edit", "m1");
    await app.call("edit", "m2");
    expect([first.result, add.aborts, other.aborts]).toEqual([idle(), 0, 0]);
    await add.succeed();
    expect(app.sent).toEqual(["m", "n1", "m2"]);
  });

  test("lets `drop` give way only to its own mutation's calls there", async () => {
    const app = await mountApp({ concurrency: "drop" });
    const add = await app.call("add", "m");
    await app.call("edit", "m1");
    const dropped = await app.call("edit", "m2");
    await app.call("edit", "n1");
    await add.succeed();
    expect([dropped.result, app.sent]).toEqual([idle(), ["m", "n1", "m1"]]);
  });

  test("loads once for the calls of all its mutations", async () => {
    const app = await mountEdits(() => ({
      add: { scope, invalidates: ["list"] },
      edit: { scope },
    }));
    const calls = [await app.call("add", "m"), await app.call("edit", "m1")];
    await calls[0].succeed();
    expect(app.traffic()).toEqual([1, 0]);
    await calls[1].succeed();
    expect(app.traffic()).toEqual([2, 0]);
  });

  test("whose function throws is the call's defect, and nothing stays patched or is sent", async () => {
    const app = await mountEdits((list) => ({
      add: {
        scope: (text) => text.missing.field,
        optimistic: (update, text) => update(list, put(text)),
      },
    }));
    await app.call("add", "m");
    expect([app.hook.caught, app.sent, app.frames()]).toEqual([[expect.any(TypeError)], [], ["a"]]);
  });
});

describe.each([
  ["new services", { user: "Ada", services: as("old") }, { user: "Ada", services: as("new") }],
  ["a sign-in", { user: null }, { user: "Ada" }],
])("after %s", (_, provider, next) => {
  const inFlight = async (concurrency) => {
    const app = await mountEdits(() => ({ save: { concurrency } }), { provider });
    const first = await app.call("save", "m");
    const [{ id }] = app.callsOf("save");
    await app.hook.setProvider(next);
    return { app, first, id, second: await app.call("save", "n") };
  };

  test("`drop` still gives way to a call, which stays listed", async () => {
    const { app, id, second } = await inFlight("drop");
    expect([app.sent, second.result]).toEqual([["m"], idle()]);
    expect(app.callsOf("save")).toMatchObject([{ id, args: ["m"], state: pending() }]);
  });

  test("`latest` still interrupts a call", async () => {
    const { app, first } = await inFlight("latest");
    expect([first.aborts, tagsOf(app.callsOf("save"))]).toEqual([1, ["n pending"]]);
  });

  test("a waiting call that is cancelled resolves at once, and the next does not overtake", async () => {
    const { app, first, second } = await inFlight("queue");
    app.callsOf("save")[1].discard();
    await app.call("save", "o");
    expect([second.result, app.sent]).toEqual([idle(), ["m"]]);
    await first.succeed();
    expect(app.sent).toEqual(["m", "o"]);
  });

  test("a hook's own `drop` holds too", async () => {
    const inline = await mountMutation({ concurrency: "drop" }, provider);
    const send = vi.fn(() => gate().program);
    const callback = await mountHook(() => useEffectCallback(send, { concurrency: "drop" })[1], {
      provider,
    });
    inline.call();
    callback.current();
    await inline.setProvider(next);
    await callback.setProvider(next);
    expect([await inline.call().done, await callback.current(), send.mock.calls.length]).toEqual([
      idle(),
      idle(),
      1,
    ]);
  });
});

test("a call has its own id, which a retry keeps", async () => {
  const app = await mountEdits(() => ({ save: {} }));
  const [first] = [await app.call("save", "m"), await app.call("save", "n")];
  const ids = app.callsOf("save").map(({ id }) => id);
  await first.fail("no");
  expect(app.callsOf("save").map(({ id }) => id)).toEqual(ids);
  app.expect("m");
  app.callsOf("save")[0].retry();
  await flush();
  expect(tagsOf(app.callsOf("save"))).toEqual(["n pending", "m pending"]);
  expect([app.callsOf("save").map(({ id }) => id), new Set(ids).size]).toEqual([
    ids.toReversed(),
    2,
  ]);
});

describe("with awaitRefresh", () => {
  const mountApp = (options) =>
    mountEdits(() => ({ save: { awaitRefresh: true, invalidates: ["list"], ...options } }));

  test.each([
    ["lands", (app) => app.answer("a m")],
    ["fails", (app) => app.loads[1].fail("no load")],
    ["loses its reader", (app) => app.leave()],
  ])("the call is pending until the load %s", async (_, endLoad) => {
    const app = await mountApp();
    const call = await app.call("save", "m");
    await call.succeed("saved");
    expect([app.stateOf("save"), call.result, app.callsOf("save")]).toEqual([
      pending(),
      undefined,
      [],
    ]);
    await endLoad(app);
    expect([app.stateOf("save"), call.result]).toEqual([success("saved"), success("saved")]);
  });

  test("a failure shows once the load has landed, and is not reported", async () => {
    const app = await mountApp();
    const call = await app.call("save", "m");
    await call.fail("no");
    expect(app.stateOf("save")).toEqual(pending());
    await app.answer("a");
    expect([app.stateOf("save"), call.result, app.hook.reported]).toEqual([
      failure("no"),
      failure("no"),
      [],
    ]);
  });

  test("a failure whose component goes meanwhile is reported once", async () => {
    const store = testStore();
    const app = await mountEdits(() => ({}), { provider: { store } });
    const options = { awaitRefresh: true, invalidates: ["list"] };
    const save = mutation("unlisted", () => Fx.fail("no"), options);
    const form = await mountHook(() => useAtomMutation(save)[1], { provider: { store } });
    form.current();
    await flush();
    await form.remove();
    expect([...form.reported, ...store.reported]).toEqual([]);
    await app.answer("a");
    expect(form.reported).toEqual(["no"]);
  });

  test("the next queued call does not wait, and both end with the one load", async () => {
    const app = await mountApp({ concurrency: "queue" });
    const calls = [await app.call("save", "m"), await app.call("save", "n")];
    await calls[0].succeed(1);
    expect(app.sent).toEqual(["m", "n"]);
    await calls[1].succeed(2);
    expect(calls.map(({ result }) => result)).toEqual([undefined, undefined]);
    await app.answer("a m n");
    expect([calls.map(({ result }) => result), app.traffic()]).toEqual([
      [success(1), success(2)],
      [2, 0],
    ]);
  });

  test("`drop` gives way for as long as the call is pending", async () => {
    const app = await mountApp({ concurrency: "drop" });
    await (await app.call("save", "m")).succeed(1);
    await app.call("save", "n");
    await app.answer("a m");
    await app.call("save", "o");
    expect(app.sent).toEqual(["m", "o"]);
  });

  test("a queued call that hangs puts the load off for only 5 seconds", async () => {
    fakeClock();
    const app = await mountApp({ concurrency: "queue" });
    const [first] = [await app.call("save", "m"), await app.call("save", "n")];
    await first.succeed(1);
    await elapse(5000);
    await app.answer("a m");
    expect([first.result, app.traffic()]).toEqual([success(1), [2, 0]]);
  });

  test("a `confirmed` that throws does not end the wait", async () => {
    const app = await mountApp({ confirmed: (_update, reply) => reply.missing.field });
    const call = await app.call("save", "m");
    await call.succeed(1);
    expect(call.result).toBeUndefined();
    await app.answer("a m");
    expect(call.result).toEqual(success(1));
  });

  test("a load that began before the call ended does not count, and a feed cannot starve it", async () => {
    const app = await mountApp();
    const invalidate = async () => {
      app.store.invalidate("list");
      await flush();
    };
    await invalidate();
    await invalidate();
    const call = await app.call("save", "m");
    await call.succeed("saved");
    await app.answer("a");
    expect(call.result).toBeUndefined();
    await invalidate();
    await app.answer("a m");
    expect(call.result).toEqual(success("saved"));
  });

  test("with nothing on screen the call ends at once, and `cancel` ends the wait", async () => {
    const app = await mountApp();
    const waiting = await app.call("save", "m");
    await waiting.succeed(1);
    app.cancel("save");
    await app.leave();
    expect(app.stateOf("save")).toEqual(idle());
    const call = await app.call("save", "n");
    await call.succeed(2);
    expect([waiting.result, call.result]).toEqual([success(1), success(2)]);
  });
});
