import type { AsyncState } from "../core/state.js";
import type { Emit } from "../core/stream.js";
import type { EffectAtom, EffectAtomOptions, QueryOptions } from "./atoms.js";
import type { Dialect, ErrorOf, Program, Runnable, Skip, ValueOf } from "./program.js";

declare const paged: unique symbol;
declare const twoWay: unique symbol;

/** An effect atom of an array of pages, which `useInfiniteAtom` can make longer. */
export interface InfiniteAtom<Page, E = never> extends EffectAtom<Page[], E> {
  readonly [paged]: true;
}

export interface Cursors<Cursor, Page> {
  /** The first page's cursor. */
  readonly first: Cursor;
  /** The cursor that follows `page`, the last of `pages`. It is `null` or `undefined` at the end. */
  readonly next: (page: Page, pages: readonly Page[]) => Cursor | null | undefined;
}

/** The options of `infiniteAtom`: its cursors, and those of `effectAtom`. */
export interface InfiniteAtomOptions<Cursor, Page>
  extends Cursors<Cursor, Page>,
    EffectAtomOptions<Page[]> {}

/** The options of `infiniteQuery`: its cursors, and those of `query`. */
export interface InfiniteQueryOptions<Cursor, Page, Args extends unknown[] = never>
  extends Cursors<Cursor, Page>,
    QueryOptions<Page[], Args> {}

/** A cached endless list. Call it with arguments to get the list for those. */
export type InfiniteQuery<Args extends unknown[], Page, E = never> = (
  ...args: Args
) => InfiniteAtom<Page, E>;

/** What `useInfiniteAtom` gives. */
export interface InfiniteList<Page, E = never> {
  /** The pages. */
  readonly state: AsyncState<Page[], E>;
  /** Whether there are pages, and another follows the last. */
  readonly hasMore: boolean;
  /** The next page's load. Its failure keeps the pages. */
  readonly more: AsyncState<Page, E>;
  /** Loads the next page, after any refresh. It does nothing while one is under way, or at the end. */
  readonly loadMore: () => void;
}

/** The loader's parameter types the cursor if it can, as `first` may be only its `null`. */
export type InfiniteAtomConstructor<D extends Dialect, Getter> = <
  First,
  Page = never,
  E = never,
  Cursor = First,
  P extends Runnable<P, D> | Skip = Program<Page, E, D> | Skip,
>(
  load: (cursor: Cursor, get: Getter) => P,
  options: InfiniteAtomOptions<NoInfer<Cursor>, NoInfer<ValueOf<P>>> & { readonly first: First },
) => InfiniteAtom<ValueOf<P>, ErrorOf<P>>;

export type InfiniteQueryConstructor<D extends Dialect> = <
  First,
  Page = never,
  E = never,
  Cursor = First,
  Args extends unknown[] = [],
  P extends Runnable<P, D> | Skip = Program<Page, E, D> | Skip,
>(
  name: string,
  load: (cursor: Cursor, ...args: Args) => P,
  options: NoInfer<InfiniteQueryOptions<Cursor, ValueOf<P>, Args>> & { readonly first: First },
) => InfiniteQuery<Args, ValueOf<P>, ErrorOf<P>>;

/** An endless list that `useInfiniteAtom` can make longer at either end. */
export interface TwoWayAtom<Page, E = never> extends InfiniteAtom<Page, E> {
  readonly [twoWay]: true;
}

export interface TwoWayCursors<Cursor, Page, Args extends unknown[]>
  extends Pick<Cursors<Cursor, Page>, "next"> {
  /** The cursor of the page to start at, or a function of the query's arguments that gives it. */
  readonly first: Cursor | ((...args: Args) => Cursor);
  /** The cursor before `page`, the first of `pages`. It is `null` or `undefined` at the beginning. */
  readonly earlier: (page: Page, pages: readonly Page[]) => Cursor | null | undefined;
  /** Past this many pages, a new page drops one from the other end. No limit by default. */
  readonly maxPages?: number | undefined;
}

/** The options of `twoWayQuery`: its cursors, which must be JSON, and those of `query`. */
export interface TwoWayQueryOptions<Cursor, Page, Args extends unknown[] = never>
  extends TwoWayCursors<Cursor, Page, Args>,
    QueryOptions<Page[], Args> {}

/** A cached list that grows both ways. Call it with arguments to get the list for those. */
export type TwoWayQuery<Args extends unknown[], Page, E = never> = (
  ...args: Args
) => TwoWayAtom<Page, E>;

/** What `useInfiniteAtom` gives for a list that grows both ways. */
export interface TwoWayList<Page, E = never> extends InfiniteList<Page, E> {
  /** Whether there are pages, and another comes before the first. */
  readonly hasEarlier: boolean;
  /** The earlier page's load. Its failure keeps the pages. */
  readonly earlier: AsyncState<Page, E>;
  /** Loads the page before the first, after any refresh or next page that is under way. */
  readonly loadEarlier: () => void;
  /** Goes back to the page at `first`. The present pages show until it has loaded. */
  readonly restart: () => void;
}

export type TwoWayQueryConstructor<D extends Dialect> = <
  First,
  Page = never,
  E = never,
  Cursor = First extends (...args: never) => infer Given ? Given : First,
  Args extends unknown[] = [],
  P extends Runnable<P, D> | Skip = Program<Page, E, D> | Skip,
>(
  name: string,
  load: (cursor: Cursor, ...args: Args) => P,
  options: NoInfer<TwoWayQueryOptions<Cursor, ValueOf<P>, Args>> & { readonly first: First },
) => TwoWayQuery<Args, ValueOf<P>, ErrorOf<P>>;

/** What has failed, as `useOnFailure` tells it. */
export interface FailureSource {
  readonly kind: "query" | "mutation";
  /** The name that it was defined with. */
  readonly name: string;
}

export type StreamAtomConstructor<D extends Dialect, Getter> = <
  A,
  E = never,
  P extends Runnable<P, D> | Skip = Program<unknown, E, D> | Skip,
>(
  source: (emit: Emit<A>, get: Getter) => P,
  options?: EffectAtomOptions<NoInfer<A>>,
) => EffectAtom<A, ErrorOf<P>>;

/** The part of the platform's `Storage` that `storageAtom` uses. */
export interface TextStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, text: string): void;
  removeItem(key: string): void;
}

/** The options of `storageAtom`. */
export interface StorageAtomOptions<A> {
  /** `localStorage` by default. `() => sessionStorage` is safe on a server, and where it is blocked. */
  readonly storage?: TextStorage | (() => TextStorage) | undefined;
  /** One value serves every user, and outlasts `store.reset()`, as a theme should. */
  readonly acrossUsers?: boolean | undefined;
  /** Turns a value that is not JSON into one that is. */
  readonly encode?: ((value: A) => unknown) | undefined;
  /** Checks what was stored, or reverses `encode`. If it throws, the text counts as unreadable. */
  readonly decode?: ((json: unknown) => A) | undefined;
}
