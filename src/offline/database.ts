import { createStore, promisifyRequest, type UseStore } from "idb-keyval";
import { expireAfter } from "../cache/time.js";
import { PATIENCE_MS } from "./patience.js";

/**
 * Makes a transaction's requests, and gives those whose results are wanted. Work that awaits a request
 * holds up every tab if its own tab is suspended meanwhile, so most work awaits nothing.
 */
export type Work = (store: IDBObjectStore) => Requests | Promise<Requests>;
type Requests = IDBRequest[] | void;

/** One IndexedDB database. Its transactions take effect in the order of their calls. */
export interface Database {
  /** Gives the results of the work's requests, once they have committed. It rejects if they fail. */
  readonly transact: <Results extends unknown[]>(
    work: Work,
    mode?: IDBTransactionMode,
  ) => Promise<Results>;
  /** Deletes it whole, which alone gives Firefox its room back at once. A frozen tab may put that off. */
  readonly destroy: () => Promise<unknown>;
  /** From now on, the connection closes whenever no transaction needs it. */
  readonly release: () => void;
}

/** Clearing a site's data can close a connection, and also the one that is opened in its place. */
const MOST_TRIES = 3;

/** React Native has none. Nothing is shared there, so locks and news are not missed. */
export const hasIndexedDb = (): boolean => !!globalThis.indexedDB;

export const isQuotaError = (error: unknown): boolean =>
  (error as Error | undefined)?.name === "QuotaExceededError";

const perform = async (work: Work, store: IDBObjectStore): Promise<unknown[]> => {
  const { transaction } = store;
  const requests = (await work(store)) ?? [];
  // Left to itself it would commit a moment later, and not at all if the page went by then.
  transaction.commit();
  const committed = promisifyRequest(transaction);
  // Only by its `abort` event is a transaction that has failed sure to know why.
  transaction.onerror = null;
  // Chromium may finish reading a large record only after its transaction has completed.
  const [, ...results] = await Promise.all([committed, ...requests.map(promisifyRequest)]);
  return results;
};

/** `onLost` hears that the browser has closed the connection, as it does to clear a site's data. */
export const openDatabase = (name: string, onLost?: () => void): Database => {
  let use: UseStore | undefined;
  /** There is more than one if `use` was replaced while it was still opening. */
  const connections = new Set<IDBDatabase>();
  let unfinished = 0;
  let isReleased = false;

  const connect = (): UseStore => (use ??= createStore(name, "records"));
  const disconnect = (): void => {
    for (const connection of connections) connection.close();
    connections.clear();
    use = undefined;
  };
  /** A handler that was made inside `attempt` would keep the last work, and all its values, in memory. */
  const lose = (): void => {
    disconnect();
    onLost?.();
  };
  const closeIfUnneeded = (): void => {
    if (isReleased && !unfinished) disconnect();
  };

  /** It rejects if the transaction has been silent for `patienceMs`. */
  const attempt = (work: Work, mode: IDBTransactionMode, patienceMs: number): Promise<unknown[]> =>
    new Promise((resolve, reject) =>
      connect()(mode, (store) => {
        const { db } = store.transaction;
        connections.add(db);
        // An open connection would block whoever deletes the database.
        db.onclose = db.onversionchange = lose;
        // A transaction may never end if the browser closes its connection.
        db.addEventListener("close", reject);
        const cancel = expireAfter(patienceMs, reject);
        return perform(work, store).finally(() => {
          db.removeEventListener("close", reject);
          cancel?.();
        });
      }).then(resolve, reject),
    );

  return {
    transact: async <Results>(work: Work, mode: IDBTransactionMode = "readwrite") => {
      if (!hasIndexedDb()) return Promise.reject();
      unfinished++;
      try {
        for (let tries = 1; ; tries++) {
          const used = connect();
          // A read is safe to make twice, and a large write may rightly take long.
          const patienceMs = tries === 1 && mode === "readonly" ? PATIENCE_MS : Infinity;
          try {
            return (await attempt(work, mode, patienceMs)) as Results;
          } catch (error) {
            if (isQuotaError(error) || tries === MOST_TRIES) throw error;
            // A connection can die with no event. Another transaction may have replaced it already.
            if (use === used) disconnect();
          }
        }
      } finally {
        unfinished--;
        closeIfUnneeded();
      }
    },
    destroy: () =>
      new Promise((resolve) => {
        const request = indexedDB.deleteDatabase(name);
        request.onsuccess = request.onerror = request.onblocked = resolve;
      }),
    release: () => {
      isReleased = true;
      closeIfUnneeded();
    },
  };
};
