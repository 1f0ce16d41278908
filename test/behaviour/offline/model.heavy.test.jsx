// Seeded scripts of writes, faults, reloads and changes of user, in three tabs. Most steps do not
// wait for the one before to finish.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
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

const USERS = ["ann", "bob"];
/** What the server does with each attempt at one write, before it lets one through. */
const FATES = ["drop", "lose reply", "busy", "refuse", "slow"];

const step = fc.record({
  kind: fc.oneof(
    { weight: 8, arbitrary: fc.constant("write") },
    {
      weight: 11,
      arbitrary: fc.constantFrom(
        ...["cut", "mend", "mend", "wait", "wait", "reload", "reload", "retry", "discard"],
        ...["sign in", "refresh", "hold news", "fill"],
      ),
    },
  ),
  tab: fc.nat(2),
  fates: fc.array(fc.constantFrom(...FATES), { maxLength: 2 }),
  /** How many turns of the event loop pass before the next step. */
  turns: fc.constantFrom(0, 1, 3, 10, 40),
});

const turnsPass = async (count) => {
  for (let turn = 0; turn < count; turn++) await setImmediate();
};

const play = async (script) => {
  const device = createDevice();
  const app = createApp();
  const tabs = [0, 1, 2].map(() => mountTab(app));
  const everyTab = [...tabs];
  await settle();

  /** Each write by its id, which names its user. */
  const writes = new Map();
  /** The tab that makes a write stores it after any that it made before, and those it has listed. */
  const lastOf = new Map();
  let open = 0;
  app.answer = async (id, signal) => {
    const write = writes.get(id);
    const fate = write.fates.shift();
    const mine = id.startsWith(app.cookie);
    write.isOutOfTurn ||= ++open > 1;
    write.isOutOfTurn ||= write.after.some(
      (before) => !before.wasRefused && !before.isDiscarded && !app.arrived.includes(before.id),
    );
    await Promise.race([
      turnsPass(fate === "slow" ? 30 : 1),
      new Promise((resolve) => signal.addEventListener("abort", resolve)),
    ]);
    open--;
    // The server of a cookie app refuses a request that was made for someone else.
    if (!mine) return statusError(401);
    write.losesReply = fate === "lose reply";
    write.wasRefused ||= fate === "refuse";
    return { drop: NETWORK_ERROR, busy: statusError(503), refuse: statusError(422) }[fate];
  };
  app.losesReply = (id) => writes.get(id).losesReply;

  const releaseNews = () => {
    const held = device.heldNews ?? [];
    device.heldNews = undefined;
    for (const deliver of held) deliver();
  };
  /** A call that is only in memory ends with its page, so storage gets the chance to take it. */
  const makeRoom = async () => {
    if (!device.refuses) return;
    device.refuses = undefined;
    await reconnect();
    await pass(BACKOFF);
    await pass(BACKOFF);
  };
  const signIn = async (user) => {
    await makeRoom();
    releaseNews();
    // A write that was sent before the cookie changed is answered first.
    await turnsPass(40);
    await settle();
    await tabs[0].change({ user });
    const sentBefore = app.attempts.length;
    app.cookie = user;
    await reconnect();
    expect(app.attempts.slice(sentBefore).filter((id) => !id.startsWith(user))).toEqual([]);
    for (const tab of tabs) await tab.change({ user });
    for (const tab of tabs) tab.store.invalidate("rows");
  };

  for (const { kind, tab: index, fates, turns } of script) {
    const tab = tabs[index];
    if (kind === "write") {
      const id = `${app.cookie} ${writes.size}`;
      const own = lastOf.get(`${app.cookie} ${index}`);
      const listed = device.refuses ? [] : tab.calls.map(({ args }) => writes.get(args[0]));
      const write = { id, fates: [...fates], after: own ? [own, ...listed] : listed };
      lastOf.set(`${app.cookie} ${index}`, write);
      writes.set(id, write);
      tab.add(id);
    }
    if (kind === "cut") app.isOffline = true;
    if (kind === "mend") {
      app.isOffline = false;
      window.dispatchEvent(new Event("online"));
    }
    if (kind === "wait") vi.advanceTimersByTime(fates.length ? 600 : BACKOFF);
    if (kind === "refresh") tab.store.invalidate("rows");
    if (kind === "retry") tab.calls.find(({ state }) => state._tag === "failure")?.retry();
    if (kind === "discard" && tab.calls.length) {
      writes.get(tab.calls.at(-1).args[0]).isDiscarded = true;
      tab.calls.at(-1).discard();
    }
    if (kind === "hold news") device.heldNews ? releaseNews() : (device.heldNews = []);
    if (kind === "fill") device.refuses ? await makeRoom() : (device.refuses = () => true);
    if (kind === "reload") {
      await makeRoom();
      everyTab.push((tabs[index] = await tab.reload()));
    }
    if (kind === "sign in") await signIn(USERS.find((user) => user !== app.cookie));
    await turnsPass(turns);
  }

  app.isOffline = false;
  for (const user of USERS) {
    if (app.cookie !== user) await signIn(user);
    await makeRoom();
    releaseNews();
    const isBusy = () => open || tabs.some((tab) => tab.listed().join().includes("pending"));
    for (let round = 0; round < 200 && (round < 2 || isBusy()); round++) await pass(BACKOFF);

    const rows = app.rowsOf(user);
    const stored = (await device.storedArgs()).flat().filter((id) => id.startsWith(user));
    for (const tab of tabs) {
      expect(tab.listed()).toEqual(stored.map((id) => `${id} failure`));
      expect(tab.rows).toEqual(rows);
    }
    expect(rows.filter((id) => !id.startsWith(user))).toEqual([]);
    for (const { id, isDiscarded, isOutOfTurn, wasRefused } of writes.values()) {
      if (!id.startsWith(user)) continue;
      expect(isOutOfTurn, `${id} was sent out of turn`).toBeFalsy();
      if (stored.includes(id)) expect(wasRefused && !isDiscarded, `${id} is stored`).toBe(true);
      else expect(isDiscarded || rows.includes(id), `${id} was lost`).toBe(true);
    }
  }
  const reported = everyTab.flatMap((tab) => [...tab.reported, ...tab.caught]);
  expect(reported.filter(({ name }) => name !== "OfflineStorageError")).toEqual([]);
  for (const tab of tabs) await tab.close();
};

test(
  "every write reaches the server in order, as its own user, or stays listed as failed",
  () => {
    const script = fc.array(step, { minLength: 1, maxLength: 60, size: "max" });
    return fc.assert(fc.asyncProperty(script, play), modelSettings(19, 15));
  },
  MODEL_TIMEOUT,
);

test("ten times the writes and values take ten times the work", { timeout: 60_000 }, async () => {
  const workFor = async (count) => {
    const device = createDevice();
    let patches = 0;
    const app = createApp({
      mutationOptions: {
        optimistic: (update, id) => update(app.rows(), () => [id, ++patches]),
      },
    });
    const value = { format: 1, version: 1, savedAt: Date.now(), value: [] };
    const ids = Array.from({ length: count }, (_, index) => `${index}`);
    await device.seed(ids.map((id) => [["value", '"ann"', `["rows","${id}"]`], value]));
    const tab = await openTab(app);
    app.isOffline = true;
    for (const id of ids) {
      tab.add(id);
      await turnsPass(5);
    }
    const [next, other] = [await tab.reload(), await openTab(app)];
    app.isOffline = false;
    await reconnect();
    expect(app.arrived).toEqual(ids);
    await Promise.all([next.close(), other.close()]);
    return { patches, records: device.touched, loads: app.loads };
  };
  const [few, many] = [await workFor(30), await workFor(300)];
  expect(many.patches).toBeLessThan(few.patches * 11);
  expect(many.records).toBeLessThan(few.records * 11);
  expect(many.loads).toBe(few.loads);
});

test("the 10,001st call is refused, and the others stay", { timeout: 60_000 }, async () => {
  createDevice();
  // In memory, as the limit is the same and that is quicker.
  vi.stubGlobal("indexedDB", undefined);
  const app = createApp({ mutationOptions: { optimistic: undefined } });
  app.isOffline = true;
  const tab = await openTab(app);
  await tab.write(...Array.from({ length: 10_000 }, (_, index) => `${index}`));
  expect([tab.calls.length, tab.caught]).toEqual([10_000, []]);
  await tab.write("one more");
  expect(tab.caught.map(String)).toEqual([
    expect.stringMatching(/"add" cannot be stored: 10000 calls/),
  ]);
  app.isOffline = false;
  await reconnect();
  expect(app.arrived).toHaveLength(10_000);
});
