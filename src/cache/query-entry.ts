import { NOW } from "../core/later.js";
import { type Env, type Reason, Run, type RunOwner } from "../core/run.js";
import type { Outcome, Runtime, Work } from "../core/runtime.js";
import {
  type AsyncState,
  IDLE,
  PENDING,
  reloading,
  type Success,
  withPrevious,
  withValue,
} from "../core/state.js";
import { markUndelivered, reportUndelivered } from "../core/undelivered.js";
import { batch } from "./batch.js";
import { type Definition, Entry, type Origin } from "./cache.js";
import { DEFAULT_IDLE_TTL_MS, expireAfter } from "./time.js";
import type { Overlay, ValueEntry } from "./value-entry.js";

/** A query's member, or an effect atom. */
export interface QueryDefinition extends Definition {
  readonly runtime: Runtime;
  /** Gives the program, or something falsy to skip the run. An endless list passes a cursor. */
  build(entry: QueryEntry, cursor?: unknown): unknown;
  /** A wrapper adds this, to put another value in place of one that has been loaded. */
  adopt?<A>(loaded: Success<A>, entry: ValueEntry): Success<A>;
}

/** A run that loads a value. It has landed once its outcome has come. */
export interface Load extends Run, Origin {
  /** The entry's value has an edit that this load's may lack, so the entry keeps its own. */
  isSuperseded?: true;
  /** Each job hears whether the load has brought a value for `accept`. */
  afterLanding?: ((hasValue: boolean) => void)[];
}

/**
 * The entry of a query's member or an effect atom. `cached` is its last success, which outlasts a
 * reload or a failure. `state` is where it stands now, and `value` is that as readers see it.
 */
export class QueryEntry<A = unknown, E = unknown>
  extends Entry<AsyncState<A, E>>
  implements RunOwner, ValueEntry
{
  declare readonly atom: QueryDefinition;
  override value: Outcome<A, E> = PENDING;
  state: Outcome<A, E> = PENDING;
  cached: Success<A> | undefined;
  /** When `cached` was new, by its cache's `now`. */
  loadedAt = 0;
  /** Why `cached` is known to be out of date, whatever its age. */
  invalidatedBy: Reason | undefined;
  /** The newest run. The next one waits for its finalizers. */
  run: Load | undefined;
  /**
   * How many payloads and Suspense waits have got `cached` for readers that have yet to mount.
   * While this is above 0, a new reader does not load for staleness.
   */
  expectedReaders = 0;
  overlay: Overlay | undefined;
  #cancelExpiry: (() => void) | undefined;

  get runtime(): Runtime {
    return this.atom.runtime;
  }

  get env(): Env {
    return this.cache.env;
  }

  get isRunning(): boolean {
    return this.run?.phase === "waiting" || this.run?.phase === "running";
  }

  /** By default, an atom that is kept running stays fresh, as does any within a server's request. */
  get isStale(): boolean {
    const { cache } = this;
    const { keepAlive, staleTime = keepAlive || !cache.isLongLived ? Infinity : 0 } =
      this.atom.options;
    return (
      this.state._tag !== "success" ||
      !!this.invalidatedBy ||
      // A clock that has been set back says nothing of an age, so that counts as time gone by.
      Math.abs(cache.now - this.loadedAt) >= staleTime
    );
  }

  /** Has the entry load for its next reader, whatever the value's age. */
  markStale(reason: Reason): void {
    this.invalidatedBy = reason;
  }

  /** Marks the value as stale, and an active entry loads now. */
  invalidate(reason: Reason): void {
    this.markStale(reason);
    if (this.isActive) this.load(reason);
  }

  /**
   * Stops the last run, and starts another if the entry is active. A success stays on show as
   * `refreshing`, unless an input has changed. Any other state becomes `pending`.
   */
  load(reason: Reason): void {
    batch(() => {
      const closed = this.run?.stop() ?? NOW;
      if (this.isActive) {
        this.run = this.start(
          reason,
          this.cache.beforeLoad?.(this, closed) ?? closed,
          () => this.build(),
          (outcome) => this.settle(outcome),
        );
      }
      this.announce("load");
      this.show(
        reason !== "input" && this.cached ? reloading(this.state as AsyncState<A, E>) : PENDING,
      );
    });
  }

  /**
   * Takes a whole new value, from a load or from elsewhere, unless the overlay holds it back. Call it
   * in a batch. It stops no run, and a value from elsewhere shows as `refreshing` beside one.
   */
  accept(state: Success<A>, origin: Origin = {}): void {
    const old = this.overlay?.holdBack(state, origin) as Success<A> | undefined;
    this.cached = old ?? state;
    this.invalidatedBy = origin.invalidatedBy;
    this.setKept(true);
    if (!old) {
      this.loadedAt = origin.loadedAt ?? this.cache.now;
      // An extension may amend the value, with the edits that it has missed.
      this.announce("accept", origin);
    }
    const isBesideRun = origin.loadedAt !== undefined && this.isRunning;
    this.show(isBesideRun ? reloading(this.cached) : this.cached);
  }

  amend(value: unknown): void {
    const { cached, state } = this;
    this.cached = cached && withValue(cached, value);
    this.state = state === cached ? (this.cached as Success<A>) : withValue(state, value);
    this.repaint();
  }

  /** Shows a state, with the cached value as its `previous`. */
  show(outcome: Outcome<A, E>): void {
    const state = withPrevious(outcome, this.cached);
    if (state === this.state) return;
    this.state = state;
    this.repaint();
  }

  repaint(): void {
    this.announce("show");
    const { state, overlay } = this;
    this.publish(overlay ? withValue(state, overlay.shown as A) : state);
  }

  /** Forgets the value after `ms`, unless a reader comes first. */
  expireIn(ms: number): void {
    this.#cancelExpiry?.();
    // On a server the value goes with its store, and a timer would keep that alive.
    if (this.cache.isLongLived) this.#cancelExpiry = expireAfter(ms, () => this.evict());
  }

  evict(): void {
    this.#cancelExpiry?.();
    this.cached = undefined;
    // An overlay outlasts the value and may show again, so later edits must still find the entry.
    this.setKept(!!this.overlay);
    this.show(PENDING);
  }

  override release(): void {
    const { cache, state, cached } = this;
    const { keepAlive, idleTtl = DEFAULT_IDLE_TTL_MS } = this.atom.options;
    // With `keepAlive`, a value is only as fresh as its run's scope is open.
    if (this.isRunning || (this.isActive && keepAlive)) this.invalidatedBy ??= "stale";
    this.run?.stop();
    super.release();
    if (this.isUsed) return;
    // A request keeps a failure for its payload. The browser gets no error and starts as `pending`,
    // so Preact's server render, which reads this entry, must be `pending` too.
    if ("error" in state && !cache.isLongLived) this.publish(PENDING);
    else if (cache.isEnded || !cached) this.evict();
    else {
      // The next reader runs it again, and must not be shown the old failure first.
      this.show(state._tag === "success" ? cached : PENDING);
      this.expireIn(idleTtl);
    }
  }

  protected override onJoin(isFirst: boolean): void {
    this.#cancelExpiry?.();
    // A failed or skipped atom runs again only for its first reader. Further ones see it as it is.
    const isDue =
      this.state._tag === "success"
        ? this.invalidatedBy || (!this.expectedReaders && this.isStale)
        : isFirst;
    if (isDue && !this.isRunning)
      this.load(this.cached ? (this.invalidatedBy ?? "stale") : "mount");
    super.onJoin(isFirst);
  }

  protected build(): unknown {
    return this.atom.build(this);
  }

  /** Starts a run. If the run is stopped, `onEnd` is not called, and any error is reported. */
  protected start(
    reason: Reason,
    after: Promise<unknown>,
    build: () => unknown,
    onEnd: (outcome: Outcome<A, E>) => void,
  ): Run {
    const run = new Run(this, reason, after);
    let program: unknown;
    run.start(
      // Nothing is asked of a server for a user who has left.
      () => (program = (!this.cache.env.visit.hasLeft && build()) || IDLE) as Work<A, E>,
      (outcome, wasStopped) => {
        const { report, services } = this.env;
        if (wasStopped) return "error" in outcome && report(outcome.error);
        // Services that have failed to build end a run too, and their provider reports that.
        if (outcome === IDLE && program !== IDLE && services?.isBuilt !== false)
          report(new Error("A load was interrupted."), this.atom.key);
        return batch(() => onEnd(outcome));
      },
    );
    return run;
  }

  protected settle(outcome: Outcome<A, E>): void {
    const { run } = this;
    const shownInstead = outcome._tag === "success" ? run?.isSuperseded && this.cached : outcome;
    const loaded = outcome as Success<A>;
    if (shownInstead) this.show(shownInstead);
    else this.accept(this.atom.adopt?.(loaded, this) ?? loaded, run);
    const { value } = this;
    if ("error" in value) {
      markUndelivered(value, (error) => this.env.report(error, this.atom.key));
      if (!this.readerCount) reportUndelivered(value);
    }
    this.announce("settle");
    for (const job of run?.afterLanding?.splice(0) ?? []) job(!shownInstead);
  }
}
