import type { Generation, Visit } from "../core/generation.js";
import { later } from "../core/later.js";

/** For each visit, the `[user, other]` pairs for which `onOtherUser` has been called. */
const told = /* @__PURE__ */ new WeakMap<Visit, Set<string>>();

/**
 * Calls the nearest `onOtherUser`, once for each other user until that provider's `user` changes.
 */
export const tellOtherUser = (generation: Generation | undefined, other: string | null): void => {
  if (!generation) return;
  const { provider } = generation;
  const onOtherUser = provider?.props.options.onOtherUser;
  if (!provider || !onOtherUser) {
    tellOtherUser(generation.parent, other);
    return;
  }
  // Wait a microtask, because this may be called in a render.
  later(() => {
    const { visit, user } = provider.task.view.generation;
    const pairs = told.get(visit) ?? new Set();
    const pair = JSON.stringify([user, other]);
    if (user === other || pairs.has(pair)) return;
    told.set(visit, pairs.add(pair));
    onOtherUser(other);
  }).catch(generation.report);
};
