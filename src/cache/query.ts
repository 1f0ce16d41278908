import { inDevelopment } from "../core/development.js";
import type { Runtime } from "../core/runtime.js";
import type { Atom, EffectAtom, QueryOptions } from "../types/atoms.js";
import type { ErrorOf, ValueOf } from "../types/program.js";
import { asAtom } from "./cache.js";
import { type QueryDefinition, QueryEntry } from "./query-entry.js";
import { keyOfArgs } from "./query-key.js";
import { noteSite } from "./query-sites.js";
import { WeakValues } from "./weak-values.js";

/**
 * Gives a function that finds the member for some arguments, and makes it if nothing holds one.
 * Arguments that have one `keyOf` share a member.
 */
export const membersBy = <Member extends object>(
  keyOf: (args: unknown[]) => string,
  create: (args: unknown[], key: string | false) => Member,
): ((args: unknown[]) => Member) => {
  const byId = new WeakValues<Member>();
  const byKey = new WeakValues<Member>();
  return (args) => {
    // Most families take one id, which is its own key. Making a key would double a row's cost.
    const isId = args.length === 1 && (typeof args[0] === "string" || Number.isFinite(args[0]));
    const members = isId ? byId : byKey;
    const key = isId ? args[0] : keyOf(args);
    return members.get(key) ?? members.set(key, create(args, !isId && (key as string)));
  };
};

/** What a query is inside. */
export interface QueryFamily {
  (...args: unknown[]): Atom<unknown>;
  readonly shared: Shared;
  /**
   * `createQuery` itself. A wrapper calls it from here, so that wrapping an atom imports no query
   * code.
   */
  readonly redefine: (shared: Shared) => unknown;
}

/** The definition of a query's member. */
export interface Member extends QueryDefinition {
  readonly queryName: string;
  readonly loadArgs: readonly unknown[];
}

/** What the members of one query share. */
export type Shared<Args extends unknown[] = never> = Pick<
  Member,
  "queryName" | "runtime" | "build" | "createEntry" | "hear"
> & {
  readonly options: QueryOptions<unknown, Args>;
};

export const createQuery = <Public, Args extends unknown[]>(shared: Shared<Args>): Public => {
  const { queryName, options } = shared;
  inDevelopment(() => {
    if (typeof queryName !== "string" || !queryName) {
      throw new Error(
        'effect-micro-hooks: a query needs a name before its function, as in query("issue", (id) => load(id)).',
      );
    }
  });
  noteSite(shared);
  const keyOf = (args: unknown[]): string => keyOfArgs(queryName, args);
  const memberFor = membersBy(keyOf, (given, json): Member => {
    // A copy, as the caller may change its objects, and the member must go on loading what its key says.
    const args: Args = json ? JSON.parse(json) : given;
    const { tags, serialize } = options;
    return {
      ...shared,
      kind: "effect",
      key: serialize === false ? undefined : [queryName, ...args],
      tags: typeof tags === "function" ? tags(...args) : tags,
      family,
      familyArgs: args,
      loadArgs: args,
    };
  });
  const family = (...args: unknown[]): Atom<unknown> => {
    // An `undefined` at the end is an argument that was left out.
    while (args.length && args.at(-1) === undefined) args.pop();
    return asAtom(memberFor(args));
  };
  family.shared = shared;
  family.redefine = createQuery;
  return family as Public;
};

export const bindQuery =
  (runtime: Runtime) =>
  <Args extends unknown[], P>(
    queryName: string,
    load: (...args: Args) => P,
    options: QueryOptions<ValueOf<P>, Args> = {},
  ): ((...args: Args) => EffectAtom<ValueOf<P>, ErrorOf<P>>) => {
    inDevelopment(() => {
      if (typeof queryName !== "string" || typeof load === "function") return;
      throw new Error(
        `effect-micro-hooks: the query "${queryName}" needs a function that gives its program, as in () => program.`,
      );
    });
    return createQuery({
      queryName,
      options,
      runtime,
      build(this: Member) {
        return load(...(this.loadArgs as Args));
      },
      createEntry(this: Member, cache) {
        return new QueryEntry(this, cache);
      },
    });
  };
