import { batch } from "../../cache/batch.js";
import type { Origin } from "../../cache/cache.js";
import { unwrap } from "../../cache/kinds.js";
import type { Member } from "../../cache/query.js";
import type { Edit } from "../../cache/value-entry.js";
import type { Reason, Run } from "../../core/run.js";
import type { Outcome } from "../../core/runtime.js";
import { type AsyncState, IDLE, latestValue, PENDING, type Success } from "../../core/state.js";
import { markDelivered } from "../../core/undelivered.js";
import { refresh } from "../../store/changes.js";
import type { TwoWayCursors } from "../../types/reads.js";
import { PagedEntry } from "./paged-entry.js";
import type { Series } from "./series.js";
import { passStartOn, startCursors } from "./start-cursors.js";
import { actionsFor, EARLIER, RESTART, type Send } from "./two-way-actions.js";

/** An end of a list, by the name of its state in what `useInfiniteAtom` gives. */
type End = "more" | "earlier";

type Ends = Readonly<Record<End, unknown>>;

interface OneWayList {
  readonly state: AsyncState<unknown[], unknown>;
  readonly more: unknown;
  readonly loadMore: Send;
}

const AT_REST: Ends = { more: IDLE, earlier: IDLE };

/**
 * A list that grows at both ends, and drops pages past `maxPages`.
 *
 * One page loads at a time, so the ends take turns at the base class's load of a further page.
 * `more` is the state of the end whose turn it is.
 */
export class TwoWayEntry extends PagedEntry {
  declare readonly atom: Member;
  /** The end that `more` is about. Only this class writes it. */
  turn: End = "more";
  /** The state of the other end. It is `pending` only while `more` is too. */
  #otherState: Outcome = IDLE;
  /** At each page's index, the run that added it. A page that a refresh loaded has none. */
  #pageRuns: (Run | undefined)[] = [];
  /** Loads are for the page at `first`, until the entry takes one or the old pages are added to. */
  #isRestarting = false;
  #lastEnds = AT_REST;

  get #cursors(): TwoWayCursors<unknown, unknown, unknown[]> {
    return this.atom.options as TwoWayCursors<unknown, unknown, unknown[]>;
  }

  get #cachedPages(): unknown[] {
    return this.cached?.value ?? [];
  }

  stateAt(end: End): Outcome {
    return end === this.turn ? this.more : this.#otherState;
  }

  /** The states of both ends, for a component. It is the same object until either changes. */
  readEnds(): Ends {
    const [more, earlier] = [this.stateAt("more"), this.stateAt("earlier")].map((state) => {
      markDelivered(state);
      return unwrap(state);
    });
    if (more !== this.#lastEnds.more || earlier !== this.#lastEnds.earlier)
      this.#lastEnds = { more, earlier };
    return this.#lastEnds;
  }

  /** Completes what `useInfiniteAtom` has made, in which `more` is what `readEnds` gave. */
  describe(list: OneWayList): object {
    const { state, more: ends, loadMore } = list;
    // As for `hasMore`, no patch counts, and a state that is not the entry's own is a server's.
    const pages = state === this.value ? this.cached?.value : latestValue(state);
    return {
      ...list,
      // A server's render, and hydration, read no ends.
      ...(ends === IDLE ? AT_REST : (ends as Ends)),
      hasEarlier: this.#cursorAt("earlier", pages) != null,
      ...actionsFor(loadMore),
    };
  }

  /** Whether taking these pages would take any of its own off the screen. */
  wouldLosePages(pages: unknown[]): boolean {
    const own = this.#cachedPages;
    const startOf = (list: unknown[]) => JSON.stringify(startCursors.get(list));
    return pages.length < own.length || startOf(pages) !== startOf(own);
  }

  override loadMore(request?: unknown): void {
    if (request === RESTART) this.#restart();
    else this.#loadAt(request === EARLIER ? "earlier" : "more");
  }

  #loadAt(end: End): void {
    this.read();
    const hasPage =
      end === "more" ? this.hasMoreAfter() : this.#cursorAt(end, this.#cachedPages) != null;
    if (!hasPage || this.stateAt(end) === PENDING) return;
    if (!this.isRunning) this.#isRestarting = false;
    if (end === this.turn) this.more = PENDING;
    else this.#otherState = PENDING;
    this.repaint();
    // If no reader has subscribed in a microtask, the release drops the request.
    this.releaseIfUnused();
  }

  /** Loads the page at `first`, in place of all that it has. */
  #restart(): void {
    this.#isRestarting = true;
    // A page that was asked for belongs beside the old ones.
    this.more = this.#otherState = IDLE;
    batch(() => {
      refresh(this);
      this.repaint();
    });
  }

  override load(reason: Reason): void {
    batch(() => {
      this.#clearOtherEnd();
      super.load(reason);
      this.repaint();
    });
  }

  override release(): void {
    this.#otherState = IDLE;
    super.release();
  }

  override accept(state: Success<unknown[]>, origin?: Origin): void {
    const { cached } = this;
    this.#inheritStart(state.value);
    super.accept(state, origin);
    // If a patch has held the page back, the load that follows the call must be for `first` too.
    if (!this.isRunning && this.cached !== cached) this.#isRestarting = false;
  }

  override amend(pages: unknown): void {
    this.#inheritStart(pages as unknown[]);
    super.amend(pages);
  }

  override repaint(): void {
    if (this.#otherState === PENDING && this.more !== PENDING) {
      this.turn = this.turn === "more" ? "earlier" : "more";
      this.#otherState = this.more;
      this.more = PENDING;
    }
    super.repaint();
  }

  protected override build(): unknown {
    const { first } = this.#cursors;
    const had = this.#isRestarting ? [] : this.#cachedPages;
    const from = startCursors.get(had);
    // Live rows may have made the last page longer than the server's, so a count could leave some out.
    const count = this.hasMoreAfter(had) ? had.length : Infinity;
    return this.#seriesFrom(
      from ?? (typeof first === "function" ? first(...this.atom.loadArgs) : first),
      (pages) => {
        const cursor = pages.length < count ? this.#cursorAt("more", pages) : undefined;
        if (cursor != null) return this.atom.build(this, cursor);
        // The series ends here, and this array is its value.
        startCursors.set(pages, this.#startPastExcess(pages, from));
        pages.splice(0, this.#excessIn(pages));
      },
    );
  }

  protected override seriesAfter(pages: unknown[]): unknown {
    if (!pages.length) return this.turn === "more" && this.build();
    const cursor = this.#cursorAt(this.turn, pages);
    return cursor != null && this.#seriesFrom(cursor);
  }

  protected override joining(page: unknown): Edit {
    const end = this.turn;
    const pages = this.#cachedPages;
    const start =
      end === "more"
        ? this.#startPastExcess([...pages, page], startCursors.get(pages))
        : this.#cursorAt(end, pages);

    // An open run holds its page in memory.
    const runs = pages.map((_page, index) => this.#pageRuns[index]);
    this.#pageRuns = this.#joined(end, runs, this.nextPageRun);
    for (const run of runs) if (!this.#pageRuns.includes(run)) run?.stop();
    // The other end's state is of a page that is no longer beside the list.
    if (this.#pageRuns.length <= pages.length) this.#clearOtherEnd();

    return (before) => {
      const joined = this.#joined(end, before as unknown[], page);
      startCursors.set(joined, start);
      return joined;
    };
  }

  #cursorAt(end: End, pages: unknown[] = []): unknown {
    const { next, earlier } = this.#cursors;
    if (pages.length) return end === "more" ? next(pages.at(-1), pages) : earlier(pages[0], pages);
  }

  #seriesFrom(cursor: unknown, after?: Series<unknown>["after"]): unknown {
    const first = this.atom.build(this, cursor);
    return first && { first, after };
  }

  #excessIn({ length }: unknown[]): number {
    return Math.max(0, length - (this.#cursors.maxPages ?? Infinity));
  }

  /** Where `pages`, which begin at the cursor `from`, will begin once their excess has gone. */
  #startPastExcess(pages: unknown[], from: unknown): unknown {
    return this.#cursorAt("more", pages.slice(0, this.#excessIn(pages))) ?? from;
  }

  /** Puts an item at one end, and drops any excess from the other. */
  #joined<Item>(end: End, items: Item[], item: Item): Item[] {
    const { maxPages = Infinity } = this.#cursors;
    return end === "more" ? [...items, item].slice(-maxPages) : [item, ...items].slice(0, maxPages);
  }

  /** A page that is waiting for its turn is still wanted. */
  #clearOtherEnd(): void {
    if (this.#otherState !== PENDING) this.#otherState = IDLE;
  }

  /** Pages that no load has brought were made by an edit of the cached ones. */
  #inheritStart(pages: unknown[]): void {
    if (!startCursors.has(pages)) passStartOn(this.#cachedPages, pages);
  }
}
