// The base of the store. An atom is a stateless `Definition`, and a `Cache` makes the atom's
// `Entry` on first use. The three share a file, as their types name each other.
import { inDevelopment } from "../core/development.js";
import type { Generation, GenerationPhase } from "../core/generation.js";
import { later } from "../core/later.js";
import type { Reason } from "../core/run.js";
import type { Defect } from "../core/runtime.js";
import type { Atom, AtomOptions, EffectAtomOptions } from "../types/atoms.js";
import { batch, enqueue } from "./batch.js";
import { WeakValues } from "./weak-values.js";

export interface Family {
  (...args: never): Atom<unknown>;
  /** Has a cache keep each member that has a value there, so that all can be found. */
  gather?(cache: Cache): void;
}

/** What an atom is inside. The public types show none of it. */
export interface Definition {
  readonly kind: "plain" | "derived" | "effect";
  readonly options: Omit<EffectAtomOptions<unknown> & AtomOptions<unknown>, "key" | "tags">;
  /** What it is known by in payloads and offline storage. */
  readonly key?: unknown;
  readonly tags?: readonly string[] | undefined;
  /** The family that made it, and the arguments that it was made for. */
  family?: Family | undefined;
  familyArgs?: readonly unknown[];
  /** A wrapper adds this, to hear the events of the atom's entries. */
  hear?(event: EntryEvent, entry: Entry): void;
  /** A wrapper is a copy of a definition, so the entry's atom must be `this`. */
  createEntry(cache: Cache): Entry;
}

/** As a function declaration, minifiers drop it along with its calls. */
export function asAtom<Public extends Atom<unknown>, Given extends Definition = Definition>(
  definition: Given,
): Public {
  return definition as Given & Public;
}

/**
 * What a feature can hear of an entry. An entry of any kind announces these:
 * - `read`: the entry is being read while inactive, so a feature may now give it a value.
 * - `render`: a component that has yet to mount has read the entry.
 * - `join`: the entry has a new reader. It fires for later readers too, unless they join quietly.
 * - `release`: the entry is inactive. It may fire again, and without an earlier `join`.
 * - `keep`, `drop`: the entry has entered or left `cache.kept`.
 *
 * A plain atom's entry and a `QueryEntry` also announce:
 * - `accept`: the entry has taken a whole new value, and has yet to show it.
 *
 * Only a `QueryEntry` announces these:
 * - `load`: the entry has been asked for a new value.
 * - `extend`: the entry has added a loaded part to its value, as a list does with its next page.
 * - `update`: `store.update` has edited the entry's value.
 * - `show`: the entry is about to publish its state, for any cause.
 * - `settle`: the run has given an outcome. A stream's run gives one for each value.
 */
export type EntryEvent =
  | "read"
  | "render"
  | "join"
  | "release"
  | "keep"
  | "drop"
  | "accept"
  | "load"
  | "extend"
  | "update"
  | "show"
  | "settle";

/** Where a value comes from. What is left out is as for a value that has just been loaded. */
export interface Origin {
  /** The moment at which the value reached this page. It is 0 for a value that was here before. */
  readonly arrivedAt?: number | undefined;
  /** When the value was new, by the cache's `now`. */
  readonly loadedAt?: number | undefined;
  /** Why the value is known to be out of date, whatever its age. */
  readonly invalidatedBy?: Reason | undefined;
}

/** A feature that serves all of a cache's entries, and stacks with others. */
export interface Extension {
  /** `origin` comes with `accept` and `extend`. */
  hear?(event: EntryEvent, entry: Entry, origin?: Origin): void;
  /** The cache has ended or been disposed, so nothing may be left waiting. */
  onEnd?(): void;
}

/** An entry's place in the graph. It has none until it has inputs or is one. */
export interface GraphLinks {
  /** Brings the entry up to date with its inputs. It gives a defect for a cycle. */
  makeCurrent(): Defect | undefined;
  /** Makes the entry and its inputs active, and gives those that have a first reader now. */
  activate(): Iterable<Entry>;
  onPublish(): void;
  hear(event: EntryEvent): void;
  /** Makes it compute again: now if it is active, and otherwise when it is next read. */
  outdate(): void;
  /** Stops checking its inputs, until it next computes. */
  retireInputs(): void;
  /** Its inputs, and theirs. */
  upstream(): Entry[];
  /** For an effect atom: whether its cached value was made from other inputs than it has now. */
  readonly hasOtherInputs?: boolean;
  /**
   * For an effect atom that is given a value without a run: follows the inputs that it can find,
   * and says whether there may be others.
   */
  followWithoutRun?(mayRead?: boolean): boolean;
}

/** What `useAtomValue` hands to the UI library for one entry. */
export interface Reading {
  readonly listen: (onChange: () => void) => () => void;
  readonly getLive: () => unknown;
  /**
   * A component has hydrated, and has yet to subscribe. It has the server's value, so its joining
   * loads nothing.
   */
  isHydrating?: boolean;
}

/**
 * An atom's value in one cache, and who listens to it.
 *
 * An entry is active while something listens to it or to a dependent. A reader is such a listener or
 * dependent, unless it only holds the entry, as `useAtomMount` does.
 */
export abstract class Entry<A = unknown> {
  /** What readers see. Only `publish` writes it. */
  value!: A | Defect;
  isActive = false;
  readerCount = 0;
  readonly listeners = new Set<() => void>();
  node: GraphLinks | undefined;
  reading: Reading | undefined;
  /** For each selector of a component that reads it: the last value that it was given, and its result. */
  selections: WeakMap<object, [value: unknown, selected: unknown]> | undefined;
  #isKeptAlive = false;

  constructor(
    readonly atom: Definition,
    readonly cache: Cache,
  ) {}

  read(): A | Defect {
    const cycle = this.node?.makeCurrent();
    if (!this.isActive) this.announce("read");
    return cycle ?? this.value;
  }

  publish(value: A | Defect): void {
    this.value = value;
    batch(() => (this.node ? this.node.onPublish() : enqueue(this)));
  }

  /** For `batch` alone. A listener may be called when nothing has changed. */
  notify(): void {
    this.node?.makeCurrent();
    for (const listener of this.listeners) listener();
  }

  announce(event: EntryEvent, origin?: Origin): void {
    for (const extension of this.cache.extensions) extension.hear?.(event, this, origin);
    this.atom.hear?.(event, this);
    this.node?.hear(event);
  }

  /** Adds a reader. Joining may change the value without calling `listener`, so read it afterwards. */
  listen(listener: () => void, isQuiet?: boolean): () => void {
    batch(() => this.addReader(isQuiet));
    this.listeners.add(listener);
    return () => {
      if (this.listeners.delete(listener)) this.removeReader();
    };
  }

  /** Counts one more reader. A quiet reader does not refresh an entry that already has readers. */
  addReader(isQuiet?: boolean): void {
    this.read();
    if (this.isActive && this.readerCount) {
      if (!isQuiet) this.onJoin(false);
    } else {
      const joined = this.node?.activate() ?? [this];
      this.isActive = true;
      for (const entry of joined) entry.onJoin(true);
    }
    this.countReader();
  }

  /** For `addReader`, and for the graph, which makes a dependent's inputs active all at once. */
  countReader(): void {
    this.readerCount++;
  }

  removeReader(): void {
    this.readerCount--;
    this.releaseIfUnused();
  }

  /** Waits a microtask, so that a reader that replaces another in one commit interrupts nothing. */
  releaseIfUnused(): void {
    if (!this.isUsed) later(() => this.isUsed || this.release());
  }

  /** Makes the entry inactive until a new reader joins, even if it still has listeners. */
  release(): void {
    this.isActive = this.#isKeptAlive = false;
    this.announce("release");
  }

  /** Releases the entry if only `keepAlive` holds it. */
  unpin(): void {
    this.#isKeptAlive = false;
    this.releaseIfUnused();
  }

  /** Puts it in its cache's `kept`, or takes it out. */
  setKept(isKept: boolean): void {
    const { kept } = this.cache;
    if (isKept === kept.has(this)) return;
    if (isKept) kept.add(this);
    else kept.delete(this);
    this.announce(isKept ? "keep" : "drop");
  }

  protected get isUsed(): boolean {
    return !!(this.readerCount || this.listeners.size) || this.#isKeptAlive;
  }

  protected onJoin(_isFirst: boolean): void {
    this.#isKeptAlive = !!this.atom.options.keepAlive && !this.cache.isEnded;
    this.setKept(true);
    this.announce("join");
  }
}

/** A provider, or a store from `createStore`. It outlasts its caches. */
export interface Owner {
  /**
   * The app has invalidated something, or written to an effect atom. Any payload may predate that
   * change, so its values are loaded again.
   */
  hasChanged?: true;
  /** Hears of each new cache. */
  onCache?(cache: Cache): void;
}

/** Every cache in a browser, so that an inspector which comes late finds them. */
export const caches = /* @__PURE__ */ new WeakValues<Cache>();

/** The entries of one store, for one generation. */
export class Cache {
  /** The entries that are active, and those whose value must outlive their readers. */
  readonly kept = new Set<Entry>();
  readonly extensions: Extension[] = [];
  /** The generation has ended, so the cache keeps no entry that has no reader. */
  isEnded = false;
  /** `store.reset()` has put another cache in its place. */
  isReplaced?: true;
  /** A component has mounted on it, or something has subscribed. Neither happens on a server. */
  hasMounted = false;
  /** What a server renders from, and hydration must match. See `server/snapshots.ts`. */
  snapshot?: Cache;
  /** The same for Suspense readers, with the values that the server loaded as it streamed. */
  streamedSnapshot?: Cache;
  /** It is such a snapshot, in which nothing runs. */
  isSnapshot?: true;
  /** Gives what an entry's next run waits for, in place of `closed`: the end of its last run. */
  beforeLoad?: (entry: Entry, closed: Promise<unknown>) => Promise<unknown> | undefined;
  readonly #entries = new WeakMap<object, Entry>();

  constructor(
    public env: Generation,
    readonly owner: Owner = {},
  ) {
    if (globalThis.window?.FinalizationRegistry) caches.set({}, this);
    owner.onCache?.(this);
  }

  /**
   * Whether the cache lasts, as it does in a page. A cache that serves a request sets no timer, and
   * its values stay fresh.
   */
  get isLongLived(): boolean {
    return this.hasMounted || !!globalThis.window?.addEventListener;
  }

  /** The time that ages are measured by. Next.js forbids a prerender to read `Date`. */
  get now(): number {
    return this.isLongLived ? Date.now() : performance.timeOrigin + performance.now();
  }

  entryOf<A>(atom: Atom<A> | Definition): Entry<A> {
    let entry = this.#entries.get(atom);
    if (!entry) {
      inDevelopment(() => {
        if ((atom as Definition | undefined)?.createEntry) return;
        throw new Error(
          `effect-micro-hooks: expected an atom and got ${typeof atom}. Make one with atom or effectAtom, and call a family or a query to get its member.`,
        );
      });
      this.#entries.set(atom, (entry = (atom as Definition).createEntry(this)));
    }
    return entry as Entry<A>;
  }

  /**
   * Follows the generation's phase. `<Activity>` ends a generation, and may then mount it again.
   */
  enter(phase: GenerationPhase): void {
    this.isEnded = phase === "ended";
    if (phase === "mounted") this.hasMounted = true;
    if (this.isEnded) this.letGo();
  }

  /**
   * Releases the entries that only `keepAlive` holds, and has each extension drop its pending work.
   */
  letGo(): void {
    batch(() => {
      for (const entry of this.kept) entry.unpin();
      for (const extension of this.extensions) extension.onEnd?.();
    });
  }
}

/** An empty cache in which nothing runs, for a render that must match a server's. */
export const createSnapshot = ({ env }: Cache): Cache => {
  const snapshot = new Cache(env);
  snapshot.isSnapshot = true;
  return snapshot;
};

/** What hooks and handles hold, as `store.reset()` puts a new cache in place of the old. */
export interface StoreState {
  cache: Cache;
  /** For a store from `createStore`, which has other providers and caches to reset. */
  readonly resetAll?: () => void;
}
