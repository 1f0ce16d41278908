// Decides which user a payload is for, and whether the store has had it before.
import type { Cache, Owner } from "../cache/cache.js";
import { inDevelopment } from "../core/development.js";
import { later } from "../core/later.js";
import { tellOtherUser } from "../hooks/other-user.js";
import type { Payload } from "./payload.js";
import { sentValuesIn } from "./sent-values.js";

/** Forgetting a text is safe. If it comes again, it is judged as a new text would be. */
const MOST_TEXTS_REMEMBERED = 1000;

/** Sets a text's record, and forgets the oldest beyond the limit. */
export const remember = <Value>(records: Map<number, Value>, id: number, record: Value): void => {
  const [oldest] = records.set(id, record).keys();
  if (records.size > MOST_TEXTS_REMEMBERED) records.delete(oldest as number);
};

/** A text that names no user could be anyone's, once a store has had more than one. */
export const isFor = ({ user, error }: Payload, { env }: Cache): unknown =>
  error || (user === undefined ? env.identity.isFirst : user === env.user);

/** Tells the app of a text that is someone else's. */
export const turnAway = ({ user }: Payload, cache: Cache): void => {
  if (user === undefined) return;
  if (cache.env.user !== undefined && cache.isLongLived) tellOtherUser(cache.env, user);
  inDevelopment(() => {
    later(() => {
      if (cache.env.user !== undefined) return;
      console.warn(
        "effect-micro-hooks: a dehydrated text names its user, and is ignored as this store names none. Pass `user` to the EffectRuntimeProvider, or to createStore.",
      );
    });
  });
};

interface Delivery {
  readonly cache: Cache;
  isApplied?: true;
}

/**
 * Each store's deliveries, by payload id. A text can come again: Back replays old texts, and a
 * layout keeps its own.
 */
const deliveries = /* @__PURE__ */ new WeakMap<Owner, Map<number, Delivery>>();

export const wasGivenText = ({ owner }: Cache): boolean => deliveries.has(owner);

/**
 * Gives a payload to a cache unless its store has had it before, and says whether it did. Atoms that
 * are in use do not see it until `applyOnce`. `isHydrating` says that the server has rendered it.
 */
export const deliver = (cache: Cache, payload: Payload, isHydrating?: boolean): boolean => {
  const byId = deliveries.get(cache.owner) ?? new Map<number, Delivery>();
  const earlier = byId.get(payload.id)?.cache;
  // If the earlier cache never committed, its render was thrown away, and this is the retry.
  const wasUsed = earlier && (earlier.env.phase !== "rendered" || earlier.env.visit.hasLeft);
  if (earlier === cache || wasUsed || cache.isEnded) return false;
  deliveries.set(cache.owner, byId);
  remember(byId, payload.id, { cache });
  // A streamed part of the document may come after the cache of the first text has mounted.
  const [first] = byId.values();
  const isOfDocument =
    isHydrating || !first?.cache.hasMounted || globalThis.document?.readyState === "loading";
  sentValuesIn(cache).receive(payload, isOfDocument && cache.isLongLived);
  return true;
};

export const applyOnce = (cache: Cache, payload: Payload, haveMounted?: boolean): void => {
  const delivery = deliveries.get(cache.owner)?.get(payload.id);
  if (delivery?.cache !== cache || delivery.isApplied) return;
  delivery.isApplied = true;
  if (payload.error) cache.env.report(payload.error);
  sentValuesIn(cache).apply(payload, haveMounted);
};
