import * as Context from "effect/Context";
import { describe, expect, test } from "vitest";
import {
  effectAtom,
  infiniteQuery,
  mutation,
  query,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
  useInfiniteAtom,
  useOnFailure,
} from "#hooks";
import { Fx, makeTag } from "#programs";
import { Boundary, flush, gate, mountHook } from "../../support/harness.jsx";
import {
  BACKOFF,
  createApp,
  createDevice,
  openTab,
  pass,
  statusError,
} from "../offline/device.jsx";
import { join, mountPage, testStore } from "./helpers.jsx";
import { shows, suspended } from "./suspense-helpers.jsx";
import { createRoom, mountChat, withRow } from "./two-way-helpers.jsx";

/** `heard` has each failure, as in "query issue down". */
const createEar = () => {
  const heard = [];
  const useEar = () =>
    useOnFailure((error, { kind, name }) => heard.push(`${kind} ${name} ${error._tag ?? error}`));
  const Ear = () => useEar() ?? null;
  return { heard, useEar, Ear };
};

const broken = query("issue", (id) => Fx.fail(`no ${id}`));

describe("a query's failure", () => {
  test("is heard once, however many read it or depend on it, and again if a retry fails", async () => {
    const { heard, useEar } = createEar();
    const dependent = effectAtom((get) => get.result(broken(1)));
    const hook = await mountHook(() => {
      useEar();
      for (const atom of [broken(1), broken(1), dependent]) useAtomValue(atom);
      return useAtomStore();
    });
    expect(heard).toEqual(["query issue no 1"]);
    hook.current.refresh(broken);
    await flush();
    expect(heard).toEqual(["query issue no 1", "query issue no 1"]);
  });

  test("that nothing shows is heard by each listener, and still reported", async () => {
    const ears = [createEar(), createEar()];
    const store = testStore();
    await mountHook(() => ears.map(({ useEar }) => useEar()), { provider: { store } });
    await store.prefetch(broken(1));
    await flush();
    expect(ears.map(({ heard }) => heard)).toEqual(Array(2).fill(["query issue no 1"]));
    expect(store.reported).toEqual(["no 1"]);
  });

  test("is heard if Suspense began its load before the listener had mounted", async () => {
    const { heard, Ear } = createEar();
    const page = await mountPage(
      <>
        <Ear />
        <Boundary>{suspended(broken(1))}</Boundary>
      </>,
    );
    await shows(page, "crashed");
    expect(heard).toEqual(["query issue no 1"]);
  });

  test("is not heard from before the listener came or after it left, and a defect never is", async () => {
    const { heard, useEar } = createEar();
    const store = testStore();
    await join(store, broken(1));
    const hook = await mountHook(useEar, { provider: { store } });
    await store.prefetch(query("buggy", () => Fx.die("bug"))());
    await hook.remove();
    await store.prefetch(broken(2));
    await flush();
    expect(heard).toEqual([]);
  });

  test("of a page is heard once, at either end and in either kind of list", async () => {
    const { heard, useEar } = createEar();
    const room = createRoom();
    const feed = infiniteQuery("feed", room.load, { first: { at: 0 }, next: (page) => page.after });
    const list = await mountChat(room.chat(12), {}, () => {
      useEar();
      return { loadFeed: useInfiniteAtom(feed()).loadMore };
    });
    room.error = "down";
    list.current.loadEarlier();
    await list.call("loadMore", "loadFeed");
    await list.act((store) => store.update(room.chat, withRow(30)));
    expect(heard).toEqual(["query chat down", "query chat down", "query feed down"]);
  });
});

describe("a mutation's failure", () => {
  test("is heard once for each call, after its component has gone", async () => {
    const { heard, Ear } = createEar();
    const saving = gate();
    const save = mutation("save", () => saving.program);
    let run;
    const Button = () => {
      [, run] = useAtomMutation(save);
      return null;
    };
    const page = await mountPage([<Ear key="ear" />, <Button key="button" />]);
    run();
    run();
    await page.show([<Ear key="ear" />]);
    await saving.fail("refused");
    expect(heard).toEqual(["mutation save refused", "mutation save refused"]);
  });

  test("is heard after new services", async () => {
    const { heard, useEar } = createEar();
    const saving = gate();
    const save = mutation("save", () => saving.program);
    const services = (version) => Context.make(makeTag("Version"), version);
    const useBoth = () => useEar() ?? useAtomMutation(save)[1];
    const hook = await mountHook(useBoth, { provider: { user: "ann", services: services(1) } });
    hook.current();
    await hook.setProvider({ user: "ann", services: services(2) });
    await saving.fail("refused");
    expect(heard).toEqual(["mutation save refused"]);
  });

  test("is heard for a stored call, but not for an attempt, nor again after a reload", async () => {
    createDevice();
    const { heard, Ear } = createEar();
    const app = createApp();
    const tab = await openTab(app, { children: <Ear /> });
    app.isOffline = true;
    await tab.write("a");
    tab.store.refresh(app.rows);
    await pass(BACKOFF);
    expect([heard, app.attempts.length > 1]).toEqual([[], true]);

    app.isOffline = false;
    app.answer = () => statusError(422);
    await pass(BACKOFF);
    const next = await tab.reload();
    expect([heard, next.listed()]).toEqual([["mutation add StatusError"], ["a failure"]]);
  });
});

test("the latest listener hears, may reset the store, and hears the next user's failures", async () => {
  const heard = [];
  const store = testStore();
  const useListener = (label) =>
    useOnFailure((error) => {
      heard.push(`${label} ${error}`);
      store.reset();
    });
  const hook = await mountHook(useListener, { props: "old", provider: { store } });
  await hook.setProps("new");
  for (const id of [1, 2]) {
    await store.prefetch(broken(id));
    await flush();
  }
  expect(heard).toEqual(["new no 1", "new no 2"]);
});

test("a listener that throws is reported, and the others still hear", async () => {
  const { heard, useEar } = createEar();
  const error = new Error("no toast");
  const hook = await mountHook(() => {
    useOnFailure(() => {
      throw error;
    });
    useEar();
    useAtomValue(broken(1));
  });
  expect([heard, hook.reported]).toEqual([["query issue no 1"], [error]]);
});
