// Calls of every kind, live updates and loads overlap at random. A row's id says which write made it.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  createStore,
  EffectRuntimeProvider,
  latestValue,
  mutation,
  query,
  useAtomMutation,
} from "#hooks";
import { cleanup } from "#ui";
import { mount } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import { fakeClock } from "../atoms/helpers.jsx";
import { createNetwork } from "./network.js";

const KEYS = [0, 1];

const withRows = (change) => (doc) => ({ ...doc, rows: change(doc.rows) });
const append = (row) => withRows((rows) => [...rows, row]);
const replace = (row) => withRows((rows) => rows.map((old) => (old.id === row.id ? row : old)));
const put = (row) => (doc) =>
  (doc.rows.some(({ id }) => id === row.id) ? replace : append)(row)(doc);
const draft = (add) => (id) => add({ id, isDraft: true });
const saved = (add) => (id) => add({ id });
const retitle = (id) => (doc) => ({ ...doc, title: id });

/** `patch` and `reply` each give an updater for a write's id. */
const KINDS = {
  repeatable: { repeatable: true, patch: saved(put) },
  repeatableWithReply: { repeatable: true, patch: draft(put), reply: saved(put) },
  rename: { repeatable: true, scope: "title", patch: retitle, reply: retitle },
  repeatableReplyAlone: { repeatable: true, reply: saved(put) },
  plain: { patch: saved(append) },
  queued: { concurrency: "queue", patch: saved(append) },
  withReply: { patch: draft(append), reply: saved(replace) },
  replyAlone: { reply: saved(append) },
};
/** The kinds that must never cause a load, or stop one. */
const FREE = ["repeatable", "repeatableWithReply", "rename"];

const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["call", "call", "call", "live", "serve", "serve", "serve", "answer", "answer"],
      ...["answer", "answer", "lose", "refresh", "refresh", "toggle", "invalidate", "elapse"],
    ),
    fc.nat(1000),
  ),
  { maxLength: 60, size: "max" },
);

const play = async (kinds, { startsLoaded, queryOptions }, script) => {
  const server = KEYS.map(() => ({ title: -1, rows: [] }));
  const network = createNetwork();
  const writes = [];
  const faults = [];
  const reported = [];
  const store = createStore({ onError: (error) => reported.push(error) });
  let loadEvents = 0;

  const doc = query(
    "doc",
    (key) => {
      loadEvents++;
      return network.request(() => structuredClone(server[key]));
    },
    { tags: ["docs"], ...queryOptions },
  );
  const commit = (write) => {
    const change = write.kind === "rename" ? retitle(write.id) : append({ id: write.id });
    for (const key of write.keys) server[key] = change(server[key]);
    return (write.isOnServer = true);
  };
  const targetOf = ({ keys }) => (keys.length > 1 ? doc : doc(keys[0]));
  const send = (write) =>
    network.request(
      () => commit(write),
      (answer) => (write.status = answer ? "succeeded" : "failed"),
    );
  const runs = {};
  const Writer = ({ definition }) => {
    runs[definition.name] = useAtomMutation(definition, { onError: () => {} })[1];
    return null;
  };
  const definitions = Object.entries(KINDS).map(([name, { patch, reply, ...options }]) =>
    mutation(name, send, {
      ...options,
      optimistic: (update, write) => patch && update(targetOf(write), patch(write.id)),
      confirmed: reply && ((update, _reply, write) => update(targetOf(write), reply(write.id))),
    }),
  );
  mount(
    <EffectRuntimeProvider store={store}>
      {definitions.map((each) => (
        <Writer key={each.name} definition={each} />
      ))}
    </EffectRuntimeProvider>,
  );

  const see = (key, state) => {
    const shown = latestValue(state);
    if (!shown) return;
    const blame = (fault) => faults.push(`${fault}: ${key} shows ${JSON.stringify(shown)}`);
    const ids = shown.rows.map(({ id }) => id);
    if (new Set(ids).size < ids.length) blame("a write counts twice");
    for (const { id, kind, keys, status, patched, isOnServer } of writes) {
      if (!keys.includes(key)) continue;
      const { patch, repeatable } = KINDS[kind];
      const isDue = patch && status !== "failed" && (repeatable || patched.includes(key));
      const isShown = kind === "rename" ? shown.title >= id : ids.includes(id);
      if (isDue && !isShown) blame(`write ${id} is lost`);
      if (status === "failed" && !isOnServer && (ids.includes(id) || shown.title === id))
        blame(`write ${id} has failed`);
    }
  };
  const readers = new Map();
  const newWrite = (kind, pick, status) => {
    const keys = [[0], [1], KEYS][pick % 3];
    const patched = keys.filter((key) => latestValue(store.get(doc(key))));
    return writes[writes.push({ id: writes.length, kind, keys, patched, status }) - 1];
  };
  const actions = {
    ...network.steps,
    call: (pick) => {
      const write = newWrite(kinds[(pick >> 2) % kinds.length], pick, "pending");
      runs[write.kind](write);
    },
    live: (pick) => {
      const write = newWrite("repeatable", pick, "succeeded");
      commit(write);
      store.update(targetOf(write), saved(put)(write.id), { repeatable: true });
    },
    refresh: (pick) => store.refresh(doc(pick % 2)),
    invalidate: () => store.invalidate("docs"),
    toggle: (pick) => {
      const key = pick % 2;
      const leave = readers.get(key);
      if (readers.delete(key)) leave();
      else
        readers.set(
          key,
          store.subscribe(doc(key), (state) => see(key, state)),
        );
    },
    elapse: (pick) => vi.advanceTimersByTime(pick % 2 ? 1 : 6000),
  };
  const step = async (name, pick) => {
    actions[name](pick);
    await setImmediate();
    for (const key of KEYS) see(key, store.get(doc(key)));
  };
  const answerAll = async () => {
    for (const key of KEYS) if (!readers.has(key)) await step("toggle", key);
    while (network.requests.length) await step("answer", 0);
  };

  try {
    if (startsLoaded) await answerAll();
    for (const [name, pick] of script) {
      const before = loadEvents;
      const isOfCall = !["answer", "lose"].includes(name) || network.isCall(pick);
      await step(name, pick);
      if (kinds === FREE && isOfCall && !["refresh", "toggle", "invalidate"].includes(name))
        expect(loadEvents, "loads that an edit has caused").toBe(before);
    }
    await answerAll();
    for (const key of KEYS) {
      if (store.get(doc(key))._tag === "failure") await step("refresh", key);
      await answerAll();
      const { value, refreshing } = store.get(doc(key));
      const kept = writes.filter(
        ({ status, keys, kind }) =>
          status === "succeeded" && keys.includes(key) && kind !== "rename",
      );
      expect(value.rows).toEqual(expect.arrayContaining(kept.map(({ id }) => ({ id }))));
      expect([refreshing, value.rows.filter(({ isDraft }) => isDraft)]).toEqual([undefined, []]);
    }
    expect(faults).toEqual([]);
    expect(reported.filter((error) => error !== "lost")).toEqual([]);
  } finally {
    cleanup();
    await store.dispose();
  }
};

const settings = fc.record({
  startsLoaded: fc.boolean(),
  queryOptions: fc.constantFrom({}, { staleTime: Infinity }, { idleTtl: 0 }),
});

test.each([
  ["repeatable edits are in every frame, once, and cause no load", FREE],
  ["beside edits that are not repeatable, no write is lost or counted twice", Object.keys(KINDS)],
])(
  "%s",
  (_, kinds) => {
    fakeClock();
    const property = fc.asyncProperty(settings, steps, (...args) => play(kinds, ...args));
    return fc.assert(property, modelSettings(31, 80));
  },
  MODEL_TIMEOUT,
);
