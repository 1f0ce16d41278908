// Users come and go while loads, writes and texts are on their way. The server knows its user only by
// a cookie, which changes as the page does. Every value names its owner and its version.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  EffectRuntimeProvider,
  effectAtom,
  HydrationBoundary,
  hydrate,
  mutation,
  query,
  storageAtom,
  useAtomMutation,
  useAtomSet,
  useAtomStore,
  useAtomValue,
  useEffectState,
  useMutationCalls,
} from "#hooks";
import { Fx } from "#programs";
import { cleanup, useLayoutEffect } from "#ui";
import { mount } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { fakeClocks, fromServer, HOUR, request, within } from "../atoms/payloads.jsx";
import { as } from "../atoms/services.js";

const USERS = ["Ada", "Bob", "Cy"];
const NAMES = ["inbox", "profile", "summary"];
const DAY = 24 * HOUR;

const turns = async (count) => {
  for (let turn = 0; turn < count; turn++) await setImmediate();
};

/** The app's atoms, for one side. Only running `summary` reveals its input. */
const defineAtoms = (load, options) => {
  const record = query("record", (name) => load(name), { tags: (name) => [name], ...options });
  const summary = effectAtom(
    (get) => Fx.suspend(() => Fx.map(get.result(record("inbox")), (inbox) => ({ ...inbox }))),
    { key: "summary", ...options },
  );
  const folder = atom(null, { key: "folder" });
  return { record, folder, inbox: record("inbox"), profile: record("profile"), summary };
};

/** A backend, and the requests that are on their way to it and back. */
const createNetwork = () => {
  const versions = new Map();
  const inFlight = new Set();
  const network = {
    cookie: undefined,
    inFlight,
    versions,
    read: (name) => {
      const owner = network.cookie;
      return { owner, version: versions.get(`${owner} ${name}`) ?? 0 };
    },
    write: (owner, name) =>
      versions.set(`${owner} ${name}`, (versions.get(`${owner} ${name}`) ?? 0) + 1),
    /** `onSend` runs as the request leaves. It gives the function that makes the answer. */
    call: (onSend) =>
      Fx.flatMap(
        Fx.promise((signal) => {
          const answer = onSend();
          return new Promise((resolve) => {
            const respond = (isOk) => inFlight.delete(respond) && resolve([answer(isOk)]);
            inFlight.add(respond);
            signal.addEventListener("abort", () => inFlight.delete(respond));
          });
        }),
        ([program]) => program,
      ),
    settle: async () => {
      await turns(4);
      while (inFlight.size) {
        for (const respond of [...inFlight]) respond(true);
        await turns(4);
      }
    },
  };
  return network;
};

const play = async ({ home, namesUsers, options, invalidates, skew, firstPage }, script) => {
  const network = createNetwork();
  const faults = [];
  const reported = [];
  const onError = (error) => reported.push(error);
  /** Where no `user` is named, the app resets as the cookie changes. */
  let user = USERS[0];
  network.cookie = user;

  const onServer = defineAtoms((name) => Fx.sync(() => network.read(name)));
  // A load reads at once and answers later, so its answer is as old as it can be.
  const load = (name) =>
    network.call(() => {
      const value = network.read(name);
      return () => Fx.succeed(value);
    });
  const atoms = defineAtoms(load, options);
  const [draft, items] = [atom(null), new Map()];
  const storage = {
    getItem: (name) => items.get(name),
    setItem: (name, text) => items.set(name, text),
    removeItem: (name) => items.delete(name),
  };
  const stored = storageAtom("model/draft", null, { storage });

  /** Each call, with how it ended. A failed attempt is tried once more by the program itself. */
  const calls = [];
  const send = (call) =>
    network.call(() => {
      const account = network.cookie;
      if (account !== call.owner) faults.push(`${call.owner}'s write is sent as ${account}`);
      return (isOk) => {
        if (!isOk) return Fx.fail(401);
        network.write(account, call.name);
        return Fx.sync(() => {
          for (const set of call.setters) set({ owner: call.owner });
        });
      };
    });
  const save = mutation(
    "save",
    (call) => Fx.matchEffect(send(call), { onFailure: () => send(call), onSuccess: Fx.succeed }),
    {
      concurrency: "queue",
      optimistic: (update, { name }) =>
        update(atoms[name], (old) => ({ ...old, version: old.version + 1 })),
      invalidates: ({ name }) => (invalidates ? [name] : []),
    },
  );

  const check = (viewer, what, value) => {
    if (value && value.owner !== viewer) faults.push(`${viewer} sees ${value.owner}'s ${what}`);
  };
  const shown = new Map();
  const Reader = ({ id, name, viewer }) => {
    const state = useAtomValue(atoms[name]);
    useLayoutEffect(() => {
      check(viewer, name, state.value ?? state.previous);
      shown.set(id, state);
    });
    return null;
  };
  let screen;
  const Shell = ({ viewer }) => {
    const [hookState, setHookState] = useEffectState(null);
    const plain = [draft, stored, atoms.folder].map((each) => useAtomValue(each));
    const [store, setDraft, listed] = [useAtomStore(), useAtomSet(draft), useMutationCalls(save)];
    const [, run] = useAtomMutation(save);
    useLayoutEffect(() => {
      const states = [hookState, ...plain, ...listed.map(({ args }) => args[0])];
      states.forEach((value, index) => void check(viewer, `state ${index}`, value));
      screen = { store, setDraft, setHookState, listed, run };
    });
    return null;
  };

  const store = home.includes("store") ? createStore({ onError }) : undefined;
  const isNested = home.includes("nested");
  const page = { layout: new Set(), route: new Set(), text: undefined, key: 0, services: as("0") };
  const readers = (part) =>
    [...page[part]].map((name) => (
      <Reader key={name} id={`${part} ${name}`} name={name} viewer={user} />
    ));
  const tree = () => {
    const { key, services, text } = page;
    const content = (
      <>
        <Shell viewer={user} />
        {readers("layout")}
        <HydrationBoundary state={text}>{readers("route")}</HydrationBoundary>
      </>
    );
    const props = { services, onError, user: namesUsers ? user : undefined };
    return (
      <EffectRuntimeProvider key={key} {...props} store={isNested ? undefined : store}>
        {isNested ? within({ store }, content) : content}
      </EffectRuntimeProvider>
    );
  };
  let root;
  const render = () => (root ? root.rerender(tree()) : (root = mount(tree())));

  /** Texts that have been made, for whoever had the cookie. Any may come at any time, or again. */
  const texts = [];
  const make = async (pick) => {
    const prepare = async (server) => {
      if (pick & 8) server.set(onServer.folder, { owner: user });
      for (const [bit, name] of NAMES.entries())
        if ((pick >> bit) & 1) await server.prefetch(onServer[name]);
    };
    const text = await request(prepare, { user: namesUsers ? user : undefined });
    // Two processes serve the page, and their clocks may disagree too.
    const server = pick & 16 ? { ahead: skew[0] } : { ahead: skew[1], earlier: 5 * HOUR };
    texts.push(fromServer(text, server));
    return texts.at(-1);
  };
  const arrive = (text, pick) => {
    if (pick & 32) return hydrate(screen.store, text);
    page.text = text;
    render();
  };
  const toggle = (part, name) => {
    if (!page[part].delete(name)) page[part].add(name);
    render();
  };
  /** A failed call that a toast goes on holding. */
  let toast;
  /** What was written before the present store was made. Like a new page, it trusts a text on those. */
  let unheardOf = new Set();

  const actions = {
    navigate: async (pick) => arrive(await make(pick), pick),
    prefetch: make,
    arrive: (pick) => texts.length && arrive(texts[(pick >> 6) % texts.length], pick),
    changeUser: (pick) => {
      const last = user;
      network.cookie = user = USERS[pick % USERS.length];
      if (!namesUsers || pick & 4) screen.store.reset();
      if (pick & 8 && (pick & 4 || user !== last)) page.services = as(user);
      const hasNewKey = namesUsers && pick & 16;
      if (hasNewKey) page.key++;
      if (!store && (hasNewKey || (namesUsers && isNested && user !== last)))
        unheardOf = new Set(network.versions.keys());
      render();
    },
    reset: () => screen.store.reset(),
    renewToken: () => {
      // With no `user`, new services mean a new user.
      if (namesUsers) page.services = as(user);
      render();
    },
    write: (pick) => {
      const { store, setDraft, run } = screen;
      const setters = [setDraft, (value) => store.set(stored, value)];
      const call = { owner: user, name: NAMES[pick % 2], setters };
      calls.push(call);
      run(call).then((state) => (call.ended = state._tag));
    },
    holdFailure: () => (toast = screen.listed.find(({ state }) => state._tag === "failure")),
    retry: (pick) => (pick % 2 ? toast : screen.listed[0])?.retry(),
    type: (pick) => {
      const value = { owner: user };
      if (pick % 4) screen.store.set([draft, stored, atoms.folder][(pick % 4) - 1], value);
      else screen.setHookState(value);
    },
    invalidate: (pick) => {
      network.write(user, NAMES[pick % 2]);
      unheardOf.delete(`${user} ${NAMES[pick % 2]}`);
      screen.store.invalidate(NAMES[pick % 2]);
    },
    toggleLayout: (pick) => toggle("layout", NAMES[pick % 3]),
    toggleRoute: (pick) => toggle("route", NAMES[pick % 3]),
    answer: (pick) => [...network.inFlight][pick % network.inFlight.size]?.(true),
    refuse: async () => {
      for (let attempt = 0; attempt < 2; attempt++) {
        for (const respond of [...network.inFlight]) respond(false);
        await turns(3);
      }
    },
    settle: network.settle,
    wait: (pick) => vi.advanceTimersByTime([11_000, HOUR, DAY][pick % 3]),
    sleep: (pick) => vi.setSystemTime(Date.now() + (pick % 2 ? 8 * HOUR : -1000)),
  };

  try {
    if (firstPage) page.text = await make(firstPage);
    render();
    await turns(3);
    for (const [action, pick, pauses] of script) {
      vi.advanceTimersByTime(1);
      await actions[action](pick);
      // No event can come between a change of user and its render.
      if (pauses || /changeUser|reset|renewToken/.test(action)) await turns(3);
      expect(faults).toEqual([]);
    }

    // Readers that were there all along must be right by themselves, and then so must new ones.
    for (const added of [[], NAMES]) {
      page.route = new Set([...page.route, ...added]);
      render();
      await network.settle();
      for (const part of ["layout", "route"]) {
        for (const name of page[part]) {
          const source = name === "summary" ? "inbox" : name;
          const value = network.read(source);
          if (unheardOf.has(`${user} ${source}`)) value.version = expect.any(Number);
          expect(shown.get(`${part} ${name}`), name).toEqual({ _tag: "success", value });
        }
      }
    }
    expect(faults).toEqual([]);
    // No write is lost in silence.
    const stopped = reported.filter((error) => /user has left/.test(error?.message));
    expect(calls.filter(({ ended }) => !ended)).toEqual([]);
    expect(stopped.length).toBeGreaterThanOrEqual(
      calls.filter(({ ended }) => ended === "idle").length,
    );
    expect(reported.filter((error) => error !== 401 && !stopped.includes(error))).toEqual([]);
  } finally {
    cleanup();
    await store?.dispose();
  }
};

const ahead = fc.constantFrom(0, 3 * HOUR, -7 * HOUR);
const settings = fc.record({
  home: fc.constantFrom("provider", "store", "nested provider", "nested store"),
  namesUsers: fc.constantFrom(true, true, false),
  options: fc.constantFrom(
    {},
    { staleTime: Infinity },
    { staleTime: Infinity, idleTtl: Infinity },
    { keepAlive: true },
  ),
  invalidates: fc.boolean(),
  skew: fc.tuple(ahead, ahead),
  firstPage: fc.constantFrom(0, 0, 7, 13, 18),
});
const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["navigate", "prefetch", "prefetch", "arrive", "arrive", "arrive"],
      ...["changeUser", "changeUser", "reset", "renewToken", "type", "invalidate"],
      ...["write", "write", "write", "holdFailure", "retry", "answer", "answer", "refuse"],
      ...["toggleLayout", "toggleRoute", "toggleRoute", "settle", "wait", "sleep"],
    ),
    fc.noBias(fc.nat(511)),
    fc.boolean(),
  ),
  { maxLength: 30, size: "max" },
);

test(
  "nothing of one user is shown to or sent as another, and at rest each reader has the server's value",
  () => {
    fakeClocks();
    return fc.assert(fc.asyncProperty(settings, steps, play), modelSettings(18, 100));
  },
  MODEL_TIMEOUT,
);
