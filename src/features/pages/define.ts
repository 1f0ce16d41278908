import { createQuery, type Member } from "../../cache/query.js";
import { inDevelopment } from "../../core/development.js";
import type { FromAsync, Runtime } from "../../core/runtime.js";
import { defineEffectAtom, type ResultGet, takesMoreThan } from "../../graph/effect-atom.js";
import type { ErrorOf, ValueOf } from "../../types/program.js";
import type { InfiniteAtom, InfiniteAtomOptions, InfiniteQueryOptions } from "../../types/reads.js";
import { PagedEntry } from "./paged-entry.js";
import { inSeries } from "./series.js";

function checkCursors(name: string, options: { next?: unknown } | undefined): void {
  inDevelopment(() => {
    if (typeof options?.next === "function") return;
    throw new Error(
      `effect-micro-hooks: ${name} needs the options { first, next }: the first page's cursor, and a function from a page to the next cursor, or to null at the end.`,
    );
  });
}

export const bindInfiniteQuery =
  (runtime: Runtime) =>
  <Cursor, Args extends unknown[], P>(
    queryName: string,
    load: (cursor: Cursor, ...args: Args) => P,
    options: InfiniteQueryOptions<Cursor, ValueOf<P>, Args>,
  ): ((...args: Args) => InfiniteAtom<ValueOf<P>, ErrorOf<P>>) => {
    inDevelopment(() => checkCursors("infiniteQuery", options));
    return createQuery({
      queryName,
      options,
      runtime: inSeries(runtime),
      build(this: Member, _entry, cursor) {
        return load(cursor as Cursor, ...(this.loadArgs as Args));
      },
      createEntry(this: Member, cache) {
        return new PagedEntry(this, cache);
      },
    });
  };

/** `Getter` is the entry point's own `get`, as for `effectAtom`. */
export const bindInfiniteAtom =
  <Getter extends ResultGet>(runtime: Runtime, fromAsync: FromAsync) =>
  <Cursor, P>(
    load: (cursor: Cursor, get: Getter) => P,
    options: InfiniteAtomOptions<Cursor, ValueOf<P>>,
  ): InfiniteAtom<ValueOf<P>, ErrorOf<P>> => {
    inDevelopment(() => checkCursors("infiniteAtom", options));
    return defineEffectAtom(
      {
        runtime: inSeries(runtime),
        fromAsync,
        Entry: PagedEntry,
        build: (get, cursor) => load(cursor as Cursor, get as Getter),
        mayRead: () => takesMoreThan(1, load),
      },
      options,
    );
  };
