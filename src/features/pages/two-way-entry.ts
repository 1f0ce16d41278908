import { batch } from "../../cache/batch.js";
import type { Member } from "../../cache/query.js";
import type { Reason, Run } from "../../core/run.js";
import type { Outcome } from "../../core/runtime.js";
import { IDLE, PENDING, type Success, succeeded } from "../../core/state.js";
import { refresh } from "../../store/changes.js";
import type { TwoWayCursors } from "../../types/reads.js";
import { PagedEntry } from "./paged-entry.js";
import type { Series } from "./series.js";
import { startCursors } from "./start-cursors.js";
import { type Act, actionsFor, type End } from "./two-way-actions.js";

/**
 * A list that grows at both ends, and drops pages past `maxPages`.
 *
 * One page loads at a time, so the ends take turns at the base class's load of a further page.
 * `more` is the state of the end whose turn it is.
 */
export class TwoWayEntry extends PagedEntry {
  declare readonly atom: Member;
  #turn: End = "more";
  /** The state of the other end. It is `pending` only while `more` is too. */
  #otherState: Outcome = IDLE;
  /** The first page's cursor. It holds for as long as edits leave the list this many pages. */
  #start: { readonly cursor?: unknown; readonly pageCount?: number } = {};
  /** At each page's index, the run that added it. A page that a refresh loaded has none. */
  #pageRuns: (Run | undefined)[] = [];
  /** `restart` has been called, and no load has ended since. */
  #isRestarting = false;

  get #cursors(): TwoWayCursors<unknown, unknown, unknown[]> {
    return this.atom.options as TwoWayCursors<unknown, unknown, unknown[]>;
  }

  stateAt(end: End): Outcome {
    return end === this.#turn ? this.more : this.#otherState;
  }

  /** What `useInfiniteAtom` gives for this kind of list alone. */
  describeEarlier(earlier: unknown, act: Act, pages = this.cached?.value): object {
    return { earlier, hasEarlier: this.#cursorAt("earlier", pages) != null, ...actionsFor(act) };
  }

  /** Whether taking these pages would take any of its own off the screen. */
  wouldLosePages(pages: unknown[]): boolean {
    return (
      pages.length < (this.cached?.value.length ?? 0) ||
      JSON.stringify(startCursors.get(pages)) !== JSON.stringify(this.#start.cursor)
    );
  }

  override loadMore(): void {
    this.loadAt("more");
  }

  loadAt(end: End): void {
    this.read();
    const hasPage =
      end === "more" ? this.hasMoreAfter() : this.#cursorAt(end, this.cached?.value) != null;
    if (!hasPage || this.stateAt(end) === PENDING) return;
    if (end === this.#turn) this.more = PENDING;
    else this.#otherState = PENDING;
    this.repaint();
    // If no reader has subscribed in a microtask, the release drops the request.
    this.releaseIfUnused();
  }

  /** Loads the page at `first`, in place of all that it has. */
  restart(): void {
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
      if (this.#otherState !== PENDING) this.#otherState = IDLE;
      for (const run of this.#pageRuns.splice(0)) run?.stop();
      super.load(reason);
      this.repaint();
    });
  }

  override release(): void {
    this.#otherState = IDLE;
    for (const run of this.#pageRuns.splice(0)) run?.stop();
    super.release();
  }

  override accept(state: Success<unknown[]>, arrivedAt?: number): void {
    if (!this.isRunning) this.#isRestarting = false;
    this.#adoptStart(state.value);
    super.accept(state, arrivedAt);
  }

  override amend(pages: unknown): void {
    this.#adoptStart(pages as unknown[]);
    super.amend(pages);
  }

  override repaint(): void {
    if (this.#otherState === PENDING && this.more !== PENDING) {
      this.#turn = this.#turn === "more" ? "earlier" : "more";
      this.#otherState = this.more;
      this.more = PENDING;
    }
    super.repaint();
  }

  protected override build(): unknown {
    const { first } = this.#cursors;
    const had = (this.#isRestarting ? undefined : this.cached?.value) ?? [];
    const from = had.length ? this.#start.cursor : undefined;
    // Live rows may have made the last page longer than the server's, so a count could leave some out.
    const count = had.length && !this.hasMoreAfter(had) ? Infinity : had.length;
    return this.#seriesFrom(
      from ?? (typeof first === "function" ? first(...this.atom.loadArgs) : first),
      (pages) => {
        const cursor = pages.length < count ? this.#cursorAt("more", pages) : undefined;
        if (cursor != null) return this.atom.build(this, cursor);
        this.#start = this.#startAfterDrop(pages, from);
        pages.splice(0, this.#excessIn(pages));
      },
    );
  }

  protected override start(
    reason: Reason,
    after: Promise<unknown>,
    build: () => unknown,
    onEnd: (outcome: Outcome<unknown[]>) => void,
  ): Run {
    if (reason !== "call") return super.start(reason, after, build, onEnd);
    const end = this.#turn;
    const pages = this.cached?.value ?? [];
    let cursor: unknown;
    const buildPage = (): unknown => {
      if (!pages.length) return end === "more" && this.build();
      cursor = this.#cursorAt(end, pages);
      return cursor != null && this.#seriesFrom(cursor);
    };
    const run: Run = super.start(reason, after, buildPage, (outcome) => {
      if (outcome._tag !== "success") return onEnd(outcome);
      const { afterLanding } = this.nextPageRun ?? {};
      const [page] = outcome.value;
      this.nextPageRun = undefined;
      this.more = succeeded(page);
      const join = this.#makeRoomFor(page, cursor, run);
      this.amend(this.overlay ? this.overlay.write(join, true) : join(this.cached?.value));
      afterLanding?.();
    });
    return run;
  }

  protected override settle(outcome: Outcome<unknown[]>): void {
    this.#isRestarting = false;
    super.settle(outcome);
  }

  #cursorAt(end: End, pages: unknown[] = []): unknown {
    const { next, earlier } = this.#cursors;
    if (pages.length) return end === "more" ? next(pages.at(-1), pages) : earlier(pages[0], pages);
  }

  #seriesFrom(cursor: unknown, after?: Series<unknown>["after"]): unknown {
    const first = this.atom.build(this, cursor);
    return first && { first, after };
  }

  /** How many pages must go. */
  #excessIn({ length }: unknown[]): number {
    return Math.max(0, length - (this.#cursors.maxPages ?? Infinity));
  }

  /** Where `pages`, which begin at the cursor `from`, will begin once their excess has gone. */
  #startAfterDrop(pages: unknown[], from: unknown): { cursor: unknown; pageCount: number } {
    const excess = this.#excessIn(pages);
    const cursor = excess ? this.#cursorAt("more", pages.slice(0, excess)) : from;
    return { cursor, pageCount: pages.length - excess };
  }

  /** Puts an item at the end whose turn it is, and drops any excess from the other. */
  #joined<Item>(end: End, items: Item[], item: Item): Item[] {
    const { maxPages = Infinity } = this.#cursors;
    return end === "more" ? [...items, item].slice(-maxPages) : [item, ...items].slice(0, maxPages);
  }

  /** Moves the start for a page that has loaded, and gives the edit that adds the page. */
  #makeRoomFor(page: unknown, cursor: unknown, run: Run): (pages: unknown) => unknown[] {
    const end = this.#turn;
    const pages = this.cached?.value ?? [];
    const runsBefore = pages.map((_page, index) => this.#pageRuns[index]);
    this.#pageRuns = this.#joined(end, runsBefore, run);
    // An open run holds its page in memory.
    for (const old of runsBefore) if (!this.#pageRuns.includes(old)) old?.stop();
    const pageCount = this.#pageRuns.length;
    this.#start =
      end === "more"
        ? this.#startAfterDrop([...pages, page], this.#start.cursor)
        : { cursor, pageCount };
    // The other end's failure was that of a page which is no longer the next.
    if (pageCount <= pages.length && this.#otherState !== PENDING) this.#otherState = IDLE;
    return (before) => this.#joined(end, before as unknown[], page);
  }

  /** Finds where the pages that it is about to cache begin, and notes that beside them. */
  #adoptStart(pages: unknown[]): void {
    const { cursor, pageCount } = this.#start;
    if (!startCursors.has(pages))
      startCursors.set(pages, pages.length === pageCount ? cursor : undefined);
    this.#start = { cursor: startCursors.get(pages), pageCount: pages.length };
  }
}
