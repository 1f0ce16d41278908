// A socket tells of every write, the client's own included, while calls and loads overlap at random.
// It feeds a cached request through `store.update`, or else a stream atom that emits updaters.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { createStore, EffectRuntimeProvider, latestValue, streamAtom, success } from "#hooks";
import { Fx } from "#programs";
import { cleanup } from "#ui";
import { cachedAtom, writeHook } from "../../support/definitions.js";
import { mount } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { fakeClock } from "../atoms/helpers.jsx";
import { createNetwork } from "./network.js";

const LONG_MS = 5000;

const append = (id) => (list) => [...list, id];
const insert = (id) => (list) => (list.includes(id) ? list : [...list, id]);

/** A server with a list of ids. */
const createServer = () => {
  const server = { ids: [], sockets: new Set(), ...createNetwork() };
  server.add = (id) => {
    server.ids.push(id);
    for (const socket of server.sockets) socket.unheard.push(id);
    return true;
  };
  return server;
};

/** Each gives the atom. A socket's `hear` takes the oldest message that it has yet to pass on. */
const FEEDS = {
  "store.update": (server, store, edit) => {
    const list = cachedAtom(() => server.request(() => [...server.ids]), { tags: ["list"] });
    server.sockets.add({ unheard: [], hear: (id) => store.update(list, edit(id)) });
    return list;
  },
  "a stream of updaters": (server, _store, edit) =>
    streamAtom(
      (emit) => {
        const hear = (message) => emit(Array.isArray(message) ? message : edit(message));
        const open = () => {
          const socket = { unheard: [[...server.ids]], hear };
          server.sockets.add(socket);
          return socket;
        };
        const close = (socket) => Fx.sync(() => server.sockets.delete(socket));
        return Fx.acquireRelease(Fx.sync(open), close);
      },
      { tags: ["list"] },
    ),
};

const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["call", "call", "hang", "other", "other", "hear", "hear", "hear", "hear", "serve"],
      ...["serve", "answer", "answer", "answer", "lose", "refresh", "elapse", "elapse"],
    ),
    fc.nat(1000),
    fc.constantFrom(true, true, false),
  ),
  { maxLength: 40, size: "max" },
);

const play = async (feed, edit, { concurrency, hasTags, startsLoaded }, script) => {
  const server = createServer();
  const reported = [];
  const store = createStore({ onError: (error) => reported.push(error) });
  const list = FEEDS[feed](server, store, edit);
  const writes = [];
  const hung = new Set();
  let others = 0;

  const send = (write) =>
    Fx.flatMap(
      Fx.promise(async () => write.hangs && (await new Promise((resume) => hung.add(resume)))),
      () => server.request(() => server.add(write.id)),
    );
  const useWrite = writeHook(send, {
    concurrency,
    optimistic: (update, { id }) => update(list, edit(id)),
    invalidates: hasTags ? ["list"] : [],
    onError: () => {},
  });
  let run;
  const Writer = () => {
    run = useWrite()[1];
    return null;
  };
  mount(
    <EffectRuntimeProvider store={store}>
      <Writer />
    </EffectRuntimeProvider>,
  );
  store.subscribe(list, () => {});

  const shown = () => latestValue(store.get(list));
  const call = (hangs) => {
    const write = { id: `mine ${writes.length}`, hangs, isPatched: !!shown(), end: "pending" };
    writes.push(write);
    run(write).then(({ _tag }) => (write.end = _tag));
  };
  const elapse = (ms) => vi.advanceTimersByTime(ms);
  const actions = {
    call: () => call(false),
    hang: () => call(true),
    other: () => server.add(`other ${others++}`),
    hear: () => {
      for (const { unheard, hear } of [...server.sockets])
        if (unheard.length) hear(unheard.shift());
    },
    ...server.steps,
    refresh: () => store.refresh(list),
    elapse: (pick) => elapse([1, 600, LONG_MS][pick % 3]),
  };

  const check = () => {
    const ids = shown();
    if (!ids) return;
    expect(ids, "a write counts twice").toEqual([...new Set(ids)]);
    for (const { id, isPatched, end } of writes) {
      const isDue = end === "pending" || end === "success";
      if (isPatched && isDue) expect(ids).toContain(id);
      if (end !== "pending" && !server.ids.includes(id)) expect(ids).not.toContain(id);
    }
  };
  const isBusy = () =>
    server.requests.length || [...server.sockets].some(({ unheard }) => unheard.length);
  const drain = async () => {
    for (let quiet = 0, rounds = 0; quiet < 3; rounds++) {
      expect(rounds, "it keeps loading").toBeLessThan(300);
      await setImmediate();
      check();
      if (!isBusy()) {
        quiet++;
        continue;
      }
      quiet = 0;
      actions.hear();
      actions.answer(0);
    }
  };
  /** The feed pauses, and every request is answered but those that hang. */
  const rest = async () => {
    await drain();
    if (store.get(list)._tag === "failure") store.refresh(list);
    for (let turn = 0; turn < 2; turn++) {
      await drain();
      elapse(LONG_MS);
    }
    await drain();
  };

  try {
    if (startsLoaded) await drain();
    for (const [name, pick, pauses] of script) {
      actions[name](pick);
      if (!pauses) continue;
      await setImmediate();
      check();
    }
    await rest();
    // A call that hangs hides what has been loaded since, and no other does.
    if (!hung.size) expect(shown(), "at rest").toEqual(expect.arrayContaining(server.ids));
    while (hung.size) {
      for (const resume of [...hung]) if (hung.delete(resume)) resume();
      await rest();
    }
    expect(store.get(list)).toEqual(success(expect.any(Array)));
    expect(shown().toSorted(), "at the end").toEqual(server.ids.toSorted());
    expect(reported.filter((error) => error !== "lost")).toEqual([]);
  } finally {
    cleanup();
    await store.dispose();
  }
};

const settings = fc.record({
  concurrency: fc.constantFrom("parallel", "queue"),
  hasTags: fc.boolean(),
  startsLoaded: fc.boolean(),
});

test.each([
  ["store.update", "inserts", insert],
  ["a stream of updaters", "inserts", insert],
  ["a stream of updaters", "appends", append],
])(
  "%s that %s loses no patch, counts none twice, and ends at the server's value",
  (feed, _, edit) => {
    fakeClock();
    const property = fc.asyncProperty(settings, steps, (...args) => play(feed, edit, ...args));
    return fc.assert(property, modelSettings(17, 60));
  },
  MODEL_TIMEOUT,
);
