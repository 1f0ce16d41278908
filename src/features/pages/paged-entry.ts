import { batch } from "../../cache/batch.js";
import type { Origin } from "../../cache/cache.js";
import { type Load, QueryEntry } from "../../cache/query-entry.js";
import { type Edit, edited } from "../../cache/value-entry.js";
import { later, NOW } from "../../core/later.js";
import type { Reason, Run } from "../../core/run.js";
import type { Outcome } from "../../core/runtime.js";
import { IDLE, PENDING, type Success, succeeded } from "../../core/state.js";
import { markUndelivered, reportUndelivered } from "../../core/undelivered.js";
import type { Cursors } from "../../types/reads.js";
import type { Series } from "./series.js";

/** An endless list's entry. Its own run loads the pages that it has, and another adds the next. */
export class PagedEntry extends QueryEntry<unknown[]> {
  /** The next page's load. It is `pending` from when it is asked for, even if it must wait. */
  more: Outcome = IDLE;
  nextPageRun: Load | undefined;
  /** The runs for further pages. Their scopes stay open for as long as that of the first. */
  #added: Run[] = [];
  /** Resolves once the finalizers of those that have been stopped have ended. */
  pagesClosed: Promise<unknown> = NOW;

  /** The cached pages, unless they were loaded for other inputs. */
  get #pages(): unknown[] | undefined {
    return this.node?.hasOtherInputs ? undefined : this.cached?.value;
  }

  /** Whether a page follows these. */
  hasMoreAfter(pages = this.#pages): boolean {
    return !!pages && (!pages.length || this.#cursorAfter(pages) != null);
  }

  /** Only a two-way list looks at `_request`. */
  loadMore(_request?: unknown): void {
    this.read();
    if (this.more === PENDING || !this.hasMoreAfter()) return;
    // `#showMore` starts the run, through `repaint`, if the list is active and has its pages.
    this.#showMore(PENDING);
    // A child's effect may ask before the list's reader has subscribed. If none has in a microtask,
    // the release drops the request.
    this.releaseIfUnused();
  }

  restartNextPage(): void {
    this.#stopNextPage();
    this.repaint();
  }

  override load(reason: Reason): void {
    batch(() => {
      const isStillWanted = this.more === PENDING && reason !== "input" && !!this.cached;
      super.load(reason);
      this.#startOver(isStillWanted);
    });
  }

  override release(): void {
    super.release();
    this.#startOver(false);
  }

  override accept(state: Success<unknown[]>, origin?: Origin): void {
    this.#stopNextPage();
    super.accept(state, origin);
  }

  override amend(pages: unknown): void {
    if ((pages as unknown[]).length !== this.cached?.value.length) this.#stopNextPage();
    super.amend(pages);
  }

  /**
   * Every change to the pages ends here. So this is where a wanted page starts to load, after the
   * newest pages.
   */
  override repaint(): void {
    if (this.more === PENDING && this.isActive && !this.isRunning && this.cached)
      this.nextPageRun ??= this.#add(this.cached.value);
    super.repaint();
  }

  protected override onJoin(isFirst: boolean): void {
    super.onJoin(isFirst);
    if (this.more === PENDING) this.repaint();
  }

  protected override build(): unknown {
    return this.seriesAfter(
      [],
      (pages) => pages.length < (this.#pages?.length ?? 0) && this.#after(pages),
    );
  }

  /** The work for the page that follows `pages`, and for those that `after` gives. */
  protected seriesAfter(pages: unknown[], after?: Series<unknown>["after"]): unknown {
    const first = this.#after(pages);
    return first && { first, after };
  }

  /** The edit that joins a page, which `nextPageRun` has just loaded, to the others. */
  protected joining(page: unknown): Edit {
    return (pages) => [...(pages as unknown[]), page];
  }

  #cursorAfter(pages: unknown[]): unknown {
    const { first, next } = this.atom.options as Cursors<unknown, unknown>;
    return pages.length ? next(pages.at(-1), pages) : first;
  }

  /** The program for the page that follows `pages`, if there is one. */
  #after(pages: unknown[]): unknown {
    return this.hasMoreAfter(pages) && this.atom.build(this, this.#cursorAfter(pages));
  }

  #add(pages: unknown[]): Run {
    const onEnd = (outcome: Outcome<unknown[]>): void => {
      if (outcome._tag !== "success") {
        this.#stopNextPage();
        this.#showMore(outcome);
        return;
      }
      const [page] = outcome.value;
      const join = this.joining(page);
      this.#added.push(run);
      this.nextPageRun = undefined;
      this.more = succeeded(page);
      this.amend(edited(this, join));
      this.announce("extend", run);
      this.repaint();
      for (const job of run.afterLanding?.splice(0) ?? []) job(true);
    };
    const run: Load = this.start("call", this.pagesClosed, () => this.seriesAfter(pages), onEnd);
    return run;
  }

  #stop(run: Run): void {
    this.pagesClosed = Promise.all([this.pagesClosed, run.stop()]).then(() => {});
  }

  #stopNextPage(): void {
    if (this.nextPageRun) this.#stop(this.nextPageRun);
    this.nextPageRun = undefined;
  }

  /**
   * Closes the runs of the added pages. With `isStillWanted`, a request for the next page waits for
   * the reload.
   */
  #startOver(isStillWanted: boolean): void {
    this.#stopNextPage();
    for (const run of this.#added.splice(0)) this.#stop(run);
    if (this.more !== IDLE) this.#showMore(isStillWanted ? PENDING : IDLE);
  }

  #showMore(more: Outcome): void {
    this.more = more;
    if ("error" in more) {
      markUndelivered(more, this.env.report);
      // Only `useInfiniteAtom` shows this error. If none has taken it within a microtask, report
      // it.
      later(() => reportUndelivered(more));
    }
    this.repaint();
  }
}
