import * as Context from "effect/Context";
import { beforeEach, describe, expect, test, vi } from "vitest";
import {
  atom,
  atomFamily,
  createStore,
  EffectRuntimeProvider,
  effectAtom,
  HydrationBoundary,
  infiniteQuery,
  keepUnchanged,
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomValue,
} from "#hooks";
import { OfflineBoundary } from "#offline-entry";
import { Fx } from "#programs";
import { renderToString } from "#ui";
import { Boundary, gate, mount } from "../../support/harness.jsx";
import {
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

const DAY = 86_400_000;

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp({ queryOptions: { staleTime: 10 * DAY } });
  app.rowsOf("ann").push("old");
});

const whenOnline = (value) =>
  Fx.suspend(() => (app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.succeed(value)));
const storedValues = async () => (await device.stored("value")).map(([, { value }]) => value);

/** A tab that has been reloaded with no network, after it had shown each of `atoms`. */
const relaunchedAfter = async (...atoms) => {
  const tab = await openTab(app);
  for (const read of atoms) await tab.change({ read });
  await pass(1000);
  app.isOffline = true;
  return tab.reload({ read: app.rows() });
};

describe("a saved value", () => {
  test("shows before its first load, which it does not spare", async () => {
    const tab = await openTab(app);
    await tab.close();
    const load = gate();
    let shownAtLoad;
    const noteAndLoad = () => {
      shownAtLoad = next.store.get(app.rows());
      return load.program;
    };
    app.defineRows(noteAndLoad, { staleTime: DAY });
    const next = mountTab(app);
    await settle();
    expect(shownAtLoad).toEqual({ _tag: "success", value: ["old"], refreshing: true });
    await load.succeed(["new"]);
    expect(next.rows).toEqual(["new"]);
  });

  test("outlasts any number of offline launches, as a success", async () => {
    let tab = await relaunchedAfter();
    for (let launch = 0; launch < 3; launch++) {
      await pass(1000);
      tab = await tab.reload();
      expect(tab.state).toEqual({ _tag: "success", value: ["old"] });
    }
    expect(tab.reported).toEqual([]);
  });

  test("is read for a later reader, even after idleTtl, and no failure shows first", async () => {
    const user = query("user", (id) => whenOnline(`user ${id}`), { idleTtl: 10 });
    const tab = await relaunchedAfter(user(1));
    for (let visit = 0; visit < 2; visit++) {
      tab.states.length = 0;
      await tab.change({ read: user(1) });
      expect(tab.state).toEqual({ _tag: "success", value: "user 1" });
      expect(tab.states.map(({ _tag }) => _tag)).not.toContain("failure");
      await tab.change({ read: app.rows() });
      await pass(1000);
    }
  });

  test("holds no pending patch, and follows set and update", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    tab.store.update(app.rows, (rows) => ["first", ...rows]);
    await pass(1000);
    expect(await storedValues()).toEqual([["first", "old"]]);
    tab.store.set(app.rows(), ["set"]);
    window.dispatchEvent(new Event("pagehide"));
    await settle();
    expect(await storedValues()).toEqual([["set"]]);
  });

  test("is not erased by a failed refresh, which shows", async () => {
    const tab = await openTab(app);
    app.loadError = statusError(500);
    tab.store.invalidate("rows");
    await settle();
    await pass(1000);
    const next = await tab.reload();
    expect(next.state).toEqual({ _tag: "failure", error: app.loadError, previous: ["old"] });
  });

  test.each([
    ["past 30 days", {}, 30 * DAY + 1],
    ["past maxAge", { maxAge: 5000 }, 5001],
    ["of another version", { version: "2" }, 0],
  ])("is dropped when it is %s", async (_name, boundary, age) => {
    const tab = await relaunchedAfter();
    await tab.close();
    await pass(age);
    const next = await openTab(app, { boundary });
    expect(next.state).toEqual({ _tag: "failure", error: NETWORK_ERROR });
    expect(await storedValues()).toEqual([]);
  });

  test("is as new as its last load, though that changed nothing", async () => {
    const same = keepUnchanged(query("same", () => whenOnline(["same"]), { tags: ["same"] }));
    const tab = await openTab(app, { read: same() });
    await pass(30 * DAY - 1000);
    tab.store.invalidate("same");
    await settle();
    await pass(2000);
    app.isOffline = true;
    expect((await tab.reload()).rows).toEqual(["same"]);
  });

  test("stays through a change of services", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    await tab.change({ provider: { services: Context.empty() } });
    expect(tab.state).toEqual({ _tag: "success", value: ["old", "a"] });
    expect(tab.listed()).toEqual(["a pending"]);
  });

  test("works with a store of the app's own", async () => {
    const tab = await openTab(app, { provider: { store: createStore() } });
    app.isOffline = true;
    await tab.write("a");
    const next = await tab.reload({ provider: { store: createStore() } });
    expect(next.rows).toEqual(["old", "a"]);
    next.store.reset();
    await settle();
    expect([next.rows, next.calls, await storedValues()]).toEqual([undefined, [], []]);
  });

  test("gives way to one that a server sends", async () => {
    const user = query("user", () => whenOnline("saved"));
    const tab = await relaunchedAfter(user());
    const state = JSON.stringify({ version: 1, atoms: [{ key: ["user"], value: "sent" }] });
    const User = () => latestValue(useAtomValue(user()));
    await tab.change({
      children: (
        <HydrationBoundary state={state}>
          <User />
        </HydrationBoundary>
      ),
    });
    expect(tab.container.textContent).toBe("sent");
  });
});

describe("what is kept", () => {
  test("endless lists and keyed effect atoms, but nothing unkeyed, plain or opted out", async () => {
    const feed = infiniteQuery("feed", (page) => whenOnline(page), { first: 1, next: () => null });
    const keyed = effectAtom(whenOnline(new Map([[1, new Date(2)]])), { key: "keyed" });
    const others = [
      effectAtom(whenOnline("unkeyed")),
      query("secret", () => whenOnline("secret"), { serialize: false })(),
      atom({ plain: true }, { key: "plain" }),
    ];
    const tab = await relaunchedAfter(feed(), keyed, ...others);
    for (const read of [feed(), keyed]) tab.store.get(read);
    await settle();
    expect(latestValue(tab.store.get(feed()))).toEqual([1]);
    expect(latestValue(tab.store.get(keyed))).toEqual(new Map([[1, new Date(2)]]));
    expect(await storedValues()).toHaveLength(3);
  });

  test("an instance of a class needs encode and decode, or it is reported and left out", async () => {
    class Price {
      constructor(cents) {
        this.cents = cents;
      }
    }
    const bare = query("bare", () => whenOnline({ price: new Price(1) }));
    const coded = query("coded", () => whenOnline(new Price(2)), {
      encode: ({ cents }) => cents,
      decode: (cents) => new Price(cents),
    });
    const tab = await openTab(app, { read: bare() });
    await tab.change({ read: coded() });
    await pass(1000);
    expect(tab.reported.map(String)).toEqual([expect.stringMatching(/\["bare"\].*`encode`/)]);
    app.isOffline = true;
    const next = await tab.reload();
    expect(next.rows).toStrictEqual(new Price(2));
    expect(next.store.get(bare())).toEqual({ _tag: "pending" });
  });

  test("a decode that throws is reported, and the query loads", async () => {
    const decode = () => JSON.parse("{");
    const odd = query("odd", () => whenOnline(1), { decode });
    const next = await (await openTab(app, { read: odd() })).reload();
    expect(next.rows).toBe(1);
    expect(next.reported.map(String)).toEqual([expect.stringMatching(/\["odd"\].*`decode`/)]);
  });

  test.each([
    ["at once", (filter) => (get) => whenOnline(`for ${get(filter)}`)],
    ["late", (filter) => (get) => Fx.suspend(() => whenOnline(`for ${get(filter)}`))],
  ])("a value shows only for the inputs that it was made from, read %s", async (_name, build) => {
    const filter = atom("open");
    const list = effectAtom(build(filter), { key: "list" });
    let tab = await openTab(app, { read: list });
    app.isOffline = true;
    tab = await tab.reload();
    expect(tab.state).toEqual({ _tag: "success", value: "for open" });
    tab.store.set(filter, "done");
    await settle();
    expect(tab.state._tag).toBe("failure");
    app.isOffline = false;
    await reconnect();
    expect(tab.rows).toBe("for done");
    app.isOffline = true;
    tab = await tab.reload();
    expect(tab.shown).not.toContain("for done");
  });
});

describe("a write that has succeeded", () => {
  const cutAfter = (id) => {
    app.isOffline = false;
    app.losesReply = (sent) => void (app.isOffline = sent === id);
  };

  test("is not undone by a crash before the values have been saved", async () => {
    const tab = await openTab(app);
    await pass(1000);
    app.answer = (id) => id === "d" && new Promise(() => {});
    await tab.write("a", "b", "c", "d");
    expect(await storedValues()).not.toContainEqual(["old", "a", "b", "c"]);
    app.isOffline = true;
    const next = await tab.crash();
    expect(new Set(next.shown.filter(Boolean).map(String))).toEqual(new Set(["old,a,b,c,d"]));
    await pass(1000);
    expect(await storedValues()).toEqual([["old", "a", "b", "c"]]);
    expect(await device.stored("done")).toEqual([]);
  });

  test.each(["first", "later"])("is not taken out by a %s load from before it", async (which) => {
    if (which === "later") await (await openTab(app)).close();
    const replies = [];
    app.defineRows(() => {
      const rows = [...app.rowsOf("ann")];
      return Fx.promise(() => new Promise((resolve) => replies.push(() => resolve(rows))));
    });
    const tab = await openTab(app);
    app.answer = (id) => id === "b" && new Promise(() => {});
    await tab.write("a", "b");
    for (const reply of replies) reply();
    await settle();
    await pass(5000);
    expect([tab.rows, await storedValues()]).toEqual([["old", "a", "b"], [["old", "a"]]]);
  });

  test("reaches a member that has not been read, now and after a reload", async () => {
    const tab = await relaunchedAfter(app.rows("other"));
    cutAfter("a");
    await tab.write("a");
    const next = await openTab(app, { read: app.rows("other") });
    await tab.change({ read: app.rows("other") });
    expect([tab.rows, next.rows]).toEqual([
      ["old", "a"],
      ["old", "a"],
    ]);
  });

  test("reaches a value that only another tab has loaded", async () => {
    const tab = await openTab(app);
    const other = await openTab(app, { read: app.rows("other") });
    cutAfter("a");
    await tab.write("a");
    await other.close();
    expect((await tab.reload({ read: app.rows("other") })).rows).toEqual(["old", "a"]);
  });

  test("of any mutation reaches an unread member of a family, once", async () => {
    const likes = atomFamily((id) =>
      effectAtom(whenOnline(10), { key: ["likes", id], idleTtl: 1 }),
    );
    const like = mutation("like", () => Fx.void, {
      optimistic: (update) => update(likes, (count) => count + 1),
    });
    const tab = await relaunchedAfter(likes(1));
    let run;
    const Like = () => void ([, run] = useAtomMutation(like));
    await tab.change({ children: <Like /> });
    await run();
    for (const expected of [11, 12]) {
      await tab.change({ read: likes(1) });
      expect(tab.rows).toBe(expected);
      await run();
      await tab.change({ read: app.rows() });
      await pass(1000);
    }
  });
});

describe("coming back online", () => {
  test("loads what was restored or has failed, and nothing else", async () => {
    const fresh = vi.fn(() => Fx.succeed(1));
    const never = query("never", () => whenOnline("loaded"));
    const tab = await relaunchedAfter();
    for (const read of [never(), query("fresh", fresh)()]) tab.store.subscribe(read, () => {});
    await settle();
    app.isOffline = false;
    app.rowsOf("ann").push("new");
    await reconnect();
    expect([tab.rows, tab.store.get(never()).value]).toEqual([["old", "new"], "loaded"]);
    expect(fresh).toHaveBeenCalledOnce();
  });

  test("is noticed with no event, as on a network that only seemed to work", async () => {
    const tab = await relaunchedAfter();
    app.isOffline = false;
    app.rowsOf("ann").push("new");
    await pass(30_000);
    expect(tab.rows).toEqual(["old", "new"]);
  });

  test("is noticed so too by a query that had no value to show", async () => {
    app.isOffline = true;
    const tab = await openTab(app);
    expect(tab.state._tag).toBe("failure");
    app.isOffline = false;
    await pass(30_000);
    expect(tab.rows).toEqual(["old"]);
  });
});

describe("a stored value that crashes its reader", () => {
  const names = query("names", () => whenOnline(["good"]));
  const Name = ({ name }) => name.toUpperCase();
  const Names = () =>
    (latestValue(useAtomValue(names())) ?? []).map((name) => <Name key={name} name={name} />);
  const seedBadValue = () => {
    const record = { format: 1, version: 1, savedAt: Date.now(), value: [5] };
    return device.seed([[["value", '"ann"', '["names"]'], record]]);
  };
  const guarded = (
    <Boundary>
      <Names />
    </Boundary>
  );

  test.each(["at the start", "later"])(
    "beneath an error boundary, %s, is dropped",
    async (when) => {
      await relaunchedAfter().then((tab) => tab.close());
      await seedBadValue();
      const tab = await openTab(app, { children: when === "at the start" && guarded });
      await tab.change({ children: guarded });
      expect(tab.container.textContent).toBe("crashed");
      await pass(100);
      expect(await storedValues()).toEqual([["old"]]);
      app.isOffline = false;
      expect((await tab.reload()).container.textContent).toBe("GOOD");
    },
  );

  test("and the whole app, is dropped at once, and the error passes on", async () => {
    await seedBadValue();
    const caught = [];
    const page = () => (
      <Boundary onCatch={(error) => caught.push(error.message)}>
        <EffectRuntimeProvider user="ann">
          <OfflineBoundary name="app" version={1}>
            <Names />
          </OfflineBoundary>
        </EffectRuntimeProvider>
      </Boundary>
    );
    app.isOffline = true;
    mount(page());
    await settle();
    expect(caught).toEqual([expect.stringContaining("toUpperCase")]);
    app.isOffline = false;
    const { container } = mount(page());
    await settle();
    expect(container.textContent).toBe("GOOD");
  });

  test("is not suspected of a read outside a render, or of an unmount", async () => {
    await relaunchedAfter(names()).then((tab) => tab.close());
    app.defineRows(() => gate().program);
    const tab = await openTab(app);
    tab.store.get(names());
    await tab.close();
    await pass(1000);
    expect(await storedValues()).toEqual([["good"], ["old"]]);
  });
});

describe("the boundary", () => {
  const errorFrom = async (providerProps, props) => {
    let error;
    mount(
      <Boundary onCatch={(caught) => (error = caught)}>
        <EffectRuntimeProvider {...providerProps}>
          <OfflineBoundary name="app" {...props} />
        </EffectRuntimeProvider>
      </Boundary>,
    );
    await settle();
    return error?.message;
  };
  const twins = [1, 2].map(() => mutation("twin", () => Fx.void));

  test("needs a user", async () => {
    expect(await errorFrom({})).toMatch(/needs an EffectRuntimeProvider with `user`/);
  });

  test.each([
    [{ name: "" }, /`name` must be a string/],
    [{ version: {} }, /`version` must be/],
    [{ maxAge: "a day" }, /`maxAge` must be/],
    [{ mutations: [() => {}] }, /expected a mutation/],
    [{ isUnreachable: true }, /`isUnreachable` must be a function/],
    [{ mutations: [mutation("a", () => Fx.void, { awaitRefresh: true })] }, /"a".*`awaitRefresh`/],
    [{ mutations: [mutation("a", () => Fx.void, { encodeArgs: String })] }, /"a".*`decodeArgs`/],
    [{ mutations: twins }, /two named "twin"/],
  ])("refuses %o", async (props, message) => {
    expect(await errorFrom({ user: null }, props)).toMatch(message);
  });

  test("does nothing on a server", async () => {
    const open = vi.spyOn(indexedDB, "open");
    const html = renderToString(
      <EffectRuntimeProvider user="ann">
        <OfflineBoundary name="app" mutations={[app.add]}>
          <p>page</p>
        </OfflineBoundary>
      </EffectRuntimeProvider>,
    );
    await settle();
    expect(html).toBe("<p>page</p>");
    expect(open).not.toHaveBeenCalled();
  });
});
