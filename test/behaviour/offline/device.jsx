// One device for each test: an IndexedDB, Web Locks and channels, shared by tabs that are roots.
import { setImmediate } from "node:timers/promises";
import { IDBFactory, IDBKeyRange, IDBObjectStore } from "fake-indexeddb";
import { clear, createStore, entries, setMany } from "idb-keyval";
import { vi } from "vitest";
import {
  EffectRuntimeProvider,
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
  useMutationCalls,
} from "#hooks";
import { OfflineBoundary, useOfflineStatus } from "#offline-entry";
import { Fx } from "#programs";
import { useLayoutEffect } from "#ui";
import { Boundary, flush, mount } from "../../support/harness.jsx";
import { fakeClock } from "../atoms/helpers.jsx";

export const NETWORK_ERROR = { _tag: "NetworkError" };
export const statusError = (status) => ({ _tag: "StatusError", status });

/** Longer than any wait between attempts. */
export const BACKOFF = 33_000;

let steps = 0;

/** Runs until storage, locks and channels have nothing left to do. */
export const settle = async () => {
  for (let before; before !== steps; ) {
    before = steps;
    await flush();
  }
};

/** Moves the clock on, and lets what that started run. */
export const pass = async (ms) => {
  vi.advanceTimersByTime(ms);
  await settle();
};

const createLocks = () => {
  const lastHolders = new Map();
  return {
    request: (name, { signal }, work) => {
      const held = (lastHolders.get(name) ?? Promise.resolve()).then(async () => {
        steps++;
        await setImmediate();
        signal.throwIfAborted();
        return work();
      });
      lastHolders.set(
        name,
        held.catch(() => {}),
      );
      return held;
    },
  };
};

const createChannels = (device) => {
  const open = new Set();
  return class {
    constructor(name) {
      this.name = name;
      open.add(this);
    }
    postMessage(message) {
      if (!open.has(this)) throw new DOMException("The channel is closed.", "InvalidStateError");
      const data = structuredClone(message);
      for (const other of open) {
        if (other === this || other.name !== this.name || device.losesNews) continue;
        const deliver = () => {
          steps++;
          if (open.has(other)) other.onmessage?.({ data: structuredClone(data) });
        };
        if (device.heldNews) device.heldNews.push(deliver);
        else setImmediate().then(deliver);
      }
    }
    close() {
      open.delete(this);
    }
  };
};

/** Its connection closes after each use, as an open one would block the deletion of its database. */
const storeOf = (name) => (mode, use) =>
  createStore(name, "records")(mode, (store) => {
    const result = use(store);
    store.transaction.db.close();
    return result;
  });

const READS = ["get", "getAll", "getAllKeys", "count", "openCursor", "openKeyCursor"];
let watched;

for (const method of [...READS, "put", "add", "delete"]) {
  const original = IDBObjectStore.prototype[method];
  IDBObjectStore.prototype[method] = function (...args) {
    const device = watched;
    steps++;
    if (["put", "add"].includes(method) && device.refuses?.(...args))
      throw new DOMException("The quota is used up.", "QuotaExceededError");
    if (method === "delete") device.onDelete?.(this);
    const request = original.apply(this, args);
    request.addEventListener("success", () => {
      steps++;
      device.touched += (method.startsWith("getAll") && request.result.length) || 1;
    });
    return request;
  };
}

/**
 * `onDelete(store)` hears of each deletion. `refuses(record)` makes storage full for that record. `losesNews` drops what tabs tell each
 * other, and an array in `heldNews` collects its deliveries. `touched` counts the requests to
 * storage, and the records that they gave.
 */
export const createDevice = () => {
  const device = { touched: 0, refuses: undefined, losesNews: false, heldNews: undefined };
  watched = device;
  fakeClock();
  vi.stubGlobal("indexedDB", new IDBFactory());
  vi.stubGlobal("IDBKeyRange", IDBKeyRange);
  vi.stubGlobal("BroadcastChannel", createChannels(device));
  vi.stubGlobal("navigator", { onLine: true, userAgent: "", locks: createLocks() });

  const records = storeOf("effect-micro-hooks:app");
  const values = storeOf("effect-micro-hooks-values:app");
  /** Puts records in the calls' database, where release 0.2.0 kept its values too. */
  device.seed = (pairs) => setMany(pairs, records);
  device.seedValues = (pairs) => setMany(pairs, values);
  /** The stored records of one kind, such as "call" or "value", each with its key. Calls come in order. */
  device.stored = async (kind) =>
    (await device.dump())
      .flat()
      .filter(([key]) => key[0] === kind)
      .sort(([, one], [, other]) => one?.place - other?.place || 0);
  /** Deletes every record, as a browser does when it clears a site's data. */
  device.clear = () => Promise.all([records, values].map((store) => clear(store)));
  /** All the records of the calls' database, and all of the values'. */
  device.dump = () => Promise.all([records, values].map((store) => entries(store)));
  /** Gives a function that puts storage back as it is now. */
  device.snapshot = async () => {
    const [calls, saved] = await device.dump();
    return () =>
      device.clear().then(() => Promise.all([device.seed(calls), device.seedValues(saved)]));
  };
  device.storedArgs = async () => (await device.stored("call")).map(([, call]) => call.args);
  return device;
};

/** Tells the tabs that the network is back. */
export const reconnect = () => {
  window.dispatchEvent(new Event("online"));
  return settle();
};

/**
 * A server with a list of rows for each user, and an app on it. `answer(id)` may give an error to
 * fail a write with, or a promise of one. `arrived` has each write that got through.
 */
export const createApp = ({ queryOptions, mutationOptions } = {}) => {
  const app = { cookie: "ann", isOffline: false, data: {}, attempts: [], arrived: [], loads: 0 };
  app.rowsOf = (user) => (app.data[user] ??= []);

  const load = () =>
    Fx.suspend(() => {
      app.loads++;
      const error = app.isOffline ? NETWORK_ERROR : app.loadError;
      return error ? Fx.fail(error) : Fx.succeed([...app.rowsOf(app.cookie)]);
    });
  app.defineRows = (loadRows, options) => (app.rows = query("rows", loadRows, options));
  app.defineRows(load, { tags: ["rows"], ...queryOptions });

  const send = async (id, signal) => {
    const user = app.cookie;
    app.attempts.push(id);
    const error = app.isOffline ? NETWORK_ERROR : await app.answer?.(id, signal);
    if (error || signal.aborted) return Fx.fail(error);
    app.arrived.push(id);
    if (!app.rowsOf(user).includes(id)) app.rowsOf(user).push(id);
    return app.losesReply?.(id) ? Fx.fail(NETWORK_ERROR) : Fx.succeed(`saved ${id}`);
  };
  app.send = (id) =>
    Fx.flatMap(
      Fx.promise((signal) => send(id, signal)),
      (result) => result,
    );
  app.add = mutation("add", app.send, {
    optimistic: (update, id) =>
      update(app.rows, (rows) => (rows.includes(id) ? rows : [...rows, id])),
    invalidates: ["rows"],
    ...mutationOptions,
  });

  /** Makes writes hang. Each function of the result ends one, with an error or without. */
  app.hold = () => {
    const held = [];
    app.answer = () =>
      new Promise((resolve) => {
        held.push((error) => {
          resolve(error);
          return settle();
        });
      });
    return held;
  };
  return app;
};

/**
 * Opens the app in a tab. `read` is the atom that it shows, `boundary` and `provider` hold more
 * props for those, and `children` go beside the reader. With `hasStatus` it uses `useOfflineStatus`.
 */
export const mountTab = (app, initial) => {
  const tab = { reported: [], caught: [], otherUsers: [], shown: [], states: [], statuses: [] };
  const now = { user: app.cookie, read: app.rows(), ...initial };

  const Reader = ({ read }) => {
    const state = useAtomValue(read);
    const store = useAtomStore();
    const [writing, add, cancel] = useAtomMutation(app.add, now.hookOptions);
    const calls = useMutationCalls(app.add);
    useLayoutEffect(() => {
      Object.assign(tab, { state, store, writing, add, cancel, calls });
      tab.rows = state ? latestValue(state) : undefined;
      tab.shown.push(tab.rows);
      tab.states.push(state);
    });
    return null;
  };
  const Status = () => {
    const status = useOfflineStatus();
    useLayoutEffect(() => void tab.statuses.push((tab.status = status)));
    return null;
  };
  const tree = () => (
    <EffectRuntimeProvider
      user={now.user}
      onError={(error) => tab.reported.push(error)}
      onOtherUser={(user) => tab.otherUsers.push(user)}
      {...now.provider}
    >
      <OfflineBoundary name="app" version={1} mutations={[app.add]} {...now.boundary}>
        <Boundary onCatch={(error) => tab.caught.push(error)}>
          <Reader read={now.read} />
        </Boundary>
        {now.hasStatus && <Status />}
        {now.children}
      </OfflineBoundary>
    </EffectRuntimeProvider>
  );
  const { container, rerender, unmount } = mount(tree());

  return Object.assign(tab, {
    container,
    /** The listed calls, as in "a pending". */
    listed: () => tab.calls.map(({ args, state }) => `${args[0]} ${state._tag}`),
    write: (...ids) => {
      for (const id of ids) tab.add(id);
      return settle();
    },
    change: (changes) => {
      Object.assign(now, changes);
      rerender(tree());
      return settle();
    },
    close: () => {
      unmount();
      return settle();
    },
    /** Opens the app again on what storage holds now, with no chance for this tab to add to it. */
    crash: async (changes) => {
      const restore = await watched.snapshot();
      await tab.close();
      await restore();
      return openTab(app, { ...now, ...changes });
    },
    reload: async (changes) => {
      await tab.close();
      return openTab(app, { ...now, ...changes });
    },
  });
};

export const openTab = async (app, initial) => {
  const tab = mountTab(app, initial);
  await settle();
  return tab;
};
