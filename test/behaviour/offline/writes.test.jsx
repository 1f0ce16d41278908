import * as Context from "effect/Context";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { mutation, useAtomMutation } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { useLayoutEffect } from "#ui";
import {
  BACKOFF,
  createApp,
  createDevice,
  mountTab,
  NETWORK_ERROR,
  openTab,
  pass,
  reconnect,
  settle,
  statusError,
} from "./device.jsx";

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

describe("a call", () => {
  test("is stored before it is sent, and removed by its success", async () => {
    const tab = await openTab(app);
    let storedAtSending;
    app.answer = async () => void (storedAtSending = await device.storedArgs());
    const done = tab.add("a");
    await settle();
    expect(storedAtSending).toEqual([["a"]]);
    expect(await done).toEqual({ _tag: "success", value: "saved a" });
    expect(tab).toMatchObject({ rows: ["a"], calls: [], writing: { value: "saved a" } });
    expect(await device.storedArgs()).toEqual([]);
  });

  test("waits for the one before, whatever the concurrency", async () => {
    app = createApp({ mutationOptions: { concurrency: "latest" } });
    const tab = await openTab(app);
    const held = app.hold();
    await tab.write("a", "b");
    expect(app.attempts).toEqual(["a"]);
    expect(tab.rows).toEqual(["a", "b"]);
    expect(tab.listed()).toEqual(["a pending", "b pending"]);
    await held[0]();
    await held[1]();
    expect(app.arrived).toEqual(["a", "b"]);
  });

  test("keeps its arguments as they were", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    const extra = { at: new Date(5), tags: new Set(["x"]) };
    tab.add("a", extra);
    extra.tags.clear();
    await settle();
    expect((await tab.reload()).calls[0].args).toEqual([
      "a",
      { at: new Date(5), tags: new Set(["x"]) },
    ]);
  });

  test("from a child's first effect goes after the stored ones", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    await tab.write("a");
    await tab.close();
    app.isOffline = false;
    let hasWritten;
    const Eager = () => {
      const [, add] = useAtomMutation(app.add);
      useLayoutEffect(() => {
        if (!hasWritten) add("b");
        hasWritten = true;
      }, [add]);
      return null;
    };
    const held = app.hold();
    const next = await openTab(app, { children: <Eager /> });
    expect(next.listed()).toEqual(["a pending", "b pending"]);
    expect(next.rows).toEqual(["a", "b"]);
    await held[0]();
    await held[1]();
    expect(app.arrived).toEqual(["a", "b"]);
  });

  test("goes after the stored ones though the clock has been set back", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    await tab.write("a");
    await tab.close();
    vi.setSystemTime(Date.now() - 3_600_000);
    const next = mountTab(app);
    await next.write("b");
    await next.write("c");
    app.isOffline = false;
    await next.reload();
    expect(app.arrived).toEqual(["a", "b", "c"]);
  });

  test("of a mutation that is not listed runs as it would with no boundary", async () => {
    app.isOffline = true;
    const tab = await openTab(app, { boundary: { mutations: [] } });
    await tab.write("a");
    expect(tab.writing).toMatchObject({ _tag: "failure", error: NETWORK_ERROR });
    expect(await device.storedArgs()).toEqual([]);
  });

  test("runs with the present services", async () => {
    const Token = makeTag("Token");
    const used = [];
    app.add = mutation("add", () =>
      Fx.flatMap(service(Token), (token) => {
        used.push(token);
        return token === "old" ? Fx.fail(statusError(401)) : Fx.void;
      }),
    );
    const tab = await openTab(app, { provider: { services: Context.make(Token, "old") } });
    await tab.write("a");
    await tab.change({ provider: { services: Context.make(Token, "new") } });
    expect(used).toEqual(["old", "new"]);
    expect(tab).toMatchObject({ calls: [], reported: [] });
  });

  test("goes on after cancel, which only stops the hook from waiting", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    const done = tab.add("a");
    await settle();
    tab.cancel();
    await settle();
    expect(await done).toEqual({ _tag: "idle" });
    expect(tab.listed()).toEqual(["a pending"]);
    app.isOffline = false;
    await reconnect();
    expect(app.arrived).toEqual(["a"]);
  });
});

describe("waiting", () => {
  const statuses = [401, 408, 429, 502, 503, 504].map(statusError);
  test.each([NETWORK_ERROR, { _tag: "TimeoutError" }, ...statuses])("follows %o", async (error) => {
    const tab = await openTab(app);
    app.answer = () => error;
    await tab.write("a", "b");
    expect(tab).toMatchObject({ rows: ["a", "b"], writing: { _tag: "pending" } });
    app.answer = undefined;
    await pass(BACKOFF);
    expect(app.attempts).toEqual(["a", "a", "b"]);
    expect(tab).toMatchObject({ rows: ["a", "b"], calls: [], reported: [] });
  });

  test("grows, and new calls do not cut it short", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    for (let second = 0; second < 60; second++) {
      tab.add(`row ${second}`);
      await pass(1000);
    }
    expect(new Set(app.attempts)).toEqual(new Set(["row 0"]));
    expect(app.attempts.length).toBeGreaterThan(5);
    expect(app.attempts.length).toBeLessThan(10);
  });

  test("honours Retry-After", async () => {
    const tab = await openTab(app);
    app.answer = () => ({ ...statusError(429), headers: new Headers({ "retry-after": "60" }) });
    await tab.write("a");
    await pass(59_000);
    expect(app.attempts).toEqual(["a"]);
    await pass(2000);
    expect(app.attempts).toEqual(["a", "a"]);
  });

  test("ends at a reconnect, and focus at the same time starts no second sender", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a", "b");
    app.isOffline = false;
    window.dispatchEvent(new Event("focus"));
    await reconnect();
    expect(app.attempts).toEqual(["a", "a", "b"]);
  });

  test("is decided by retryWhile alone, where there is one", async () => {
    app = createApp({ mutationOptions: { retryWhile: (error) => error === "busy" } });
    const tab = await openTab(app);
    app.answer = (id) => (id === "a" ? NETWORK_ERROR : "busy");
    await tab.write("a", "b");
    expect(tab.listed()).toEqual(["a failure", "b pending"]);
  });

  test("a retryWhile that throws fails the call, and keeps it", async () => {
    const bug = new Error("bug");
    const retryWhile = () => {
      throw bug;
    };
    app = createApp({ mutationOptions: { retryWhile } });
    const tab = await openTab(app);
    app.answer = (id) => id === "a" && NETWORK_ERROR;
    await tab.write("a", "b");
    expect(tab.listed()).toEqual(["a failure"]);
    expect(app.arrived).toEqual(["b"]);
    expect(tab.reported).toEqual([bug]);
  });
});

describe("a failure", () => {
  const failA = async (error = statusError(422), options) => {
    const tab = await openTab(app, options);
    app.answer = (id) => id === "a" && error;
    await tab.write("a", "b");
    app.answer = undefined;
    return tab;
  };

  test("removes the patch, lets later calls go on, and outlasts a reload", async () => {
    const onError = vi.fn();
    const tab = await failA(undefined, { hookOptions: { onError } });
    expect(tab.rows).toEqual(["b"]);
    expect(onError.mock.calls).toEqual([[statusError(422)]]);
    const next = await tab.reload();
    await pass(BACKOFF);
    expect(next.calls).toMatchObject([{ args: ["a"], state: { error: statusError(422) } }]);
    expect(next.rows).toEqual(["b"]);
    expect(app.attempts).toEqual(["a", "b"]);
  });

  test("keeps an Error's tag, message and fields, less those that cannot be stored", async () => {
    const headers = new Headers({ "x-reason": "old" });
    const fields = { _tag: "StatusError", status: 409, body: { why: "old" }, headers };
    const tab = await failA(Object.assign(new Error("PUT /a: HTTP 409"), fields, { undo() {} }));
    const { error } = (await tab.reload()).calls[0].state;
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({ _tag: "StatusError", status: 409, body: { why: "old" } });
    expect([error.message, error.headers.get("x-reason")]).toEqual(["PUT /a: HTTP 409", "old"]);
  });

  test("is sent again by retry, once, after those that are pending", async () => {
    const tab = await failA();
    app.isOffline = true;
    await tab.write("c");
    const [{ retry }] = tab.calls;
    retry();
    retry();
    await settle();
    expect(tab.listed()).toEqual(["c pending", "a pending"]);
    expect(tab.rows).toEqual(["b", "c", "a"]);
    app.isOffline = false;
    await tab.reload();
    expect(app.arrived).toEqual(["b", "c", "a"]);
  });

  test("is removed by discard", async () => {
    const tab = await failA();
    tab.calls[0].discard();
    await settle();
    expect(tab.calls).toEqual([]);
    expect(await device.storedArgs()).toEqual([]);
  });

  test("a defect is reported, and its call is kept", async () => {
    const bug = new Error("bug");
    app.add = mutation("add", (id) => (id === "a" ? Fx.die(bug) : Fx.void));
    const tab = await openTab(app);
    await tab.write("a", "b");
    expect(tab.listed()).toEqual(["a failure"]);
    expect(tab).toMatchObject({ reported: [bug], caught: [] });
    expect(await device.storedArgs()).toEqual([["a"]]);
  });

  test("a program that interrupts itself fails, and holds nothing up", async () => {
    app.add = mutation("add", (id) => (id === "a" ? Fx.interrupt : Fx.void));
    const tab = await openTab(app);
    await tab.write("a", "b");
    expect(tab.listed()).toEqual(["a failure"]);
  });

  test("a name that is no longer listed fails, and can be retried once it is", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    await tab.write("a");
    app.isOffline = false;
    const next = await tab.reload({ boundary: { mutations: [] } });
    expect(next.calls[0].state.error.message).toMatch(/"add" is not among .* mutations/);
    const last = await next.reload({ boundary: {} });
    last.calls[0].retry();
    await settle();
    expect(app.arrived).toEqual(["a"]);
  });
});

describe("discarding a pending call", () => {
  test("removes its patch, and it is never sent", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a", "b");
    tab.calls[1].discard();
    await settle();
    expect(tab.rows).toEqual(["a"]);
    app.isOffline = false;
    await reconnect();
    expect(app.arrived).toEqual(["a"]);
  });

  test("interrupts it if it is in flight, and the next goes on", async () => {
    const tab = await openTab(app);
    const held = app.hold();
    await tab.write("a", "b");
    tab.calls[0].discard();
    await settle();
    await held[1]();
    await held[0]();
    expect(app.arrived).toEqual(["b"]);
    expect(tab).toMatchObject({ rows: ["b"], calls: [] });
  });

  test("before it has been stored leaves nothing behind", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    tab.add("b");
    await Promise.resolve();
    await vi.waitFor(() => expect(tab.calls).toHaveLength(2), { interval: 0 });
    tab.calls[1].discard();
    await settle();
    expect(await device.storedArgs()).toEqual([["a"]]);
  });
});

describe("a reload", () => {
  test("shows the patches again, once, and sends an interrupted call", async () => {
    let tab = await openTab(app);
    await pass(1000);
    app.hold();
    await tab.write("a", "b");
    tab = await (await tab.reload()).reload({ boundary: { version: 2 } });
    expect(tab.rows).toEqual(["a", "b"]);
    expect(tab.listed()).toEqual(["a pending", "b pending"]);
    app.answer = undefined;
    tab = await tab.reload();
    expect(app.arrived).toEqual(["a", "b"]);
    expect(tab.reported).toEqual([]);
  });

  test("patches a value that already holds the write, and holds none back", async () => {
    const tab = await openTab(app);
    app.losesReply = () => true;
    await tab.write("a");
    app.rowsOf("ann").push("theirs");
    tab.store.invalidate("rows");
    await settle();
    expect(tab.rows).toEqual(["a", "theirs"]);
    expect(tab.listed()).toEqual(["a pending"]);
  });
});

describe("invalidation", () => {
  test("comes once, when the queue is empty", async () => {
    const tab = await openTab(app);
    await tab.write("a", "b", "c");
    expect(app.loads).toBe(2);
  });

  test("comes when the queue stalls", async () => {
    const tab = await openTab(app);
    app.answer = (id) => id === "c" && statusError(503);
    await tab.write("a", "b", "c");
    expect(app.loads).toBe(2);
    await pass(BACKOFF);
    expect(app.loads).toBe(2);
  });
});

describe("a refusal", () => {
  test("names arguments that cannot be stored", async () => {
    const tab = await openTab(app);
    tab.add("a", () => {});
    await settle();
    expect(tab.caught[0].message).toMatch(/"add" cannot be stored: .*could not be cloned/);
    expect(await device.storedArgs()).toEqual([]);
    expect(app.attempts).toEqual([]);
  });

  test("does not follow a throw from optimistic, which is reported", async () => {
    const bug = new Error("bug");
    const optimistic = () => {
      throw bug;
    };
    app = createApp({ mutationOptions: { optimistic } });
    const tab = await openTab(app);
    await tab.write("a");
    expect(tab).toMatchObject({ caught: [], reported: [bug] });
    expect(app.arrived).toEqual(["a"]);
  });
});
