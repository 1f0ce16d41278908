import { changeInRender } from "../cache/batch.js";
import type { Cache, Owner } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import { DEFAULT_IDLE_TTL_MS, expireAfter } from "../cache/time.js";
import { later } from "../core/later.js";
import { internalsOf } from "../store/handle.js";
import { nameOf } from "../store/names.js";
import type { Store } from "../types/atoms.js";
import { applyOnce, deliver, isFor, turnAway } from "./deliver.js";
import { type Payload, parse, type Sent } from "./payload.js";
import { hydratedValues, renewSnapshot, snapshotOf } from "./snapshots.js";

/** For each name, the first item: the one that the page's HTML was rendered with. */
const firstItemsIn = /* @__PURE__ */ perCache((cache) => {
  const first = new Map<string | undefined, Sent>();
  hydratedValues.set(cache, (entry) => {
    const sent = first.get(nameOf(entry));
    return sent?.late ? undefined : sent?.stateFor(entry);
  });
  const onEnd = (): void => {
    first.clear();
    delete cache.snapshot;
    delete cache.streamedSnapshot;
  };
  return { first, onEnd };
});

const addToSnapshots = (cache: Cache, { byName }: Payload): void => {
  const { first } = firstItemsIn(cache);
  for (const [name, sent] of byName) {
    if (first.has(name)) continue;
    first.set(name, sent);
    // After mounting, a text more likely comes from a navigation than from a streamed part.
    // Navigations never end, so their items must expire.
    if (cache.hasMounted) expireAfter(DEFAULT_IDLE_TTL_MS, () => first.delete(name));
  }
  renewSnapshot(cache);
  cache.streamedSnapshot = snapshotOf(cache, (entry) => first.get(nameOf(entry))?.stateFor(entry));
};

/** A clock that has been set back counts as time gone by, and an unknown age as a very long one. */
const asRestored = (payload: Payload, age: number): Payload => {
  const storedFor = Number.isFinite(age) ? Math.abs(age) : Number.MAX_SAFE_INTEGER;
  const byName = new Map<string | undefined, Sent>();
  for (const [name, sent] of payload.byName) {
    // Whatever a server sends is newer.
    const stamp = -Infinity;
    byName.set(name, { ...sent, age: (sent.age ?? 0) + storedFor, stamp, isRestored: true });
  }
  return { ...payload, byName, mark: undefined };
};

/**
 * For each provider or store: the last other user for whom texts have come, and for each of those
 * texts a function that gives it to a cache.
 */
const turnedAway = /* @__PURE__ */ new WeakMap<
  Owner,
  { readonly user: Payload["user"]; readonly gives: Map<number, (cache: Cache) => void> }
>();

/** Keeps a text that is another user's, because the provider may yet change to that user. */
const keepForItsUser = (
  owner: Owner,
  { id, user }: Payload,
  give: (cache: Cache) => void,
): void => {
  const last = turnedAway.get(owner);
  const gives = last && last.user === user ? last.gives : new Map();
  turnedAway.set(owner, { user, gives: gives.set(id, give) });
  owner.onCache = (cache) => gives.forEach((each) => void each(cache));
};

/**
 * Gives a store the text from `dehydrate`. Text that is malformed, or from a newer release, goes to
 * the store's `onError` as an error, and the atoms load normally. For text that was kept in storage,
 * `age` says for how many milliseconds.
 */
export const hydrate = (
  store: Store,
  text: string | null | undefined,
  options?: { readonly age?: number | undefined },
): void => {
  const { cache: inForce, cacheForPayload = inForce, isPage, onCommit } = internalsOf(store);
  const age = options?.age;
  const payload = age === undefined ? parse(text) : asRestored(parse(text), age);
  const give = (cache: Cache): void => {
    // Each render may repeat the call, and only the first does anything.
    if (!isFor(payload, cache) || !deliver(cache, payload)) return;
    changeInRender(() => applyOnce(cache, payload));
    // No server has rendered what comes from storage.
    if (age === undefined && !isPage) addToSnapshots(cache, payload);
  };
  const cache = cacheForPayload();
  if (isFor(payload, cache)) {
    give(cache);
    onCommit?.(() => give(cacheForPayload()));
  } else if (payload.user !== undefined) {
    turnAway(payload, cache);
    keepForItsUser(cache.owner, payload, (next) => {
      if (isFor(payload, next)) give(next);
      // The text has come before the first provider, which is only now there to be told.
      // StrictMode may render a provider twice, and by the microtask the cache has the one that stays.
      else if (next === cache) later(() => turnAway(payload, next));
    });
  }
};
