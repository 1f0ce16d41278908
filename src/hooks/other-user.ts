import type { Generation, Visit } from "../core/generation.js";
import { later } from "../core/later.js";
import type { ProviderSlot } from "./provider.js";

/** For each visit, the pairs of its user and another that the app has been told of. */
const told = /* @__PURE__ */ new WeakMap<Visit, Set<string>>();

/** Calls the nearest `onOtherUser`, once for each other user until that provider's own changes. */
export const tellOtherUser = (generation: Generation | undefined, other: string | null): void => {
  if (!generation) return;
  const provider = generation.provider as ProviderSlot | undefined;
  const onOtherUser = provider?.props.options.onOtherUser;
  if (!provider || !onOtherUser) {
    tellOtherUser(generation.parent, other);
    return;
  }
  // Not at once, as this may be a render.
  later(() => {
    const { visit, user } = provider.task.view.generation;
    const pairs = told.get(visit) ?? new Set();
    const pair = JSON.stringify([user, other]);
    if (user === other || pairs.has(pair)) return;
    told.set(visit, pairs.add(pair));
    onOtherUser(other);
  }).catch(generation.report);
};
