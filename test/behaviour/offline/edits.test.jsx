// Patches and replies, on values that are stored and on those that other tabs show.
import { beforeEach, describe, expect, test } from "vitest";
import { mutation, query, useAtomMutation } from "#hooks";
import { Fx } from "#programs";
import { gate } from "../../support/harness.jsx";
import {
  createApp,
  createDevice,
  NETWORK_ERROR,
  openTab,
  pass,
  reconnect,
  settle,
} from "./device.jsx";

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

const whenOnline = (value) =>
  Fx.suspend(() => (app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.succeed(value)));
const storedValues = async () => (await device.stored("value")).map(([, { value }]) => value);
const seedMembers = (name, values) =>
  device.seedValues(
    values.map((value, id) => [
      ["value", '"ann"', `["${name}",${id}]`],
      { format: 1, version: 1, savedAt: Date.now() - 1000, value },
    ]),
  );
const watchWrites = () => {
  const written = [];
  device.refuses = (record) => void (record.savedAt && written.push(record.value));
  return written;
};

describe("an ordinary mutation that adds a like to a whole query", () => {
  const post = query("post", () => whenOnline({ likes: 0 }), { idleTtl: 1 });
  const openWith = async (program) => {
    const like = mutation("like", () => program, {
      optimistic: (update) => update(post, ({ likes }) => ({ likes: likes + 1 })),
    });
    await seedMembers("post", [{ likes: 10 }]);
    const hook = {};
    const Like = () => void ([, hook.run] = useAtomMutation(like));
    app.isOffline = true;
    return [await openTab(app, { children: <Like /> }), hook];
  };
  const likesShownIn = (tab) => [...new Set(tab.shown.flatMap((value) => value?.likes ?? []))];

  test.each(["at once", "once saved", "after a reload"])(
    "counts once on an unread member that is opened %s",
    async (when) => {
      let [tab, hook] = await openWith(Fx.void);
      await hook.run();
      if (when === "once saved") await settle().then(() => pass(1000));
      if (when === "after a reload") tab = await tab.reload();
      await tab.change({ read: post(0) });
      await pass(1000);
      expect([likesShownIn(tab), await storedValues()]).toEqual([[11], [{ likes: 11 }]]);
    },
  );

  test("counts once on a member that is opened during the call, and again later", async () => {
    const request = gate();
    const [tab, hook] = await openWith(request.program);
    hook.run();
    await tab.change({ read: post(0) });
    await request.succeed();
    for (const read of [app.rows(), post(0)]) await tab.change({ read }).then(() => pass(1000));
    expect([likesShownIn(tab), await storedValues()]).toEqual([[11], [{ likes: 11 }]]);
  });

  test("counts each of several calls", async () => {
    const [tab, hook] = await openWith(Fx.void);
    await Promise.all([hook.run(), hook.run()]);
    await settle();
    await hook.run();
    await tab.change({ read: post(0) });
    await pass(1000);
    expect([likesShownIn(tab), await storedValues()]).toEqual([[13], [{ likes: 13 }]]);
  });

  test("is not added to what another tab has loaded during the call", async () => {
    const request = gate();
    const [tab, hook] = await openWith(request.program);
    hook.run();
    await pass(1000);
    app.isOffline = false;
    const loaded = query("post", () => Fx.succeed({ likes: 11 }));
    await (await openTab(app, { read: loaded(0) })).close();
    app.isOffline = true;
    await request.succeed();
    await tab.change({ read: post(0) });
    expect(likesShownIn(tab)).toEqual([11]);
  });
});

describe("confirmed, for a stored call", () => {
  const put = (row) => (rows) => [...rows.filter((id) => !row.endsWith(id)), row];
  const withReply = (wrap = (reply) => reply, unwrap = wrap) => {
    app.add = mutation("add", (id) => Fx.map(app.send(id), wrap), {
      optimistic: (update, id) => update(app.rows, put(id)),
      confirmed: (update, reply) => update(app.rows, put(unwrap(reply))),
    });
  };

  test("runs after a reload and in other tabs, with no load", async () => {
    withReply();
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    await tab.close();
    app.isOffline = false;
    const held = app.hold();
    const tabs = [await openTab(app), await openTab(app)];
    app.loads = 0;
    await held[0]();
    for (const each of tabs) expect(each).toMatchObject({ rows: ["saved a"], reported: [] });
    expect(app.loads).toBe(0);
  });

  test.each(["reload", "crash"])("reaches an unread stored member, through a %s", async (how) => {
    withReply();
    await seedMembers("rows", [["old"]]);
    const tab = await openTab(app);
    await tab.write("a");
    app.isOffline = true;
    expect((await tab[how]({ read: app.rows(0) })).rows).toEqual(["old", "saved a"]);
  });

  test("is not made again on what a later page loads", async () => {
    withReply();
    const tab = await openTab(app);
    await tab.write("a");
    app.data.ann = ["renamed since"];
    const next = await tab.crash();
    await pass(1000);
    expect([next.rows, await storedValues()]).toEqual([["renamed since"], [["renamed since"]]]);
  });

  test("is left out in another tab if the reply is not plain data, and that tab loads", async () => {
    class Reply {
      constructor(id) {
        this.id = id;
      }
      text() {
        return this.id;
      }
    }
    withReply(
      (id) => new Reply(id),
      (reply) => reply.text(),
    );
    const one = await openTab(app);
    const held = app.hold();
    await one.write("a");
    const two = await openTab(app);
    app.loads = 0;
    await held[0]();
    expect([one.rows, two.rows, app.loads]).toEqual([["saved a"], ["a"], 1]);
    expect([one.reported, two.reported]).toEqual([[], []]);
  });
});

describe("what is written", () => {
  test("is only the members that calls have changed", async () => {
    await seedMembers(
      "rows",
      Array.from({ length: 250 }, () => []),
    );
    app = createApp({
      mutationOptions: {
        optimistic: (update, id) => update(app.rows, (rows, at) => (at === id ? [id] : rows)),
        invalidates: [],
      },
    });
    const tab = await openTab(app);
    await pass(1000);
    const written = watchWrites();
    await tab.write(7, 120, 249);
    await pass(1000);
    expect(written.flat().sort()).toEqual([120, 249, 7]);
  });

  test("is one list for twenty quick updates", async () => {
    const tab = await openTab(app);
    await pass(1000);
    const written = watchWrites();
    for (let count = 1; count <= 20; count++) {
      tab.store.update(app.rows, () => [count]);
      await pass(200);
    }
    await pass(1000);
    expect(written).toEqual([[20]]);
  });

  test("is a few lists for a slow drain", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    const ids = Array.from({ length: 30 }, (_, index) => `${index}`);
    await tab.write(...ids);
    app.isOffline = false;
    const held = app.hold();
    const written = watchWrites();
    await reconnect();
    for (const index of ids.keys()) await pass(700).then(() => held[index]());
    await pass(1000);
    expect(written.at(-1)).toEqual(ids);
    expect(written.length).toBeLessThan(ids.length / 4);
  });
});

test("the start reads only the values that are shown, and a later sweep deletes the old", async () => {
  await seedMembers(
    "rows",
    Array.from({ length: 250 }, () => []),
  );
  await pass(31 * 86_400_000);
  device.touched = 0;
  await openTab(app);
  expect(device.touched).toBeLessThan(50);
  await pass(10_000);
  expect(await storedValues()).toEqual([[]]);
});
