import { createStore, promisifyRequest, type UseStore } from "idb-keyval";
import type { Report } from "../core/runtime.js";

/** IndexedDB can leave a request to open unanswered. Loads and writes wait only this long for it. */
const OPEN_WITHIN_MS = 5000;

const FAILED = "IndexedDB is blocked or full, so offline data lasts only until this page closes.";

export const offlineError = (message: string, cause?: unknown): Error =>
  new Error(`effect-micro-hooks: ${message}`, { cause });

/** One boundary's IndexedDB database. Its transactions take effect in the order of their calls. */
export class Database {
  /** Also names the boundary's channel and locks. */
  readonly name: string;
  #connection: Promise<UseStore> | undefined;
  #hasReported = false;

  constructor(
    name: string,
    readonly report: Report,
  ) {
    this.name = `effect-micro-hooks:${name}`;
  }

  /**
   * Gives what `work` gives, once its transaction has committed. If storage is blocked or full, it
   * gives `undefined`, and nothing has changed. `work` may await only the store's own requests.
   */
  async transact<A>(
    mode: IDBTransactionMode,
    work: (store: IDBObjectStore) => A | Promise<A>,
  ): Promise<Awaited<A> | undefined> {
    try {
      const use = await (this.#connection ??= this.#connect());
      return await use(mode, async (store) => {
        const [, result] = await Promise.all([
          promisifyRequest(store.transaction),
          (async () => work(store))().catch((error) => {
            store.transaction.abort();
            throw error;
          }),
        ]);
        return result;
      });
    } catch (cause) {
      if (!this.#hasReported)
        this.report(Object.assign(offlineError(FAILED, cause), { name: "OfflineStorageError" }));
      this.#hasReported = true;
    }
  }

  /** Has the next failure reported, as storage has worked since the last one. */
  noteRecovery(): void {
    this.#hasReported = false;
  }

  #connect(): Promise<UseStore> {
    return new Promise((resolve, reject) => {
      const use = createStore(this.name, "records");
      const timer = setTimeout(reject, OPEN_WITHIN_MS);
      use("readonly", ({ transaction: { db } }) => {
        // An open connection would block whoever deletes or upgrades the database.
        db.onversionchange = () => {
          db.close();
          this.#connection = undefined;
        };
        // A connection that comes too late for this promise still serves later transactions.
        this.#connection = Promise.resolve(use);
        resolve(use);
      })
        .catch(reject)
        .then(() => clearTimeout(timer));
    });
  }
}
