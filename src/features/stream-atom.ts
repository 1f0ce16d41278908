import type { Origin } from "../cache/cache.js";
import { QueryEntry } from "../cache/query-entry.js";
import { inDevelopment } from "../core/development.js";
import type { Reason } from "../core/run.js";
import type { FromAsync, Outcome, Runtime } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { IDLE, type Success, succeeded } from "../core/state.js";
import { type Emit, ENDED } from "../core/stream.js";
import {
  defineEffectAtom,
  type EffectNode,
  type ResultGet,
  takesMoreThan,
} from "../graph/effect-atom.js";
import type { Patched } from "../store/arrivals.js";
import type { EffectAtom, EffectAtomOptions } from "../types/atoms.js";
import type { ErrorOf } from "../types/program.js";

/**
 * A stream atom's entry. It counts as running only until its first value, so that from then on a
 * write changes the value and leaves the stream open.
 */
class StreamEntry extends QueryEntry {
  declare node: EffectNode;
  /**
   * - `opening`: its run has yet to emit.
   * - `following`: it has, and the value is the latest, even once the stream has ended.
   * - `closed`: it has failed, or was left. The value, if any, is from the past.
   */
  #stage: "opening" | "following" | "closed" = "closed";
  /** The value holds the patch of a call that has succeeded, and the stream may yet echo that write. */
  #holdsPatch = false;

  /** A program that has succeeded may have left a subscription in its scope. */
  override get isRunning(): boolean {
    return this.#stage === "opening" && (super.isRunning || this.run?.phase === "open");
  }

  override get isStale(): boolean {
    return this.#stage !== "following" && (this.cache.isLongLived || super.isStale);
  }

  override load(reason: Reason): void {
    this.#stage = this.isActive ? "opening" : "closed";
    super.load(reason);
  }

  /**
   * A write or a payload stops a run that has not emitted yet. The stream then opens again, so that
   * its values are not missed.
   */
  override accept(state: Success<unknown>, origin?: Origin): void {
    this.#holdsPatch = false;
    super.accept(state, origin);
    if (this.#stage === "opening" && !this.isRunning) this.load("stale");
  }

  override amend(value: unknown, isPatch?: boolean): void {
    this.#holdsPatch ||= !!isPatch && !Object.is(value, this.cached?.value);
    super.amend(value);
  }

  override release(): void {
    this.#stage = "closed";
    super.release();
  }

  /** The program's `emit`. */
  push(next: unknown): void {
    const isEdit = this.#stage === "following" && typeof next === "function";
    // The updater may be the echo of that write, which would then count twice.
    if (isEdit && this.#holdsPatch) {
      this.invalidate("invalidate");
      return;
    }
    // The stream's own last value may be one that a patch is holding back.
    const last = (this.overlay as Patched | undefined)?.held?.[0] ?? this.cached;
    const value = resolve(next, isEdit ? last?.value : undefined);
    // A request takes one value. More would keep its dependents starting again, and never let it end.
    const isForRequest = !this.cache.isLongLived;
    // Before `settle`, whose `accept` would take this for a write to a stream that is still opening.
    this.#stage = isForRequest ? "closed" : "following";
    const { run } = this;
    super.settle(succeeded(value));
    // Only the first value was on its way when those edits ended.
    if (run) run.missed = undefined;
    if (!isForRequest) return;
    this.run?.stop();
    this.node.finalize();
  }

  /** A value that a server has sent is no reason to stay closed. */
  protected override onJoin(isFirst: boolean): void {
    if (isFirst && this.isStale) this.invalidatedBy ??= "stale";
    super.onJoin(isFirst);
  }

  /** Handles the end of the program. The program's result is not a value of the atom. */
  protected override settle(outcome: Outcome): void {
    if (outcome._tag === "success" && outcome.value !== ENDED) return;
    this.node.finalize();
    if (this.#stage === "following" && !("error" in outcome)) return;
    this.#stage = "closed";
    super.settle("error" in outcome ? outcome : IDLE);
  }
}

/** `Getter` is the entry point's own `get`, as for `effectAtom`. */
export const bindStreamAtom =
  <Getter extends ResultGet>(runtime: Runtime, fromAsync: FromAsync) =>
  <A, P>(
    source: (emit: Emit<A>, get: Getter) => P,
    options?: EffectAtomOptions<A>,
  ): EffectAtom<A, ErrorOf<P>> => {
    inDevelopment(() => {
      if (typeof source !== "function") {
        throw new Error(
          "effect-micro-hooks: streamAtom needs a function, (emit, get) => program. Wrap a Stream in fromStream, or an async iterable in fromAsyncIterable.",
        );
      }
    });
    return defineEffectAtom(
      {
        runtime,
        fromAsync,
        Entry: StreamEntry,
        build: (get) => source(get.setSelf, get as Getter),
        setSelf: (entry, next) => (entry as StreamEntry).push(next),
        mayRead: () => takesMoreThan(1, source),
      },
      options,
    );
  };
