import type { CallList } from "./call-list.js";
import type { MutationDefinition } from "./definition.js";
import { throwing } from "./mutate.js";

interface Scoped extends Pick<MutationDefinition, "callback"> {
  readonly scope?: string | undefined;
}

/** A call's scope, and the function that gives its program. */
export const scopeFor = ({ options, callback }: MutationDefinition, args: unknown[]): Scoped => {
  try {
    const scope = typeof options.scope === "function" ? options.scope(...args) : options.scope;
    // An id that is a number names the same scope as its text.
    return { scope: scope == null ? undefined : `${scope}`, callback };
  } catch (error) {
    return { callback: throwing(error) };
  }
};

/** For development: the last call that was made in each of a user's scopes. */
const lastInScope = /* @__PURE__ */ new WeakMap<
  CallList,
  Map<string, { readonly name: string; readonly isStored: boolean }>
>();

/** Stored calls have one queue of their own, so they cannot take turns with calls that are not stored. */
export const checkScope = (
  list: CallList,
  { name }: MutationDefinition,
  scope: string | undefined,
  isStored: boolean,
): void => {
  if (scope === undefined) return;
  const scopes = lastInScope.get(list) ?? new Map();
  const last = scopes.get(scope);
  if (last && last.name !== name && last.isStored !== isStored) {
    const [stored, other] = isStored ? [name, last.name] : [last.name, name];
    throw new Error(
      `effect-micro-hooks: "${stored}" and "${other}" share the scope "${scope}", but only "${stored}" is stored, so their calls cannot take turns. List both in OfflineBoundary's mutations, or neither.`,
    );
  }
  lastInScope.set(list, scopes.set(scope, { name, isStored }));
};
