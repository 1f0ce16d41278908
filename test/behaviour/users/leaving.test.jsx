// What goes, what stays and what stops, when a user leaves, signs in or gets new services.
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  EffectRuntimeProvider,
  hydrate,
  idle,
  mutation,
  pending,
  query,
  success,
  useAtomMutation,
  useAtomSet,
  useAtomStore,
  useAtomValue,
  useEffectCallback,
  useEffectState,
  useIsLoading,
  useMutationCalls,
} from "#hooks";
import { Fx, service } from "#programs";
import { useEffect, useLayoutEffect, useState } from "#ui";
import { WRITES } from "../../support/every-hook.js";
import {
  Boundary,
  consoleLog,
  flush,
  gate,
  mount,
  mountHook,
  setup,
} from "../../support/harness.jsx";
import { inOrder, note, watch } from "../../support/observe.js";
import { gatedAtom, join, testStore } from "../atoms/helpers.jsx";
import { Show, textFor, textOf } from "../atoms/payloads.jsx";
import { as, scopedAs, User } from "../atoms/services.js";
import { removePlacedAfterEach, show, textOf as textIn } from "../widget-helpers.js";
import { ADA, EXITS, isReact18, openApp, PLACES, STOPPED } from "./helpers.jsx";

removePlacedAfterEach();

/** An app with a secret in each kind of state, and two writes: one in flight, and one queued. */
const filledApp = async (place, props) => {
  const [inbox, runs] = gatedAtom({ staleTime: Infinity });
  const [unread] = gatedAtom({ key: "unread" });
  const [draft, patched] = [atom(""), atom("")];
  const theme = atom("light", { acrossUsers: true });
  const [saving, sent] = [gate(), []];
  const send = (text) => Fx.map(service(User), (user) => void sent.push(`${text} as ${user}`));
  const save = mutation("save", (text) => inOrder(send(text), saving.program), {
    concurrency: "queue",
    optimistic: (update, text) => update(patched, () => text),
  });
  const useEverything = () => ({
    inbox: useAtomValue(inbox),
    draft: useAtomValue(draft),
    patched: useAtomValue(patched),
    theme: useAtomValue(theme),
    calls: useMutationCalls(save),
    save: useAtomMutation(save),
    hook: useEffectState(""),
    callback: useEffectCallback(Fx.succeed),
    own: useState(""),
  });
  const app = await openApp(place, props, useEverything);
  const values = { unread: "secret" };
  hydrate(
    app.store,
    await (props.user === undefined ? textOf(values) : textFor(props.user, values)),
  );
  await runs[0].succeed("secret");
  app.store.set(draft, "secret");
  app.store.set(theme, "dark");
  app.current.hook[1]("secret");
  app.current.callback[1]("secret");
  app.current.own[1]("secret");
  const outcomes = ["secret 1", "secret 2"].map((text) => watch(app.current.save[1](text)));
  await flush();

  /** The kinds of state that have held a secret in any commit since the last call. */
  const secrets = () => {
    const commits = app.commits.splice(0).map((all) => ({ ...all, unread: app.store.get(unread) }));
    // React 18 renders the readers of a store before a provider's own state, so hooks lag a commit.
    const judged = (name) =>
      isReact18 && /callback|hook|own/.test(name) ? commits.slice(-1) : commits;
    const holds = (name) =>
      judged(name).some((all) => JSON.stringify(all[name]).includes("secret"));
    return Object.keys(commits[0]).filter(holds).sort();
  };
  expect(secrets()).toEqual("callback calls draft hook inbox own patched unread".split(" "));
  return { app, runs, saving, sent, secrets, outcomes: () => outcomes.map(({ value }) => value) };
};

describe.each(PLACES)("with $name", (place) => {
  describe.each(EXITS)("after $name", (exit) => {
    test("all starts afresh, and each unfinished write is stopped and reported", async () => {
      const { app, runs, saving, sent, secrets, outcomes } = await filledApp(place, ADA);
      await exit.leave(app);
      await saving.succeed();
      expect(secrets()).toEqual(exit.isReset ? ["own"] : []);
      expect([app.current.inbox, runs.length]).toEqual([pending(), 2]);
      expect([sent, saving.aborts]).toEqual([["secret 1 as Ada"], 1]);
      expect([outcomes(), app.current.save[0]]).toEqual([[idle(), idle()], idle()]);
      expect(app.reported).toEqual([STOPPED, STOPPED]);
      // A provider's own store goes when that unmounts, as a nested one does with its user.
      const keepsStore = place.makeStore || exit.isReset || !(exit.unmounts || place.isNested);
      expect(app.current.theme).toBe(keepsStore ? "dark" : "light");

      expect(await app.current.save[1]("next")).toEqual(success(undefined));
      expect(app.reported).toHaveLength(2);
    });

    test("a write whose component has gone is stopped too", async () => {
      const { app, saving, sent } = await filledApp(place, ADA);
      await app.removeHook();
      expect(saving.aborts).toBe(0);
      await exit.leave(app);
      await saving.succeed();
      expect([sent.length, app.reported]).toEqual([1, [STOPPED, STOPPED]]);
    });

    test("a saving program sets nothing afterwards", async () => {
      const [profile, saving] = [atom("nobody"), gate()];
      const app = await openApp(place, ADA, () => {
        const [store, set] = [useAtomStore(), useAtomSet(profile)];
        const [, save] = useEffectCallback(() =>
          Fx.map(saving.program, () => [store.set(profile, "Ada's"), set("Ada's")]),
        );
        return { save, profile: useAtomValue(profile) };
      });
      app.current.save();
      await flush();
      await exit.leave(app);
      await saving.succeed();
      expect([app.current.profile, app.reported]).toEqual(["nobody", [STOPPED]]);
    });

    test("a failed call that a toast still holds is not sent again", async () => {
      const request = vi.fn(() => Fx.fail(401));
      const save = mutation("save", request);
      const app = await openApp(place, ADA, () => [useAtomMutation(save), useMutationCalls(save)]);
      await app.current[0][1]();
      await flush();
      const [{ retry }] = app.current[1];
      await exit.leave(app);
      retry();
      await flush();
      expect([request.mock.calls.length, app.current[1]]).toEqual([1, []]);
    });

    test("old handles and setters reach the next user only across a reset", async () => {
      const [a, b, theme] = [atom(0), atom(0), atom("light", { acrossUsers: true })];
      const app = await openApp(place, ADA, () => ({
        set: useAtomSet(b),
        setTheme: useAtomSet(theme),
        values: [useAtomValue(a), useAtomValue(b)],
      }));
      const [store, { set, setTheme }] = [app.store, app.current];
      await exit.leave(app);
      store.set(a, 1);
      set(1);
      setTheme("dark");
      await flush();
      const reaches = !!exit.isReset;
      expect([app.store === store, app.current.set === set]).toEqual([reaches, reaches]);
      expect(app.current.values).toEqual(reaches ? [1, 1] : [0, 0]);
      if (place.makeStore) expect(app.store.get(theme)).toBe("dark");
    });
  });

  test.each([
    ["a sign-in", { ...ADA, user: null }, { user: "Ada" }, ["calls", "draft", "own"]],
    ["new services for the same user", ADA, { services: as("new") }, ["calls", "draft", "own"]],
    ["new services with no user", { services: ADA.services }, { services: as("new") }, ["own"]],
  ])("after %s, writes finish with their own services", async (_what, props, changes, kept) => {
    const { app, runs, saving, sent, secrets, outcomes } = await filledApp(place, props);
    await app.change(changes);
    // A store with its own services has no new ones.
    if (!(place.hasOwnServices && changes.services))
      expect([secrets(), app.current.inbox, runs.length]).toEqual([kept, pending(), 2]);
    await saving.succeed();
    expect(sent).toEqual(["secret 1 as Ada", "secret 2 as Ada"]);
    expect(outcomes()).toEqual([success(undefined), success(undefined)]);
    expect([app.current.theme, app.reported]).toEqual(["dark", []]);
  });

  test.each([
    ["a sign-in", { user: null }, { user: "Ada" }],
    ["new services for the same user", ADA, { services: as("new") }],
  ])("a write that finishes after %s refreshes what it has changed", async (_what, props, next) => {
    let version = "old";
    const record = query("record", (name) => Fx.sync(() => `${version} ${name}`), {
      tags: (name) => [name],
    });
    const saving = gate();
    const app = await openApp(place, props, () => ({
      save: useAtomMutation(() => saving.program, {
        optimistic: (update) => update(record("patched"), () => "new patched"),
        invalidates: ["tagged"],
      })[1],
      values: ["patched", "tagged", "other"].map((name) => useAtomValue(record(name)).value),
    }));
    app.current.save();
    await flush();
    await app.change(next);
    version = "new";
    await saving.succeed();
    expect(app.current.values).toEqual(["new patched", "new tagged", "old other"]);
  });

  test.each(EXITS)("a write from before new services stops at $name", async (exit) => {
    const { app, saving, sent } = await filledApp(place, ADA);
    await app.change({ services: as("new") });
    await exit.leave(app);
    await saving.succeed();
    expect([sent.length, app.reported]).toEqual([1, [STOPPED, STOPPED]]);
  });

  test("what was typed before signing in leaves with the user", async () => {
    const { app, secrets } = await filledApp(place, { ...ADA, user: null });
    await app.change({ user: "Ada" });
    secrets();
    await app.change({ user: null });
    expect([secrets(), app.reported]).toEqual([[], [STOPPED, STOPPED]]);
  });

  test("a user who returns finds nothing of their last visit", async () => {
    const { app, secrets } = await filledApp(place, ADA);
    for (const user of ["Bob", "Ada"]) await app.change({ user });
    expect(secrets()).toEqual([]);
  });

  test.each([
    ["Ada", 1, [STOPPED, STOPPED]],
    [null, 2, []],
    [undefined, 2, []],
  ])("when the provider of %j unmounts, %i writes are sent", async (user, count, reported) => {
    const { app, saving, sent } = await filledApp(place, { ...ADA, user });
    await app.unmount();
    await saving.succeed();
    expect([sent.length, app.reported]).toEqual([count, reported]);
  });

  test("with no user, reset still starts afresh and stops writes", async () => {
    const { app, secrets } = await filledApp(place, { services: ADA.services });
    await app.reset();
    expect([secrets(), app.reported]).toEqual([["own"], [STOPPED, STOPPED]]);
  });

  test("rendering again with the same props changes nothing", async () => {
    const { app, runs, saving, secrets } = await filledApp(place, ADA);
    await app.change({});
    expect([secrets().length, runs.length, saving.aborts]).toEqual([8, 1, 0]);
  });

  test.each(
    [
      ["a new user", ADA, { user: "Bob" }, 0],
      ["a sign-in", { user: null }, { user: "Ada" }, 1],
      ["new services for the same user", ADA, { services: as("new") }, 1],
      ["new services with no user", { services: as("old") }, { services: as("new") }, 0],
    ].filter(([, , next]) => !(place.hasOwnServices && next.services)),
  )("after %s, an old setter reaches only what has stayed", async (_what, props, next, stayed) => {
    const count = atom(0);
    const [data, runs] = gatedAtom();
    const app = await openApp(place, props, () => ({
      set: useAtomSet(count),
      setData: useAtomSet(data),
      hook: useEffectState(0),
      values: [useAtomValue(count), useAtomValue(data)],
    }));
    const old = app.current;
    await app.change(next);
    old.set(1);
    old.setData("old");
    app.current.hook[1](Fx.as(old.hook[2](1), 0));
    await flush();
    expect([app.current.set === old.set, app.current.values]).toEqual([false, [stayed, pending()]]);
    expect([app.commits.some(({ hook }) => hook[0]), runs.at(-1).aborts]).toEqual([false, 0]);
  });

  test("a program may sign out, reset and set the next state, and is not reported", async () => {
    const [me, signingOut] = [atom("nobody"), gate()];
    const app = await openApp(place, ADA, () => {
      const store = useAtomStore();
      const [state, signOut] = useEffectCallback(() =>
        Fx.map(signingOut.program, () => {
          store.reset();
          store.set(me, "next");
          return "done";
        }),
      );
      return { state, signOut, me: useAtomValue(me) };
    });
    const done = app.current.signOut();
    await signingOut.succeed();
    expect([await done, app.current.me, app.reported]).toEqual([success("done"), "next", []]);
  });

  test("one that waits again after its reset is stopped and reported", async () => {
    const log = [];
    const app = await openApp(place, ADA, () => {
      const store = useAtomStore();
      const rest = inOrder(Fx.promise(flush), note(log, "went on"));
      return useEffectCallback(() => inOrder(Fx.sync(store.reset), rest))[1];
    });
    expect(await app.current()).toEqual(idle());
    await flush();
    expect([log, app.reported]).toEqual([[], [STOPPED]]);
  });

  test("a write that is made straight after a reset is the next user's", async () => {
    const [me, signingIn] = [atom("nobody"), gate()];
    const optimistic = (update) => update(me, () => "Bob");
    const app = await openApp(place, ADA, () => ({
      signIn: useAtomMutation(() => signingIn.program, { optimistic })[1],
      me: useAtomValue(me),
    }));
    app.store.reset();
    const done = app.current.signIn();
    await flush();
    await signingIn.succeed("in");
    expect([await done, app.current.me, app.reported]).toEqual([success("in"), "Bob", []]);
  });

  test("two resets in one tick stop the write between them", async () => {
    const saving = gate();
    const app = await openApp(place, ADA, () => useEffectCallback(() => saving.program)[1]);
    app.store.reset();
    const done = watch(app.current());
    await app.reset();
    expect([done.value, app.reported]).toEqual([idle(), [STOPPED]]);
  });

  test("a reset and a new user in one tick leave nothing, and report once", async () => {
    const { app, runs, secrets } = await filledApp(place, ADA);
    app.store.reset();
    await app.change({ user: "Bob" });
    expect([secrets(), app.reported]).toEqual([[], [STOPPED, STOPPED]]);
    await runs.at(-1).succeed("Bob's");
    expect(app.current.inbox).toEqual(success("Bob's"));
  });

  test("a reset as a screen of queries unmounts asks for nothing more", async () => {
    const load = vi.fn(Fx.succeed);
    const app = await openApp(place, ADA, undefined, <Show atom={query("row", load)(1)} />);
    app.store.reset();
    await app.show(null);
    // React 18 renders the readers once more before the update that removes them.
    expect(load).toHaveBeenCalledTimes(isReact18 ? 2 : 1);
  });

  test("a new key for the same user stops writes, and keeps only what a store holds", async () => {
    const { app, saving, secrets } = await filledApp(place, ADA);
    await app.change({ key: 2 });
    expect([saving.aborts, app.reported, app.current.patched]).toEqual([1, [STOPPED, STOPPED], ""]);
    // A store's user leaves it with their last provider, and here it was never without one.
    // Preact renders a nested provider only after the old tree has gone.
    const hasGap = place.isNested && setup.library === "preact";
    expect(secrets().includes("draft")).toBe(!!place.makeStore && !hasGap);
    expect([app.current.hook[0], app.current.calls]).toEqual(["", []]);
  });

  test("a handle from before new services still resets its user", async () => {
    const draft = atom("");
    const app = await openApp(place, ADA, () => useAtomValue(draft));
    const old = app.store;
    await app.change({ services: as("new") });
    for (const text of ["secret", "another"]) {
      app.store.set(draft, text);
      old.reset();
      await flush();
      expect(app.current).toBe("");
    }
    old.set(draft, "next");
    await flush();
    expect(app.current).toBe("next");
  });

  test("an old handle's reset leaves the next user alone", async () => {
    const draft = atom("");
    const app = await openApp(place, ADA, () => useAtomValue(draft));
    const old = app.store;
    await app.change({ user: "Bob" });
    app.store.set(draft, "Bob's");
    old.reset();
    await flush();
    expect(app.current).toBe("Bob's");
  });
});

describe.each(WRITES)("$name", ({ useHook }) => {
  test.each(EXITS)("stops its writes at $name, before their services close", async (exit) => {
    const [log, saving] = [[], gate()];
    const build = () =>
      inOrder(
        Fx.addFinalizer(() => note(log, "stopped")),
        saving.program,
        note(log, "saved"),
      );
    const props = { user: "Ada", services: scopedAs(log, "Ada") };
    const app = await openApp(PLACES[0], props, () => useHook({ build }));
    app.current.start();
    await flush();
    await exit.leave(app);
    await saving.succeed();
    await app.unmount();
    expect([app.reported, !!app.current.pending]).toEqual([[STOPPED], false]);
    expect(log).not.toContain("saved");
    expect(log.filter((entry) => entry !== "open Ada")[0]).toBe("stopped");
  });

  test("never sends a write that is called after its user has left", async () => {
    const build = vi.fn(() => Fx.void);
    const app = await openApp(PLACES[0], ADA, () => useHook({ build }));
    const { start } = app.current;
    await app.change({ user: "Bob" });
    start();
    await flush();
    expect([build.mock.calls, app.reported]).toEqual([[], [STOPPED]]);
  });
});

const UNMOUNTS = EXITS.filter(({ isReset }) => !isReset).flatMap((exit) => [
  { ...exit, kind: "passive", useAnyEffect: useEffect },
  { ...exit, kind: "layout", useAnyEffect: useLayoutEffect },
]);

test.each(UNMOUNTS)(
  "a form that saves in a $kind effect's cleanup sends nothing at $name",
  async ({ useAnyEffect, ...exit }) => {
    const request = vi.fn(() => Fx.void);
    const Form = () => {
      const [, save] = useEffectCallback(request);
      const isArmed = useAtomValue(armed);
      useAnyEffect(() => (isArmed ? () => void save() : undefined), [isArmed, save]);
      return null;
    };
    const armed = atom(false);
    const app = await openApp(PLACES[0], ADA, undefined, <Form />);
    app.store.set(armed, true);
    await app.change({});
    await exit.leave(app);
    await vi.waitFor(() => expect(app.reported).toEqual([STOPPED]));
    expect(request).not.toHaveBeenCalled();
  },
);

describe("beneath a nested provider", () => {
  const mountNested = async (innerProps) => {
    const [draft, saving] = [atom(""), gate()];
    const inner = {};
    const Inner = () => {
      inner.store = useAtomStore();
      inner.save = useEffectCallback(() => saving.program)[1];
      return useAtomValue(draft);
    };
    const nested = (
      <EffectRuntimeProvider {...innerProps}>
        <Inner />
      </EffectRuntimeProvider>
    );
    const app = await openApp(PLACES[0], ADA, undefined, nested);
    inner.store.set(draft, "secret");
    inner.save();
    await flush();
    return { app, inner, saving };
  };

  describe.each([
    ["nothing of its own", () => ({})],
    ["services", () => ({ services: as("inner") })],
    ["a store", () => ({ store: testStore() })],
    ["a store with services", () => ({ store: testStore({ services: as("inner") }) })],
  ])("with %s", (_what, innerProps) => {
    test("the outer store's reset clears atoms and stops writes", async () => {
      const { app, saving } = await mountNested(innerProps());
      await app.reset();
      expect([app.text(), saving.aborts, app.reported]).toEqual(["", 1, [STOPPED]]);
    });

    test("a write outlives that provider, but not the user whom it inherits", async () => {
      const { app, saving } = await mountNested(innerProps());
      await app.show(null);
      expect(saving.aborts).toBe(0);
      await app.change({ user: "Bob" });
      expect([saving.aborts, app.reported]).toEqual([1, [STOPPED]]);
    });
  });

  test.each(EXITS)("its store holds nothing after $name, if it was unmounted", async (exit) => {
    const store = testStore();
    const draft = atom("");
    const Draft = () => useAtomValue(draft);
    const nested = (
      <EffectRuntimeProvider store={store}>
        <Draft />
      </EffectRuntimeProvider>
    );
    const app = await openApp(PLACES[0], { user: "Ada" }, undefined, nested);
    store.set(draft, "secret");
    await app.show(null);
    await exit.leave(app);
    expect(store.get(draft)).toBe("");
    await app.show(nested);
    expect(app.text()).toBe("");
  });
});

describe.each([
  ["a provider", {}],
  ["no provider", false],
])("with %s, a reader to whom a reset shows nothing new", (_where, provider) => {
  const [count, slow] = [atom(0), query("slow", () => Fx.never)];
  const save = mutation("save", () => Fx.never);

  test.each([
    ["useAtomValue", () => useAtomValue(count), 1],
    ["a selector", () => useAtomValue(count, Boolean), true],
    ["useIsLoading", () => useIsLoading(), true],
    ["useMutationCalls", () => useMutationCalls(save).length, 1],
  ])("goes on hearing through %s", async (_hook, useRead, expected) => {
    const reader = await mountHook(() => [useRead(), useAtomStore(), useAtomMutation(save)[1]], {
      provider,
    });
    const [, store] = reader.current;
    for (let resets = 0; resets < 2; resets++) {
      store.reset();
      await flush();
    }
    store.set(count, 1);
    const stop = store.subscribe(slow(), () => {});
    if (_hook === "useMutationCalls") reader.current[2]();
    await flush();
    expect(reader.current[0]).toBe(expected);
    stop();
    // The page's store outlives this test.
    consoleLog.expected = true;
    store.reset();
    await flush();
  });
});

describe("with no provider", () => {
  test("reset clears atoms, stops writes, and keeps what is for all users", async () => {
    const [draft, theme, saving] = [atom(""), atom("light", { acrossUsers: true }), gate()];
    const useAll = () => ({
      store: useAtomStore(),
      save: useEffectCallback(() => saving.program)[1],
      values: [useAtomValue(draft), useAtomValue(theme)],
    });
    const hook = await mountHook(useAll, { provider: false });
    const { store, save } = hook.current;
    store.set(draft, "secret");
    store.set(theme, "dark");
    save();
    await flush();
    consoleLog.expected = true;
    store.reset();
    await flush();
    expect([hook.current.values, saving.aborts]).toEqual([["", "dark"], 1]);
    expect(consoleLog.calls).toEqual([[STOPPED]]);
    await saving.succeed("saved");
    expect(await save()).toEqual(success("saved"));
  });

  test("a failed call is not sent again after a reset", async () => {
    const request = vi.fn(() => Fx.fail(401));
    const save = mutation("save", request);
    const useAll = () => [useAtomStore(), useAtomMutation(save)[1], useMutationCalls(save)];
    const hook = await mountHook(useAll, { provider: false });
    await hook.current[1]();
    await flush();
    const [store, , [{ retry }]] = hook.current;
    consoleLog.expected = true;
    store.reset();
    await flush();
    retry();
    await flush();
    expect([request.mock.calls.length, hook.current[2]]).toEqual([1, []]);
  });
});

describe("a widget", () => {
  const draft = atom("");
  const showDrafts = async (wrap) => {
    const [saving, parts] = [gate(), []];
    const Draft = () => {
      parts.unshift({ store: useAtomStore(), save: useEffectCallback(() => saving.program)[1] });
      return useAtomValue(draft);
    };
    const element = await show(
      (props) => wrap(props, <Draft />),
      { props: { user: String } },
      { user: "Ada" },
    );
    const [{ store, save }] = parts;
    store.set(draft, "secret");
    save();
    await flush();
    return { element, store, saving };
  };

  test.each([
    ["a new `user` attribute", (element) => element.setAttribute("user", "Bob")],
    ["its removal", (element) => element.remove()],
  ])("with a provider has its user leave at %s", async (_what, leave) => {
    const reported = [];
    const { element, saving } = await showDrafts(({ user }, child) => (
      <EffectRuntimeProvider user={user} onError={(error) => reported.push(error)}>
        {child}
      </EffectRuntimeProvider>
    ));
    expect(textIn(element)).toBe("secret");
    leave(element);
    await flush();
    expect([textIn(element), saving.aborts, reported]).toEqual(["", 1, [STOPPED]]);
  });

  test("with no provider resets itself alone", async () => {
    const [one, other] = [
      await showDrafts((_, child) => child),
      await showDrafts((_, child) => child),
    ];
    consoleLog.expected = true;
    one.store.reset();
    await flush();
    expect([textIn(one.element), one.saving.aborts]).toEqual(["", 1]);
    expect([textIn(other.element), other.saving.aborts]).toEqual(["secret", 0]);
    expect([...consoleLog.calls.flat(), ...one.element.errors]).toEqual([STOPPED]);
  });
});

describe("a store from createStore", () => {
  test("keeps its subscribers across a reset, with no provider", async () => {
    const [data, runs] = gatedAtom();
    const store = testStore({ user: "Ada" });
    const { heard } = await join(store, data);
    await runs[0].succeed("Ada's");
    store.reset();
    await flush();
    await runs[1].succeed("next");
    expect(heard).toEqual([success("Ada's"), pending(), success("next")]);
  });

  describe.each(PLACES.filter(({ makeStore }) => makeStore))("as $name", (place) => {
    test.each(EXITS)("gives code outside React nothing of Ada's after $name", async (exit) => {
      const [inbox, runs] = gatedAtom({ staleTime: Infinity });
      const draft = atom("");
      const app = await openApp(place, ADA, () => useAtomValue(inbox));
      await runs[0].succeed("secret");
      app.ownedStore.set(draft, "secret");
      await exit.leave(app);
      expect([inbox, draft].map(app.ownedStore.get)).toEqual([pending(), ""]);
      app.ownedStore.set(draft, "next");
      expect(app.store.get(draft)).toBe("next");
    });

    test.each(EXITS)("has its subscribers follow the next user after $name", async (exit) => {
      const draft = atom("");
      const app = await openApp(place, ADA);
      const { heard } = await join(app.ownedStore, draft);
      app.store.set(draft, "secret");
      await exit.leave(app);
      app.store.set(draft, "next");
      expect(heard).toEqual(["secret", "", "next"]);
    });

    test("holds nothing once the provider of its user has unmounted", async () => {
      const [inbox, runs] = gatedAtom({ staleTime: Infinity });
      const draft = atom("");
      const app = await openApp(place, ADA, () => useAtomValue(inbox));
      await runs[0].succeed("secret");
      app.store.set(draft, "secret");
      await app.unmount();
      expect([inbox, draft].map(app.ownedStore.get)).toEqual([pending(), ""]);
    });

    test("leaves alone, at its reset, a provider that has moved on to another store", async () => {
      const [first, saving] = [place.makeStore(), gate()];
      const useSave = () => useEffectCallback(() => saving.program)[1];
      const hook = await mountHook(useSave, { provider: { ...ADA, store: first } });
      await hook.setProvider({ ...ADA, store: place.makeStore() });
      first.reset();
      const done = hook.current();
      await saving.succeed("saved");
      expect([await done, hook.reported]).toEqual([success("saved"), []]);
    });

    test("stops, at its reset, the writes of a provider that has unmounted", async () => {
      const saving = gate();
      const app = await openApp(place, {}, () => useEffectCallback(() => saving.program)[1]);
      app.current();
      await app.unmount();
      app.ownedStore.reset();
      await flush();
      expect([saving.aborts, app.reported]).toEqual([1, [STOPPED]]);
    });
  });

  test.each([
    ["Ada", "[Ada's]"],
    ["Bob", "[pending]"],
    [null, "[pending]"],
  ])("that was loaded for Ada shows %j %s", async (user, text) => {
    const [inbox, runs] = gatedAtom({ staleTime: Infinity });
    const store = testStore({ user: "Ada" });
    store.prefetch(inbox);
    await flush();
    await runs[0].succeed("Ada's");
    const app = await openApp(
      { makeStore: () => store },
      { user },
      undefined,
      <Show atom={inbox} />,
    );
    expect(app.text()).toBe(text);
  });

  test("serves two users at once with nothing in common", async () => {
    const [draft, store] = [atom(""), testStore()];
    const open = (user) => openApp({ makeStore: () => store }, { user }, () => useAtomValue(draft));
    const [ada, bob] = [await open("Ada"), await open("Bob")];
    ada.store.set(draft, "Ada's");
    bob.store.set(draft, "Bob's");
    await ada.change({});
    expect([ada.current, bob.current]).toEqual(["Ada's", "Bob's"]);
    await ada.unmount();
    expect([bob.current, store.get(draft)]).toEqual(["Bob's", "Bob's"]);
  });
});

test.each([7, { id: "Ada" }, false])("the user %j is refused, with the fix", async (user) => {
  expect(() => createStore({ user })).toThrow(/string or null.*id/);
  const caught = [];
  mount(
    <Boundary onCatch={(error) => caught.push(error.message)}>
      <EffectRuntimeProvider user={user} />
    </Boundary>,
  );
  await flush();
  expect(caught[0]).toMatch(/string or null.*id/);
});

test("an empty id is a user like any other", async () => {
  const { app, secrets } = await filledApp(PLACES[0], { ...ADA, user: "" });
  await app.change({ user: "Bob" });
  expect([secrets(), app.reported]).toEqual([[], [STOPPED, STOPPED]]);
});
