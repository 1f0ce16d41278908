// What `repeatable` and `confirmed` add to a call's patches. Only `mutation` imports this.
import type { Cache, Entry } from "../../cache/cache.js";
import { isQuery } from "../../cache/kinds.js";
import { perCache } from "../../cache/per-cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { nextMoment } from "../../cache/time.js";
import type { ValueEntry } from "../../cache/value-entry.js";
import type { AnyState } from "../../core/state.js";
import { pendingOn } from "../../store/arrivals.js";
import type { Target } from "../../store/changes.js";
import { loadAgain } from "../../store/loads.js";
import { pendingAround, repeatLater } from "../../store/repeat.js";
import type { MutationDefinition } from "./definition.js";
import type { PatchLog } from "./patch-log.js";
import { CallPatches, logOf } from "./patches.js";

/** What has happened to a cache's entries, as far as `confirmed` must know. Each number is a moment. */
const historyIn = /* @__PURE__ */ perCache(() => {
  /** When an entry last took a value or a `store.update`. */
  const changedAt = new WeakMap<Entry, number>();
  /** For an atom or a family: when the latest call that has left an edit there was made. */
  const editedAt = new WeakMap<object, number>();
  return {
    changedAt,
    editedAt,
    hear: (event, entry, origin) => {
      if (event === "accept" || event === "extend" || event === "update")
        changedAt.set(entry, origin?.arrivedAt ?? nextMoment());
    },
    onChange: (target, kept) => {
      if (kept?.call instanceof CallPatches && typeof target !== "string")
        editedAt.set(target, Math.max(editedAt.get(target) ?? 0, kept.call.madeAt));
    },
  };
});

export class MutationPatches extends CallPatches {
  readonly #confirmed: MutationDefinition["options"]["confirmed"];
  readonly #args: unknown[];
  /** While `confirmed` runs: the entries that load again in place of its update. */
  #inDoubt: Set<QueryEntry> | undefined;

  /** A stored call passes `isRepeatable`, as it may be sent more than once. */
  constructor(
    cache: Cache,
    { options }: Pick<MutationDefinition, "options">,
    args: unknown[],
    readonly isRepeatable = options.repeatable,
  ) {
    super(cache);
    this.#confirmed = options.confirmed;
    this.#args = args;
    if (this.#confirmed) historyIn(cache);
  }

  override mayBeIn(arrivedAt: number): boolean {
    return !this.isRepeatable && super.mayBeIn(arrivedAt);
  }

  /** With `lacksReply`, the call has succeeded in another tab, and its reply could not be passed on. */
  override end(outcome: AnyState, lacksReply?: boolean): void {
    const hasSucceeded = outcome._tag === "success";
    const inDoubt = (this.#inDoubt = new Set());
    if (hasSucceeded) this.#confirm(outcome.value, lacksReply);
    this.#inDoubt = undefined;
    this.settle(hasSucceeded);
    if (hasSucceeded && this.isRepeatable) {
      if (this.#confirmed) this.madeAt = this.#momentOfReply();
      repeatLater(this.cache, this, this.targets);
    }
    inDoubt.forEach(loadAgain);
  }

  protected override mayPatch(entry: ValueEntry): boolean {
    // A plain atom cannot load, so it takes the update in any case.
    if (!this.#inDoubt || !isQuery(entry) || this.#isSure(entry)) return true;
    this.#inDoubt.add(entry);
    return false;
  }

  protected override afterKeeping(entry: QueryEntry, log: PatchLog | undefined): void {
    // A value with none of the patches is one that they threw on, or that the app has set.
    if (!this.isRepeatable || (entry.cached && !log)) super.afterKeeping(entry, log);
  }

  /** Adds the reply's edits to the call's patches. Without them, its targets load along with its tags. */
  #confirm(reply: unknown, lacksReply?: boolean): void {
    const confirmed = this.#confirmed;
    if (!confirmed) return;
    try {
      if (lacksReply) this.lacksEdits = true;
      else this.patch((update) => confirmed(update, reply, ...this.#args));
    } catch (error) {
      this.lacksEdits = true;
      this.cache.env.report(error);
    }
  }

  /** The reply's place on a later value, as in a log: above any update, and beneath any later call. */
  #momentOfReply(): number {
    const around = [...this.targets].flatMap((target) => pendingAround(this.cache, target));
    const later = [...around, this.overtakenBy ?? []]
      .flatMap((calls) => [...calls])
      .filter((call) => call instanceof CallPatches && call.madeAt > this.madeAt);
    return later.reduce((moment, call) => Math.min(moment, call.madeAt - 0.5), nextMoment());
  }

  /** Whether the reply's edit has a known place among the entry's edits, and cannot count twice. */
  #isSure(entry: QueryEntry): boolean {
    const { changedAt, editedAt } = historyIn(this.cache);
    const { atom } = entry;
    const isEditedLater =
      !logOf(entry)?.has(this) &&
      [
        ...pendingOn(entry).map(({ madeAt }) => madeAt),
        ...[atom, atom.family].map((target?: Target) => editedAt.get(target as object) ?? 0),
      ].some((madeAt) => madeAt > this.madeAt);
    return !isEditedLater && !this.mayBeIn(changedAt.get(entry) ?? 0);
  }
}
