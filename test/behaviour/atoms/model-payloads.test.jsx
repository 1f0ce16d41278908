// Payloads come new, late and again, from servers whose time is hours off, among loads, writes and
// changes of user. Every value names its user, its input and the version of the data that it read.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  atom,
  atomFamily,
  createStore,
  effectAtom,
  HydrationBoundary,
  hydrate,
  query,
  useAtomStore,
  useAtomValue,
  useMarkCookie,
} from "#hooks";
import { Fx, service } from "#programs";
import { cleanup, useLayoutEffect } from "#ui";
import { mount } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import {
  fakeClocks,
  fromServer,
  HOUR,
  markInCookie,
  request,
  setMarkCookie,
  within,
} from "./payloads.jsx";
import { as, User } from "./services.js";

const NAMES = ["me", "row", "list", "sorted", "team"];

/** The app's atoms, for one side. `load` gives the program that reads the data. */
const defineAtoms = (load, hasMarks, options) => {
  const define = (name, build) =>
    effectAtom(build, { key: name, tags: [name], idleTtl: HOUR, ...options });
  const filter = atom(0, { key: "filter" });
  const sort = atom(0);
  const me = define("me", () => load("me"));
  // A mark speaks only for a query.
  const rows = hasMarks
    ? query("row", (name) => load(name), { tags: ["row"], idleTtl: HOUR, ...options })
    : atomFamily((name) => define(name, () => load(name)));
  return {
    filter,
    sort,
    rows,
    me,
    row: rows("row"),
    list: define("list", (get) => load("list", get(filter))),
    // Only running these reveals their inputs.
    sorted: define("sorted", (get) =>
      Fx.suspend(() => load("sorted", `${get(sort)} ${get(filter)}`)),
    ),
    team: define("team", (get) =>
      Fx.suspend(() => Fx.flatMap(get.result(me), ({ version }) => load("team", version))),
    ),
  };
};

const turns = async (count) => {
  for (let turn = 0; turn < count; turn++) await setImmediate();
};

const play = async ({ hasStore, hasMarks, options, ahead }, script) => {
  const versions = Object.fromEntries(NAMES.map((name) => [name, 0]));
  const read = (name, input) =>
    Fx.map(service(User), (user) => ({ user, input, version: versions[name] }));
  // A load reads at once and answers later, so its answer is as old as it can be.
  const inFlight = new Set();
  const wait = (name, value) =>
    Fx.promise((signal) => {
      const load = { name };
      inFlight.add(load);
      signal.addEventListener("abort", () => inFlight.delete(load));
      return new Promise(
        (resolve) => (load.answer = () => inFlight.delete(load) && resolve(value)),
      );
    });
  const onServer = defineAtoms(read, hasMarks);
  const atoms = defineAtoms(
    (name, input) => Fx.flatMap(read(name, input), (value) => wait(name, value)),
    hasMarks,
    options,
  );

  const faults = [];
  const store = hasStore ? createStore() : undefined;
  const page = { layout: new Set(), route: new Set(), text: undefined };
  const applied = [];
  let session;
  let tied;

  const Reader = ({ name, of }) => {
    const state = useAtomValue(atoms[name]);
    const user = (state.value ?? state.previous)?.user ?? of.user;
    if (user !== of.user) faults.push(`${of.user} sees the ${name} of ${user}`);
    useLayoutEffect(() => {
      of.shown.set(name, state);
      // No late payload may turn a value back.
      if (state._tag === "success" && !state.refreshing)
        of.least[name] = Math.max(of.least[name] ?? 0, state.value.version);
    });
    return null;
  };
  const Grab = () => {
    useMarkCookie();
    tied = useAtomStore();
    return null;
  };
  const readers = (names) =>
    [...names].map((name) => <Reader key={name} name={name} of={session} />);
  const tree = () =>
    within(
      {
        store,
        user: session.user,
        services: session.services,
        onError: (error) => faults.push(error),
      },
      <>
        <Grab />
        {readers(page.layout)}
        <HydrationBoundary state={page.text}>{readers(page.route)}</HydrationBoundary>
      </>,
    );
  let root;
  const render = () => (root ? root.rerender(tree()) : (root = mount(tree())));

  const make = async (pick) => {
    const names = NAMES.filter((_name, bit) => (pick >> bit) & 1 || bit === pick % NAMES.length);
    const filter = pick & 32 ? (tied?.get(atoms.filter) ?? 0) : pick % 3;
    const prepare = async (server) => {
      if (filter) server.set(onServer.filter, filter);
      for (const name of names) await server.prefetch(onServer[name]);
    };
    const { user, services } = session;
    const text = await request(prepare, { user, services, mark: hasMarks ? markInCookie() : null });
    const earlier = pick & 64 ? 5 * HOUR : 0;
    return { text: fromServer(text, { ahead, earlier }), madeAt: performance.now(), names };
  };
  const apply = (payload, pick) => {
    applied.push(payload);
    if (pick & 128) return hydrate(tied, payload.text);
    page.text = payload.text;
    render();
  };
  const signIn = async (pick) => {
    const user = `user ${(session?.number ?? 0) + 1}`;
    const next = { number: (session?.number ?? 0) + 1, user, services: as(user) };
    // `least` has the oldest version that each atom may end on. A router drops what is on its way.
    session = { ...next, least: {}, shown: new Map(), onTheirWay: [] };
    // Otherwise the layout keeps the last user's text.
    if (pick & 256) apply(await make(pick), 0);
    else render();
  };
  const change = (name) => (session.least[name] = ++versions[name]);
  const toggle = (names, name) => {
    if (!names.delete(name)) names.add(name);
    render();
  };
  const settle = async () => {
    do {
      for (const load of inFlight) load.answer();
      await turns(4);
    } while (inFlight.size);
  };

  const actions = {
    navigate: async (pick) => {
      await turns(3);
      const payload = await make(pick);
      apply(payload, pick);
      // A load that is already in flight may be let finish, and then has the last word.
      for (const name of payload.names) {
        const isLoading = [...inFlight].some((load) => load.name === name);
        if (!isLoading && ["me", "row"].includes(name)) session.least[name] = versions[name];
      }
    },
    send: async (pick) => void session.onTheirWay.push(await make(pick)),
    arrive: (pick) => {
      const [payload] = session.onTheirWay.splice(pick % (session.onTheirWay.length || 1), 1);
      if (!payload) return;
      const filter = tied.get(atoms.filter);
      apply(payload, pick);
      if (payload.madeAt < session.filterSetAt) expect(tied.get(atoms.filter)).toBe(filter);
    },
    back: (pick) => applied.length && apply(applied[pick % applied.length], pick),
    signIn,
    changeElsewhere: (_pick, name) => versions[name]++,
    invalidate: (_pick, name) => change(name) && tied.invalidate(name),
    refresh: (_pick, name) =>
      change(name) && tied.refresh(name === "row" ? atoms.rows : atoms[name]),
    write: (pick) => {
      const name = NAMES[pick % 2];
      tied.set(atoms[name], { user: session.user, version: change(name) });
    },
    update: (pick) => {
      const version = change("row");
      tied.update(pick % 2 ? atoms.rows : atoms.row, (row) => ({ ...row, version }));
    },
    setFilter: (pick) => {
      session.filterSetAt = performance.now();
      tied.set(atoms.filter, pick % 3);
    },
    setSort: (pick) => tied.set(atoms.sort, pick % 2),
    toggleLayout: (_pick, name) => toggle(page.layout, name),
    toggleRoute: (_pick, name) => toggle(page.route, name),
    answer: (pick) => [...inFlight][pick % inFlight.size]?.answer(),
    settle,
    wait: () => vi.advanceTimersByTime(11_000),
    setClockBack: () => vi.setSystemTime(Date.now() - 1000),
  };

  try {
    await signIn(script.length * 93);
    for (const [action, pick, pauses] of script) {
      vi.advanceTimersByTime(1);
      await actions[action](pick, NAMES[pick % NAMES.length]);
      if (pauses) await turns(3);
      expect(faults).toEqual([]);
    }

    // Readers that were there all along must be right by themselves, and then so must new ones.
    for (const added of [[], NAMES]) {
      page.route = new Set([...page.route, ...added]);
      render();
      await settle();
      const [filter, sort] = [tied.get(atoms.filter), tied.get(atoms.sort)];
      const inputs = { list: filter, sorted: `${sort} ${filter}` };
      for (const name of [...page.layout, ...page.route]) {
        const { _tag, refreshing, value } = session.shown.get(name);
        expect([name, _tag, refreshing]).toEqual([name, "success", undefined]);
        expect(value.version, name).toBeGreaterThanOrEqual(session.least[name] ?? 0);
        if (name !== "team") expect(value.input, name).toBe(inputs[name]);
        else if (added.length)
          expect(value.input, name).toBe(session.shown.get("me").value.version);
      }
    }
    expect(faults).toEqual([]);
  } finally {
    cleanup();
    setMarkCookie(undefined);
    await store?.dispose();
  }
};

const settings = fc.record({
  hasStore: fc.boolean(),
  hasMarks: fc.boolean(),
  options: fc.constantFrom(
    {},
    { staleTime: Infinity },
    { staleTime: Infinity },
    { keepAlive: true },
  ),
  ahead: fc.constantFrom(0, 3 * HOUR, -7 * HOUR),
});
const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["navigate", "navigate", "send", "send", "arrive", "arrive", "back", "signIn"],
      ...["changeElsewhere", "invalidate", "refresh", "write", "update", "setFilter", "setSort"],
      ...["toggleLayout", "toggleRoute", "answer", "settle", "wait", "wait", "setClockBack"],
    ),
    fc.noBias(fc.nat(511)),
    fc.boolean(),
  ),
  { maxLength: 30, size: "max" },
);

test(
  "at rest each reader shows the right value, and never another user's",
  () => {
    fakeClocks();
    return fc.assert(fc.asyncProperty(settings, steps, play), modelSettings(11, 60));
  },
  MODEL_TIMEOUT,
);
