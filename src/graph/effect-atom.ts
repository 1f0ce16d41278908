// An effect atom is an entry of the cache that also has inputs.
import type { Effect } from "effect/Effect";
import { batch } from "../cache/batch.js";
import { asAtom, type Cache, type Entry, type EntryEvent } from "../cache/cache.js";
import { type QueryDefinition, QueryEntry } from "../cache/query-entry.js";
import type { FromAsync, Outcome, Runtime } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { type AsyncState, succeeded } from "../core/state.js";
import type { Atom, EffectAtom, EffectAtomOptions, Get } from "../types/atoms.js";
import type { ErrorOf, ValueOf } from "../types/program.js";
import { awaitResult } from "./await-result.js";
import { ComputedNode } from "./computation.js";
import { type Edge, isCheck } from "./node.js";

export interface ResultGet extends Get {
  result<A, E>(atom: Atom<AsyncState<A, E>>): Effect<A, E>;
}

/** How one kind of effect atom loads. */
export interface Loader {
  readonly runtime: Runtime;
  readonly fromAsync: FromAsync;
  readonly build: (get: ResultGet, cursor?: unknown) => unknown;
  /** Whether the app's function may use its `get`. */
  readonly mayRead: () => boolean;
  readonly Entry: new (atom: QueryDefinition, cache: Cache) => QueryEntry;
  /** What `get.setSelf` does, where that is not to take the value. */
  readonly setSelf?: (entry: QueryEntry, value: unknown) => void;
}

/** The start of a function that has at most one plain parameter, and so neither a rest nor a default. */
const PLAIN_HEAD = /^((function\s*[\w$]*\s*)?\([\w$ ]*\)|[\w$]+)\s*(=>|\{)/;

/** Whether a function may see an argument past its first `count`. `length` misses a rest parameter. */
export const takesMoreThan = (count: number, given: unknown): boolean =>
  typeof given === "function" &&
  (given.length > count ||
    !PLAIN_HEAD.test(`${given}`) ||
    /^function.*(\barguments\b|\[native code])/s.test(`${given}`));

const CHANGED: Edge[] = [() => true];

export class EffectNode extends ComputedNode<QueryEntry> {
  /** From a load until its value comes: the edges that the cached value was made with. */
  #madeWith: Edge[] | undefined;
  /** A run has ended, so every input is known. */
  #hasRun = false;

  get #loader(): Loader {
    return (this.entry.atom as EffectDefinition).loader;
  }

  get hasOtherInputs(): boolean {
    return !!this.#madeWith?.some((edge) => isCheck(edge) && edge());
  }

  /** The `get` of the live computation. A value that came with no run has none, so this begins one. */
  get getter(): ResultGet {
    const { entry } = this;
    const { fromAsync, setSelf } = this.#loader;
    const computation =
      this.computation ??
      this.beginComputation((value) =>
        batch(() => (setSelf ? setSelf(entry, value) : entry.accept(succeeded(value)))),
      );
    const get = computation.get as ResultGet;
    /** One wait for each input, however often it is asked for. */
    let waits: Map<Entry, Promise<Outcome>> | undefined;
    get.result ??= <A, E>(atom: Atom<AsyncState<A, E>>) =>
      fromAsync(() => {
        const input = entry.cache.entryOf(atom);
        const result = (waits ??= new Map()).get(input) ?? awaitResult(this, computation, input);
        waits.set(input, result);
        return result as Promise<Outcome<A, E>>;
      });
    return get;
  }

  override hear(event: EntryEvent): void {
    const { entry } = this;
    if (event === "accept") this.#madeWith = undefined;
    if (event === "load" || event === "drop") {
      // Remember the edges before retiring them, or an input that changes during the load would go
      // unnoticed. After an eviction nothing follows the inputs, so they count as changed.
      this.#madeWith ??= [...this.inputs.values()];
      if (event === "drop" && this.inputs.size) this.#madeWith = CHANGED;
      this.retireInputs();
      this.#hasRun &&= event === "load";
    }
    if (event === "load" || event === "release") this.finalize();
    if (event === "settle") this.#hasRun = true;
    // An active load keeps its retired inputs until it settles. The program may read an input late,
    // and should find it still loaded.
    if (event === "settle" || event === "drop" || (event === "load" && !entry.isActive))
      this.pruneInputs();
    super.hear(event);
  }

  /**
   * Keeps following the inputs of earlier runs. If there was no run, this builds the program
   * without running it. That reveals every input, except those that the program reads as it runs.
   */
  followWithoutRun(mayRead = this.#loader.mayRead()): boolean {
    const { build } = this.#loader;
    this.finalize();
    if (mayRead && ![...this.inputs.values()].some(isCheck)) {
      try {
        build(Object.assign(this.getter, { setSelf: () => {} }));
      } catch {
        // Its next run throws the same, and that goes to its readers.
      }
      this.finalize();
    }
    for (const [input, edge] of this.inputs) if (!isCheck(edge)) this.follow(input.entry);
    return mayRead && !this.#hasRun;
  }

  protected override compute(): void {
    this.#madeWith = CHANGED;
    this.entry.markStale("input");
    this.entry.load("input");
  }
}

interface EffectDefinition extends QueryDefinition {
  readonly loader: Loader;
}

// These two are shared, as a list may have thousands of definitions.
const buildWithGet = (entry: QueryEntry, cursor: unknown): unknown =>
  (entry.atom as EffectDefinition).loader.build((entry.node as EffectNode).getter, cursor);

function createEntry(this: EffectDefinition, cache: Cache): QueryEntry {
  const entry = new this.loader.Entry(this, cache);
  entry.node = new EffectNode(entry);
  return entry;
}

export const defineEffectAtom = <Public extends Atom<unknown>>(
  loader: Loader,
  options: EffectAtomOptions<unknown> = {},
): Public =>
  asAtom<Public, EffectDefinition>({
    kind: "effect",
    options,
    key: options.key,
    tags: options.tags,
    runtime: loader.runtime,
    loader,
    build: buildWithGet,
    createEntry,
  });

/** `Getter` is the entry point's own `get`, whose `result` gives its kind of program. */
export const bindEffectAtom =
  <Getter extends ResultGet>(runtime: Runtime, fromAsync: FromAsync) =>
  <P>(
    build: (get: Getter) => P,
    options?: EffectAtomOptions<ValueOf<P>>,
  ): EffectAtom<ValueOf<P>, ErrorOf<P>> =>
    defineEffectAtom(
      {
        runtime,
        fromAsync,
        Entry: QueryEntry,
        build: (get) => resolve(build, get as Getter),
        mayRead: () => takesMoreThan(0, build),
      },
      options,
    );
