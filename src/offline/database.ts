import { createStore, promisifyRequest as resultOf } from "idb-keyval";
import { expireAfter } from "../cache/time.js";
import type { Report } from "../core/runtime.js";

/** IndexedDB can leave a request to open unanswered. Loads and writes wait only this long for it. */
const OPEN_WITHIN_MS = 5000;

export const STORAGE_FAILED = "IndexedDB is blocked or full, so data is kept only in memory.";

/** One boundary's IndexedDB database. Its transactions take effect in the order of their calls. */
export interface Database {
  /** Also names the boundary's channel and locks. */
  readonly name: string;
  readonly report: Report;
  /** The messages that `complain` has reported. */
  readonly complaints: Set<string>;
  /** Reports a problem with storage, once for each `message`. */
  readonly complain: (message: string, cause: unknown, subject?: string) => void;
  /**
   * Gives what `work` gives, in a list, once its transaction has committed. If storage is blocked or
   * full, it gives `undefined`. `work` may await only the store's own requests.
   */
  readonly transact: <A>(
    work: (store: IDBObjectStore) => A | Promise<A>,
    mode?: IDBTransactionMode,
  ) => Promise<[A] | undefined>;
}

export const openDatabase = (name: string, report: Report): Database => {
  const complaints = new Set<string>();
  const complain = (message: string, cause: unknown, subject = ""): void => {
    const error = new Error(subject + message, { cause });
    if (message === STORAGE_FAILED) error.name = "OfflineStorageError";
    if (!complaints.has(message)) report(error);
    complaints.add(message);
  };

  let use = createStore(name, "records");
  let opening: Promise<unknown> | undefined = new Promise((resolve, reject) => {
    expireAfter(OPEN_WITHIN_MS, reject);
    // A connection that comes too late for this promise still serves later transactions.
    use("readonly", () => resolve((opening = undefined))).catch(reject);
  });

  const transact: Database["transact"] = async (work, mode = "readwrite") => {
    try {
      await opening;
      return await use(mode, async (store) => {
        const { transaction } = store;
        // An open connection would block whoever deletes the database.
        transaction.db.onversionchange = () => {
          transaction.db.close();
          use = createStore(name, "records");
        };
        const result = await work(store);
        // Left to itself it would commit a moment later, and not at all if the page went by then.
        transaction.commit();
        await resultOf(transaction);
        return [result] as [typeof result];
      });
    } catch (cause) {
      complain(STORAGE_FAILED, cause);
    }
  };
  return { name, report, complaints, complain, transact };
};
