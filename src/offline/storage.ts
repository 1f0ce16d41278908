// What one boundary shares with other tabs: its databases and its channel. Also what it says when they fail.
import type { Report } from "../core/runtime.js";
import { type Database, hasIndexedDb, openDatabase, type Work } from "./database.js";
import type { News } from "./format.js";

export interface Storage {
  /** Names the channel and the locks. */
  readonly name: string;
  /** Calls have a database of their own, so that they never wait behind a large value. */
  readonly callsDatabase: Database;
  readonly valuesDatabase: Database;
  readonly report: Report;
  /** Reports a problem with storage, once for each `topic`. */
  readonly complain: (message: string, cause?: unknown, topic?: string) => void;
  /** Reports that storage has failed: once in all, or else for one mutation's call. */
  readonly complainOfFailure: (cause?: unknown, mutationName?: string | false) => undefined;
  /** A transaction that gives `undefined` if it fails, which is reported. Its default is the calls'. */
  readonly tryTo: <Results extends unknown[]>(
    work: Work,
    mode?: IDBTransactionMode,
    database?: Database,
  ) => Promise<Results | undefined>;
  /** Reads records of the calls' database, in one such transaction. */
  readonly get: <Results extends unknown[]>(...keys: IDBValidKey[]) => Promise<Results | undefined>;
  /** Starts the news. Until then `post` says nothing. */
  readonly listen: (hear: (news: News) => unknown) => void;
  readonly post: (...news: News) => void;
  readonly close: () => void;
}

export const openStorage = (boundaryName: string, report: Report, onLost: () => void): Storage => {
  const name = `effect-micro-hooks:${boundaryName}`;
  const callsDatabase = openDatabase(name, onLost);
  const valuesDatabase = openDatabase(`effect-micro-hooks-values:${boundaryName}`);
  const topics = new Set<string>();
  let hasFailed = false;
  let channel: BroadcastChannel | undefined;

  const complainOfFailure: Storage["complainOfFailure"] = (cause, mutationName) => {
    if (hasFailed && !(mutationName && hasIndexedDb())) return;
    hasFailed = true;
    const subject = mutationName ? `a call of "${mutationName}"` : "data";
    const problem = hasIndexedDb()
      ? "IndexedDB is blocked or full"
      : "OfflineBoundary needs IndexedDB";
    const error = new Error(`${problem}, so ${subject} is kept only in memory.`, { cause });
    error.name = "OfflineStorageError";
    report(error);
  };
  const tryTo: Storage["tryTo"] = (work, mode, database = callsDatabase) =>
    database.transact<never>(work, mode).catch(complainOfFailure);

  return {
    name,
    callsDatabase,
    valuesDatabase,
    report,
    complainOfFailure,
    tryTo,
    complain: (message, cause, topic = message) => {
      if (!topics.has(topic)) report(new Error(message, { cause }));
      topics.add(topic);
    },
    get: (...keys) => tryTo((store) => keys.map((key) => store.get(key)), "readonly"),
    listen: (hear) => {
      if (!hasIndexedDb()) return;
      channel = new BroadcastChannel(name);
      channel.onmessage = ({ data }) => hear(data);
    },
    post: (...news) => channel?.postMessage(news),
    close: () => {
      channel = void channel?.close();
      callsDatabase.release();
      valuesDatabase.release();
    },
  };
};
