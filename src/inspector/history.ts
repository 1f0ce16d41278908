import type { Cache, Extension } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import type { Generation } from "../core/generation.js";
import type { Run } from "../core/run.js";
import type { RunChange, RunIdentity, RunReason } from "../types/inspector.js";
import { callsIn, type FoundCall } from "./calls.js";
import { Causes } from "./causes.js";
import { argumentsOf } from "./labels.js";
import { queryOf, storedMutationOf, taskOf } from "./owners.js";
import { preview } from "./preview.js";
import { identityOf, watchRuns } from "./runs.js";
import { cachesInUse } from "./stores.js";

const HISTORY_LENGTH = 200;

/** A run, as text and numbers. It keeps nothing of the app's alive. */
export interface RunRecord {
  readonly id: number;
  readonly kind: RunIdentity["kind"];
  readonly reason: RunReason;
  /** By `performance.now`. Unknown for a run that began before the history did. */
  readonly startedAt: number | undefined;
  endedAt?: number;
  status: "running" | Exclude<RunChange["type"], "start" | "close">;
  /** What may be a user's. It goes when they do. */
  words: {
    readonly label?: string | undefined;
    readonly args?: string | undefined;
    /** The tags, the call or the input behind its reason. */
    readonly cause?: string | undefined;
    error?: string;
  };
  /** Whether `OfflineBoundary` runs it, for a stored call. */
  readonly isStoredCall: boolean;
  readonly cache: WeakRef<Cache> | undefined;
  readonly generation: WeakRef<Generation> | undefined;
}

const FORGOTTEN: RunRecord["words"] = { label: "(of a user who has gone)" };

/** A key or a family's name says what the arguments are, but a label may be every member's. */
const wordsFor = (run: Run, label: string | undefined): RunRecord["words"] => {
  const atom = queryOf(run)?.atom;
  return { label, args: atom?.options.label && argumentsOf(atom) };
};

/** The latest runs, and every run whose scope is still open. */
export class History {
  /** By id, oldest first. */
  readonly latest = new Map<number, RunRecord>();
  readonly unclosed = new Map<number, RunRecord>();
  readonly #causes = new Causes();
  readonly #onChange: () => void;
  readonly #stopWatching: () => void;
  /** The caches that will say when their user has gone, as by `store.reset()`. */
  readonly #followed = new Map<WeakRef<Cache>, Extension>();
  readonly #refs = new WeakMap<Cache, WeakRef<Cache>>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#stopWatching = watchRuns((change, identity, run) => this.#hear(change, identity, run));
    // Atoms can be asked what they are running. Hooks cannot be found.
    for (const cache of cachesInUse()) {
      this.#follow(cache);
      for (const entry of cache.kept) {
        const run = isQuery(entry) ? entry.run : undefined;
        if (run?.phase === "running" || run?.phase === "open") this.#add(run, run.reason);
      }
    }
  }

  /** Forgets the runs of each provider that has unmounted or has new services, and follows the rest. */
  followUsers(): void {
    for (const cache of cachesInUse()) this.#follow(cache);
    this.#forget(({ cache, generation }) =>
      cache
        ? cache.deref()?.isEnded !== false
        : !!generation && (generation.deref()?.phase ?? "ended") === "ended",
    );
    for (const ref of this.#followed.keys()) if (!ref.deref()) this.#followed.delete(ref);
  }

  /** The calls of every store's mutations that are pending, waiting or failed. */
  findCalls(): FoundCall[] {
    const sending = [...this.unclosed.values()].filter(
      ({ isStoredCall, status }) => isStoredCall && status === "running",
    );
    return cachesInUse().flatMap((cache) =>
      callsIn(cache, (name) =>
        sending.some(
          ({ words, generation }) => words.label === name && generation?.deref() === cache.env,
        ),
      ),
    );
  }

  stop(): void {
    this.#stopWatching();
    for (const [ref, extension] of this.#followed) {
      const extensions = ref.deref()?.extensions;
      extensions?.splice(extensions.indexOf(extension), 1);
    }
  }

  #hear(change: RunChange, { id, kind, label }: RunIdentity, run: Run): void {
    if (change.type === "start") this.#add(run, change.reason, performance.now());
    else if (change.type === "close") this.unclosed.delete(id);
    else {
      const record = this.unclosed.get(id) ?? this.#add(run, run.reason);
      record.status = change.type;
      record.endedAt = performance.now();
      if (kind === "hook" && run.reason === "call") this.#causes.hearCallEnd(label);
      if ("error" in change && record.words !== FORGOTTEN)
        record.words.error = preview(change.error);
    }
    this.#onChange();
  }

  #add(run: Run, reason: RunReason, startedAt?: number): RunRecord {
    const { id, kind, label } = identityOf(run);
    const query = queryOf(run);
    const cache = query?.cache;
    const isStoredCall = !!storedMutationOf(run);
    const generation = isStoredCall ? (run.owner.env as Generation) : taskOf(run)?.env;
    const record: RunRecord = {
      id,
      kind,
      reason,
      startedAt,
      status: run.phase === "open" ? "success" : "running",
      words: { ...wordsFor(run, label), cause: query && this.#causes.take(query, reason) },
      isStoredCall,
      cache: cache && this.#follow(cache),
      generation: generation && new WeakRef(generation),
    };
    this.unclosed.set(id, record);
    const [oldest = id] = this.latest.set(id, record).keys();
    if (this.latest.size > HISTORY_LENGTH) this.latest.delete(oldest);
    return record;
  }

  #follow(cache: Cache): WeakRef<Cache> {
    const ref = this.#refs.get(cache) ?? new WeakRef(cache);
    if (!this.#followed.has(ref)) {
      const extension = this.#extensionFor(ref);
      this.#refs.set(cache, ref);
      this.#followed.set(ref, extension);
      cache.extensions.push(extension);
    }
    return ref;
  }

  #extensionFor(ref: WeakRef<Cache>): Extension {
    return {
      ...this.#causes.extensionFor(ref),
      onEnd: () => {
        this.#forget((record) => record.cache === ref);
        this.#onChange();
      },
    };
  }

  /** A scope that outlives its user is worth seeing, so such a run stays open without its words. */
  #forget(isGone: (record: RunRecord) => boolean): void {
    for (const record of this.latest.values()) if (isGone(record)) this.latest.delete(record.id);
    for (const record of this.unclosed.values()) if (isGone(record)) record.words = FORGOTTEN;
  }
}
