import { createQuery, type Member, type Shared } from "../../cache/query.js";
import { inDevelopment } from "../../core/development.js";
import type { Runtime } from "../../core/runtime.js";
import type { ErrorOf, ValueOf } from "../../types/program.js";
import type { TwoWayQuery, TwoWayQueryOptions } from "../../types/reads.js";
import { inSeries } from "./series.js";
import { passStartOn, withStartCursor } from "./start-cursors.js";
import { TwoWayEntry } from "./two-way-entry.js";

function checkOptions(options: { next?: unknown; earlier?: unknown; maxPages?: unknown }): void {
  inDevelopment(() => {
    const { next, earlier, maxPages = Infinity } = options ?? {};
    if (typeof next !== "function" || typeof earlier !== "function") {
      throw new Error(
        "effect-micro-hooks: twoWayQuery needs the options { first, next, earlier }: the first page's cursor, and functions from a page to the cursors after and before it, or to null at an end.",
      );
    }
    if (maxPages !== Infinity && !(Number.isInteger(maxPages) && Number(maxPages) > 0)) {
      throw new Error(
        `effect-micro-hooks: twoWayQuery's maxPages must be a whole number above 0, and is ${JSON.stringify(maxPages)}. Leave it out to keep every page.`,
      );
    }
  });
}

export const bindTwoWayQuery =
  (runtime: Runtime) =>
  <Cursor, Args extends unknown[], P>(
    queryName: string,
    load: (cursor: Cursor, ...args: Args) => P,
    options: TwoWayQueryOptions<Cursor, ValueOf<P>, Args>,
  ): TwoWayQuery<Args, ValueOf<P>, ErrorOf<P>> => {
    inDevelopment(() => checkOptions(options));
    const shared: Shared<Args> & Pick<Member, "onRemake"> = {
      queryName,
      options: { ...options, ...withStartCursor(options) },
      runtime: inSeries(runtime),
      onRemake: passStartOn,
      build(this: Member, _entry, cursor) {
        return load(cursor as Cursor, ...(this.loadArgs as Args));
      },
      createEntry(this: Member, cache) {
        return new TwoWayEntry(this, cache);
      },
    };
    return createQuery(shared);
  };
