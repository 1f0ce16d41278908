import { describe, expect, test } from "vitest";
import { atom, hydrate, mutation, success, useAtomMutation, useAtomValue } from "#hooks";
import { flush, gate, mountHook, setup } from "../../support/harness.jsx";
import { as } from "../atoms/services.js";
import { append, mountEdits, put, row, rows, textOf } from "./edits-app.jsx";

const replace = (text, reply) => (old) =>
  old.map((each) => (each.text === text ? row(reply) : each));

const mountApp = (options) =>
  mountEdits(
    (list) => ({
      add: {
        optimistic: (update, text) => update(list("main"), append(text)),
        confirmed: (update, reply, text) => update(list("main"), replace(text, reply)),
      },
      put: {
        repeatable: true,
        optimistic: (update, text) => update(list("main"), put(text)),
        confirmed: (update, reply) => update(list("main"), put(reply)),
      },
      reply: { confirmed: (update, reply) => update(list, append(reply)) },
      putReply: { repeatable: true, confirmed: (update, reply) => update(list, put(reply)) },
      broken: {
        optimistic: (update, text) => update(list("main"), append(text)),
        confirmed: (update, reply) => update(list("main"), () => reply.missing.field),
      },
    }),
    options,
  );

test("the reply shows in the render that ends the call", async () => {
  const count = atom(0);
  const request = gate();
  const save = mutation("save", () => request.program, {
    optimistic: (update) => update(count, () => 1),
    confirmed: (update, reply) => update(count, () => reply),
  });
  const frames = new Set();
  const hook = await mountHook(() => {
    const [state, run] = useAtomMutation(save);
    frames.add(`${state._tag} ${useAtomValue(count)}`);
    return run;
  });
  hook.current();
  await flush();
  await request.succeed(7);
  // React 18 renders a store's change ahead of a component's own state.
  const early = ["react-18", "react-oldest"].includes(setup.ui) ? ["pending 7"] : [];
  expect([...frames]).toEqual(["idle 0", "pending 1", ...early, "success 7"]);
});

test.each([
  ["add", ["a", "a m?", "a m!"]],
  ["put", ["a", "a m?", "a m!"]],
  ["reply", ["a", "a m!"]],
])("%s puts its reply in the cache, with no load", async (name, frames) => {
  const app = await mountApp();
  await (await app.call(name, "m?")).succeed("m!");
  expect([app.frames(), app.traffic()]).toEqual([frames, [1, 0]]);
});

test("a call that fails has no reply to put", async () => {
  const app = await mountApp();
  await (await app.call("put", "m?")).fail("m!");
  expect(app.frames()).toEqual(["a", "a m?", "a"]);
});

test("it runs though the component has gone", async () => {
  const app = await mountApp();
  const call = await app.call("add", "m?");
  await app.hook.remove();
  await call.succeed("m!");
  expect(app.frames()).toEqual(["a", "a m?", "a m!"]);
});

describe("the reply goes beneath a later call's patch", () => {
  test("that is pending, and shows if that call fails", async () => {
    const app = await mountApp();
    const [first, second] = [await app.call("put", "m1"), await app.call("put", "m2")];
    await first.succeed("m1!");
    await second.fail("no");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m1", "a m2", "a m1!"],
      [1, 0],
    ]);
  });

  test("that has been kept", async () => {
    const app = await mountApp();
    const [first, second] = [await app.call("put", "m1"), await app.call("put", "m2")];
    await second.succeed("m2!");
    await first.succeed("m1!");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m1", "a m2", "a m2!"],
      [1, 0],
    ]);
  });
});

describe("the reply goes above an update from during its call", () => {
  const withUpdate = async () => {
    const app = await mountApp();
    const call = await app.call("put", "m?");
    app.store.update(app.list, put("m-theirs"), { repeatable: true });
    return { app, call };
  };

  test("so a feed does not undo the save", async () => {
    const { app, call } = await withUpdate();
    await call.succeed("m!");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m?", "a m-theirs", "a m!"],
      [1, 0],
    ]);
  });

  test("on a load that was in flight too", async () => {
    const { app, call } = await withUpdate();
    await app.refresh();
    await call.succeed("m!");
    await app.answer("a c m-theirs");
    expect(app.frames().slice(-2)).toEqual(["a m!", "a c m!"]);
  });

  test.each(["before", "after"])("and beneath a later call that ends %s a load", async (when) => {
    const { app, call } = await withUpdate();
    const second = await app.call("put", "m2");
    await app.refresh();
    if (when === "before") await second.succeed("m2");
    await app.answer("a c");
    await app.refresh();
    await call.succeed("m!");
    await app.answer("a c d");
    await second.succeed("m2");
    expect(app.frames().slice(3)).toEqual(["a m2", "a c m2", "a c d m2"]);
  });
});

test("the inline hook says that the option needs a mutation", async () => {
  const { caught } = await mountHook(() =>
    useAtomMutation(() => gate().program, { confirmed: () => {} }),
  );
  expect(caught[0].message).toMatch(/does not take `confirmed`.*mutation\("name"/);
});

describe("an atom loads again in place of the update", () => {
  test.each(["pending", "succeeded"])(
    "if this call has no patch there, and a later one that is %s has",
    async (status) => {
      const app = await mountApp();
      const [first, second] = [await app.call("putReply", "m1"), await app.call("put", "m2")];
      if (status === "succeeded") await second.succeed("m2");
      await first.succeed("m1!");
      expect([app.frames(), app.traffic()]).toEqual([
        ["a", "a m2"],
        [2, 0],
      ]);
    },
  );

  test("if it took a value during the call", async () => {
    const app = await mountApp();
    const call = await app.call("reply", "m");
    await app.refresh();
    await app.answer("a m");
    await call.succeed("m");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m"],
      [3, 0],
    ]);
  });

  test("if it took an update during the call, as a socket's echo is", async () => {
    const app = await mountApp();
    const call = await app.call("reply", "m");
    app.store.update(app.list, append("m"));
    await call.succeed("m");
    expect([app.frames(), app.traffic()]).toEqual([
      ["a", "a m"],
      [2, 0],
    ]);
  });
});

test("a repeatable reply needs no load after a value, an update or beside a load", async () => {
  const app = await mountApp();
  const call = await app.call("putReply", "m");
  await app.refresh();
  await app.answer("a c");
  app.store.update(app.list, put("m"), { repeatable: true });
  await app.refresh();
  await call.succeed("m!");
  await app.answer("a c d");
  expect(app.frames()).toEqual(["a", "a c", "a c m", "a c m!", "a c d m!"]);
  expect(app.traffic()).toEqual([3, 0]);
});

test("any other reply shows at once beside a load, which starts again", async () => {
  const app = await mountApp();
  const call = await app.call("reply", "m");
  await app.refresh();
  await call.succeed("m");
  expect([app.frames(), app.traffic()]).toEqual([
    ["a", "a m"],
    [3, 1],
  ]);
});

test("a value that was held back does not keep the reply out", async () => {
  const app = await mountApp();
  const call = await app.call("add", "m?");
  await app.refresh();
  await app.answer("a c m!");
  await call.succeed("m!");
  await app.answer("a c m!");
  expect([app.frames(), app.traffic()]).toEqual([
    ["a", "a m?", "a m!", "a c m!"],
    [3, 0],
  ]);
});

test("the reply reaches a value that a server has sent, and nothing has read", async () => {
  const app = await mountApp();
  const atoms = [{ key: ["list", "sent"], value: rows("s") }];
  hydrate(app.store, JSON.stringify({ version: 1, atoms }));
  await (await app.call("reply", "m")).succeed("m");
  expect(textOf(app.store.get(app.list("sent")))).toBe("s m");
});

test("if it throws, that is reported, the call succeeds, and what was patched loads again", async () => {
  const app = await mountApp();
  const call = await app.call("broken", "m");
  await call.succeed("reply");
  expect([call.result, app.hook.reported]).toEqual([success("reply"), [expect.any(TypeError)]]);
  expect([app.frames(), app.traffic(), app.hook.caught]).toEqual([["a", "a m"], [2, 0], []]);
});

test("after new services, the new cache loads again in place of the update", async () => {
  const app = await mountApp({ provider: { user: "Ada", services: as("old token") } });
  const call = await app.call("reply", "m");
  await app.leave();
  await app.hook.setProvider({ user: "Ada", services: as("new token") });
  const { frames } = await app.watch("main");
  await app.answer("a m");
  await call.succeed("m");
  expect([frames(), app.traffic()]).toEqual([["a m"], [3, 0]]);
});
