// Whose a dehydrated text is, and who may use it.
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  dehydrate,
  EffectRuntimeProvider,
  HydrationBoundary,
  hydrate,
  pending,
  success,
  useAtomValue,
} from "#hooks";
import { renderToString } from "#ui";
import { consoleLog, flush } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import { gatedAtom, hydrateInto, testStore } from "../atoms/helpers.jsx";
import {
  fakeClocks,
  HOUR,
  mountApp,
  request,
  Show,
  textFor,
  textOf,
  within,
} from "../atoms/payloads.jsx";
import { as } from "../atoms/services.js";
import { removePlacedAfterEach, show, textOf as textIn } from "../widget-helpers.js";
import { ADA, CARRIERS, EXITS, openApp, PLACES } from "./helpers.jsx";

removePlacedAfterEach();

/** StrictMode may repeat one. */
const warnings = () => [...new Set(consoleLog.calls.flat())];

test.each([
  [{ user: "Ada" }, { user: "Ada" }],
  [{ user: null }, { user: null }],
  [{}, {}],
])("createStore(%j) writes %j into its text", (options, expected) => {
  expect(JSON.parse(dehydrate(testStore(options)))).toEqual({ version: 1, atoms: [], ...expected });
});

describe.each(PLACES)("with $name", (place) => {
  test("a text that is made in the browser names the present user", async () => {
    const app = await openApp(place, ADA);
    await app.change({ user: "Bob" });
    expect(JSON.parse(dehydrate(app.store)).user).toBe("Bob");
  });

  describe.each(CARRIERS)("through %s", (_how, Carrier) => {
    const setUp = () => {
      const [inbox, runs] = gatedAtom({ key: "inbox", staleTime: Infinity });
      const log = [];
      const route = (text) => (
        <Carrier state={text}>
          <Show atom={inbox} log={log} />
        </Carrier>
      );
      return { inbox, runs, log, route };
    };

    test.each([
      ["Ada", "Bob"],
      ["Ada", null],
      [null, "Ada"],
    ])("the text of %j is ignored by %j, until the provider is theirs", async (owner, user) => {
      const { runs, log, route } = setUp();
      const text = await textFor(owner, { inbox: "sent" });
      const app = await openApp(place, { ...ADA, user }, undefined, route(text));
      await runs[0].succeed("own");
      expect([log, app.otherUsers]).toEqual([["pending", "own"], [owner]]);
      await app.change({ user: owner });
      expect([log.slice(2), runs.length, app.otherUsers]).toEqual([["sent"], 1, [owner]]);
    });

    test("onOtherUser is called once for each other user, until `user` changes", async () => {
      const { route } = setUp();
      const app = await openApp(place, { ...ADA, user: null });
      let count = 0;
      const visit = async (user) => app.show(route(await textFor(user, { inbox: count++ })));
      for (const user of ["Bob", "Bob", null, "Cy", "Bob"]) await visit(user);
      await app.change({ services: as("new") });
      await visit("Bob");
      expect(app.otherUsers.splice(0)).toEqual(["Bob", "Cy"]);
      for (const user of ["Ada", "Cy"]) {
        await app.change({ user }, null);
        for (const other of ["Bob", user, "Bob"]) await visit(other);
        expect(app.otherUsers.splice(0)).toEqual(["Bob"]);
      }
    });

    test("what onOtherUser throws is reported", async () => {
      const { route } = setUp();
      const props = { ...ADA, onOtherUser: throwing("oops") };
      const app = await openApp(place, props, undefined, route(await textFor("Bob", {})));
      expect(app.reported).toEqual(["oops"]);
    });

    test("a provider with no user ignores a text that has one, and warns", async () => {
      const { log, route } = setUp();
      consoleLog.expected = true;
      const app = await openApp(place, {}, undefined, route(await textFor("Ada", { inbox: 1 })));
      await app.change({});
      expect([log, app.otherUsers]).toEqual([["pending"], []]);
      expect(warnings()).toEqual([expect.stringContaining("Pass `user`")]);
    });

    test.each([
      ["Bob", "Ada", "[pending]"],
      ["Ada", "Ada", "[sent]"],
    ])("for %s, a server's render of %s's text is %s", async (user, owner, expected) => {
      const { runs, route } = setUp();
      const text = await textFor(owner, { inbox: "sent" });
      const page = () => {
        const store = place.makeStore?.();
        if (place.isNested) return within({ user }, within({ store }, route(text)));
        return within({ user, store }, route(text));
      };
      vi.stubGlobal("window", undefined);
      const html = renderToString(page());
      vi.unstubAllGlobals();
      const { container, keptItsElements } = await hydrateInto(html, page());
      expect([html, container.textContent]).toEqual([`<p>${expected}</p>`, expected]);
      expect([keptItsElements(), runs.length]).toEqual([true, user === owner ? 0 : 1]);
    });

    describe.each(EXITS)("after $name", (exit) => {
      test("Ada's text shows only to Ada, however late it first comes", async () => {
        const { log, route } = setUp();
        const text = await textFor("Ada", { inbox: "Ada's" });
        const app = await openApp(place, ADA);
        await exit.leave(app);
        await app.show(route(text));
        expect(log).toEqual([exit.next === "Ada" ? "Ada's" : "pending"]);
      });

      if (exit.next !== "Ada")
        test("Back replays nothing of hers", async () => {
          const { log, route } = setUp();
          const text = await textFor("Ada", { inbox: "Ada's" });
          const app = await openApp(place, ADA, undefined, route(text));
          await exit.leave(app);
          await app.show(null);
          await app.show(route(text));
          expect(log).toEqual(["Ada's", "pending"]);
        });

      // A new provider with a store of its own is a new page, as far as it can know.
      if (!exit.unmounts || place.makeStore)
        test("a prefetched text with no user is ignored, even after a long sleep", async () => {
          fakeClocks();
          const { runs, log, route } = setUp();
          const app = await openApp(place, ADA, undefined, route(await textOf({})));
          const prefetched = await textOf({ inbox: "Ada's" });
          await exit.leave(app);
          vi.advanceTimersByTime(11_000);
          await app.show(route(prefetched));
          vi.setSystemTime(Date.now() + 8 * HOUR);
          await app.show(route(`${prefetched} `));
          await runs.at(-1).succeed("own");
          expect([log, app.otherUsers]).toEqual([["pending", "own"], []]);
        });

      test("the next user's own text applies at once, plain atoms and all", async () => {
        const folder = atom("inbox", { key: "folder" });
        const app = await openApp(place, ADA, () => useAtomValue(folder));
        app.store.set(folder, "Ada's");
        await exit.leave(app);
        const text = await request((server) => server.set(folder, "sent"), { user: exit.next });
        await app.show(<Carrier state={text} />);
        expect(app.current).toBe("sent");
      });
    });

    test.each([
      ["a sign-in", { user: null }, { user: "Ada" }, "sent"],
      ["new services for the same user", ADA, { services: as("new") }, "sent"],
      ["new services with no user", { services: as("old") }, { services: as("new") }, "pending"],
    ])("after %s, a new text with no user gives what it may", async (_what, props, next, shown) => {
      const { log, route } = setUp();
      const app = await openApp(place, props);
      await app.change(next);
      await app.show(route(await textOf({ inbox: "sent" })));
      expect(log).toEqual([place.hasOwnServices ? "sent" : shown]);
    });
  });

  test.each(
    [
      ["other services", { services: as("Ada") }, { services: as("Bob") }],
      ["another user", ADA, { user: "Bob" }],
    ].slice(place.hasOwnServices ? 1 : 0),
  )(
    "a boundary does not give a used text to a new provider with %s",
    async (_what, props, next) => {
      const [inbox] = gatedAtom({ key: "inbox" });
      const log = [];
      const route = (
        <HydrationBoundary state={await textOf({ inbox: "Ada's" })}>
          <Show atom={inbox} log={log} />
        </HydrationBoundary>
      );
      const app = await openApp(place, props, undefined, route);
      await app.change({ ...next, key: 2 });
      expect(log).toEqual(["Ada's", "pending"]);
    },
  );
});

// A render cannot tell a provider that joins another from one that is about to replace it.
test("a text with no user serves a second provider only if that has the same services", async () => {
  const [news, runs] = gatedAtom({ key: "news" });
  const route = (
    <HydrationBoundary state={await textOf({ news: "sent" })}>
      <Show atom={news} />
    </HydrationBoundary>
  );
  const apps = [];
  for (const services of [ADA.services, ADA.services, as("Bob")])
    apps.push(await mountApp({ services }, route));
  expect(apps.map((app) => app.text())).toEqual(["[sent]", "[sent]", "[pending]"]);
  expect(runs).toHaveLength(1);
});

describe("a text that is hydrated before the first provider", () => {
  describe.each(PLACES.filter(({ makeStore }) => makeStore))("into $name", (place) => {
    const open = async (user) => {
      const [inbox, runs] = gatedAtom({ key: "inbox" });
      const store = place.makeStore();
      const text = await textFor("Ada", { inbox: "Ada's" });
      hydrate(store, text);
      const app = await openApp(
        { ...place, makeStore: () => store },
        { user },
        undefined,
        <Show atom={inbox} />,
      );
      return [app.text(), runs.length, app.otherUsers];
    };

    test("shows to its user", async () => expect(await open("Ada")).toEqual(["[Ada's]", 0, []]));

    test("is turned away by another, who is told", async () =>
      expect(await open("Bob")).toEqual(["[pending]", 1, ["Ada"]]));
  });
});

test.each([
  ["Ada", success("Ada's"), 0],
  ["Bob", pending(), 0],
  [undefined, pending(), 1],
])("a store of %j with no provider makes Ada's text %j", async (user, expected, count) => {
  const [inbox] = gatedAtom({ key: "inbox" });
  const store = testStore({ user });
  consoleLog.expected = true;
  hydrate(store, await textFor("Ada", { inbox: "Ada's" }));
  await flush();
  expect([store.get(inbox), warnings().length]).toEqual([expected, count]);
});

test("a provider with no `user` takes its store's", async () => {
  const [inbox] = gatedAtom({ key: "inbox" });
  const route = async (user) => (
    <HydrationBoundary state={await textFor(user, { inbox: user })}>
      <Show atom={inbox} />
    </HydrationBoundary>
  );
  const place = { makeStore: () => testStore({ user: "Ada" }) };
  const app = await openApp(place, {}, undefined, await route("Ada"));
  await app.show(await route("Bob"));
  expect([app.text(), app.otherUsers]).toEqual(["[Ada]", ["Bob"]]);
});

describe.each(CARRIERS)("through %s", (_how, Carrier) => {
  const routeOf = (text, inbox) => (
    <Carrier state={text}>
      <Show atom={inbox} />
    </Carrier>
  );

  test("a page with no provider ignores a named text, and any other after a reset", async () => {
    const [inbox] = gatedAtom({ key: "inbox" });
    consoleLog.expected = true;
    const app = await mountApp(undefined, routeOf(await textFor(null, { inbox: "named" }), inbox));
    expect([app.text(), warnings().length]).toEqual(["[pending]", 1]);
    const prefetched = await textOf({ inbox: "Ada's" });
    app.store.reset();
    await app.show(routeOf(prefetched, inbox));
    expect(app.text()).toBe("[pending]");
  });

  test("a provider that mounts after the page's reset ignores a text with no user", async () => {
    const [inbox] = gatedAtom({ key: "inbox" });
    const app = await openApp(PLACES[0], ADA);
    const prefetched = await textOf({ inbox: "Ada's" });
    await app.reset();
    await app.show(<EffectRuntimeProvider>{routeOf(prefetched, inbox)}</EffectRuntimeProvider>);
    expect(app.text()).toBe("[pending]");
  });

  test("each widget uses the text only if it is its user's", async () => {
    const [inbox] = gatedAtom({ key: "inbox" });
    const route = routeOf(await textFor("Ada", { inbox: "Ada's" }), inbox);
    const Widget = ({ user }) => <EffectRuntimeProvider user={user}>{route}</EffectRuntimeProvider>;
    const shown = [];
    for (const user of ["Ada", "Bob", "Ada"])
      shown.push(textIn(await show(Widget, { props: { user: String } }, { user })));
    expect(shown).toEqual(["[Ada's]", "[pending]", "[Ada's]"]);
  });
});
