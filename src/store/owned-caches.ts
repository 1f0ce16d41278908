// Which cache of a `createStore()` serves which provider: the rules that keep one user from the
// next.
//
// A store with no services of its own borrows its provider's. Each of its caches is, in turn:
// - unclaimed: no provider has rendered with it. It may hold what was prefetched or hydrated.
// - claimed: a provider has. Another provider with the same user and services shares it.
// - closed to newcomers: it has been mounted on borrowed services, or was mounted at `dispose`.
// - ended: its last provider has unmounted. But an open cache that borrows nothing stays claimed,
//   and waits for the next provider.
//
// A provider that may not use the newest cache gets a new one. Older caches live on while mounted.
import { batch } from "../cache/batch.js";
import { Cache, type Owner, type StoreState } from "../cache/cache.js";
import {
  createVisit,
  type Generation,
  type GenerationPhase,
  leave,
  onLeave,
  type Provider,
  type Visit,
  visitsOf,
} from "../core/generation.js";
import { later } from "../core/later.js";
import { isSameList, servicesOf } from "../core/same-services.js";
import { willBeRetried } from "../host/suspense.js";
import { afterReset, replaceCache, resetProvider } from "./reset.js";

/** A cache, and who may use it. */
interface OwnedCache extends StoreState {
  /** The props that its borrowed services are built from. This is absent while it is unclaimed. */
  borrowed?: readonly unknown[];
  /** The visits of the providers above the one that claimed it. It ends with any of them. */
  outerVisits?: readonly Visit[];
  /** The generation that claimed it last. */
  claimedBy?: Generation;
  readonly mounted: Set<Generation>;
  /** Only the providers that have it already may go on using it. */
  isClosedToNewcomers?: boolean;
}

export class OwnedCaches implements Owner, StoreState {
  hasChanged?: true;
  onCache?(cache: Cache): void;
  readonly #own: Generation;
  readonly #live = new Set<OwnedCache>();
  /**
   * The providers that a reset must reach: mounted, hidden, or unmounted with unfinished writes.
   */
  readonly #providers = new Set<Provider>();
  /** The cache that the next provider gets, if `#mayUse` allows. */
  #newest: OwnedCache;
  /** The cache of the provider that committed last. */
  #committed: OwnedCache | undefined;
  /** The cache of a provider that is rendering at this moment. */
  #rendering: OwnedCache | undefined;
  /** Stops watching for the newest cache's user to leave, while that cache has no provider. */
  #stopWaiting: (() => void) | undefined;

  /** With `services` in `own`, the store borrows none, and its providers of one user share one cache. */
  constructor(own: Generation) {
    this.#own = own;
    this.#newest = this.#create({});
  }

  /** A render with new services may never commit, so the old cache is in force until it does. */
  get inForce(): StoreState {
    return this.#committed ?? this.#newest;
  }

  /** What the store's own functions use. */
  get cache(): Cache {
    return this.inForce.cache;
  }

  get all(): Cache[] {
    return [...new Set([this.inForce, ...this.#live])].map(({ cache }) => cache);
  }

  /**
   * A payload that comes between two providers is for the next one, so this opens a new cache for
   * it.
   */
  cacheForPayload(): Cache {
    if (this.#rendering) return this.#rendering.cache;
    if (this.cache.isEnded) {
      this.#moveListeners();
      this.#committed = undefined;
      this.#newest = this.#create({ identity: {} });
    }
    return this.cache;
  }

  /** For `dispose`: a later provider must not see what the mounted providers still show. */
  closeToNewcomers(): void {
    for (const owned of this.#live) owned.isClosedToNewcomers ||= owned.mounted.size > 0;
  }

  /** Gives a rendering provider its cache: the newest one if it may use that, or else a new one. */
  claim(generation: Generation): StoreState {
    const { user = this.#own.user } = generation;
    const borrowed = this.#own.services ? [] : servicesOf(generation);
    const last = this.#newest;
    const { env } = last.cache;
    const hasLeft = last.outerVisits?.some((visit) => visit.hasLeft);
    if (hasLeft || !this.#mayUse(last, borrowed, user)) {
      this.#moveListeners();
      // The same rule as a provider's own: see `Identity`.
      const stays =
        user === undefined
          ? env.user === user && isSameList(last.borrowed ?? borrowed, borrowed)
          : env.user === user || env.user === null;
      this.#newest = this.#create({ user, identity: stays && !hasLeft ? env.identity : {} });
    }
    const owned = (this.#rendering = this.#newest);
    later(() => (this.#rendering = undefined));
    owned.borrowed = borrowed;
    owned.claimedBy = generation;
    owned.outerVisits = visitsOf(generation.parent);
    owned.cache.enter("rendered");
    this.#live.add(owned);
    if (!owned.mounted.size) this.#lend(owned, generation);
    this.onCache?.(owned.cache);
    generation.watchers.push((phase) => this.#follow(owned, generation, phase));
    return owned;
  }

  #mayUse(owned: OwnedCache, wanted: readonly unknown[], user: Generation["user"]): boolean {
    const { cache, borrowed, isClosedToNewcomers, mounted } = owned;
    if (!borrowed) return cache.env.user === undefined || cache.env.user === user;
    if (cache.env.user !== user || !isSameList(borrowed, wanted)) return false;
    // The same props may build another user's services, so a cache that has been mounted on borrowed
    // ones is never handed on. Preact alone unmounts a provider while it is suspended, and that one
    // must find its cache again.
    return (
      (!isClosedToNewcomers && !cache.isEnded) ||
      (!mounted.size && [...cache.kept].some(willBeRetried))
    );
  }

  /** Keeps a cache in step with the phase of a generation that has claimed it. */
  #follow(owned: OwnedCache, generation: Generation, phase: GenerationPhase): void {
    const { mounted } = owned;
    if (phase === "ended") mounted.delete(generation);
    else {
      this.#moveListeners();
      if (generation.provider) this.#providers.add(generation.provider);
      this.#committed = owned;
      this.#live.add(owned);
      owned.cache.enter(phase);
      owned.cache.env.phase = phase;
    }
    if (phase === "mounted") {
      mounted.add(generation);
      owned.isClosedToNewcomers ||= !!owned.borrowed?.length;
      // Discard an unclaimed cache, because its payload was meant for the user who has just
      // mounted.
      if (!this.#newest.borrowed) this.#newest = owned;
      this.#endPassedOver();
    }
    const [remaining] = mounted;
    if (remaining) this.#lend(owned, remaining);
    else if (phase === "ended") this.#vacate(owned, generation);
  }

  /** Ends each cache that waited for a provider and will now get none, or `keepAlive` would run on in it. */
  #endPassedOver(): void {
    for (const owned of this.#live) {
      const { claimedBy, mounted, cache } = owned;
      if (owned === this.#newest || mounted.size || (claimedBy && claimedBy.phase !== "ended"))
        continue;
      cache.enter("ended");
      this.#live.delete(owned);
    }
  }

  /**
   * The cache's last provider has gone. Ends the cache, or leaves it to wait for the next provider.
   */
  #vacate(owned: OwnedCache, generation: Generation): void {
    const { env } = owned.cache;
    const { provider } = generation;
    const visits = visitsOf(generation, true);
    this.#moveListeners();
    for (const each of this.#providers) {
      const hasWrites = each.task.view.generation.visit.watchers.size;
      if (each.isUnmounted && each !== provider && !hasWrites) this.#providers.delete(each);
    }

    const hasUserLeft =
      [...visits, ...(owned.outerVisits ?? [])].some((visit) => visit.hasLeft) ||
      (provider?.isUnmounted && provider.props.options.user != null);
    // The user of a provider that is hidden, or nested, may leave later.
    if (owned === this.#newest && !hasUserLeft) {
      this.#stopWaiting?.();
      this.#stopWaiting = onLeave(visits, () => {
        if (!owned.mounted.size) this.#vacate(owned, generation);
      });
    }
    const isFree = !owned.borrowed?.length && owned === this.#newest && !hasUserLeft;
    // With no borrowed services, the cache waits for the next provider.
    if (isFree && !owned.isClosedToNewcomers) {
      for (const entry of owned.cache.kept) entry.unpin();
      return;
    }
    owned.cache.enter("ended");
    this.#live.delete(owned);
    const other = [...this.#live].find(({ mounted }) => mounted.size);
    if (hasUserLeft) leave(env.visit);
    if (hasUserLeft && owned === this.#newest)
      this.#newest = other ?? this.#create({ identity: {} });
    // After `dispose`, a store that borrowed nothing is as good as new.
    else if (isFree && !other) this.#newest = this.#create({ identity: env.identity });
    // With no provider left, the store's own functions go on using the ended cache.
    if (this.#committed === owned)
      this.#committed = other ?? (owned === this.#newest ? owned : undefined);
  }

  /**
   * Has the store's subscribers move to the cache that is in force a microtask from now. Call it
   * before another cache may come into force.
   */
  #moveListeners(): void {
    const { cache } = this;
    later(() => {
      if (cache === this.cache) return;
      batch(() => {
        for (const entry of cache.kept) entry.notify();
      });
    });
  }

  resetAll(): void {
    const affected = new Set([this.inForce as OwnedCache, this.#newest, ...this.#live]);
    const generations: Generation[] = [];
    for (const { task, isUnmounted } of this.#providers) {
      const { generation, store } = task.view;
      if (isUnmounted) leave(generation.visit);
      // A provider may have moved on to another store.
      else if (store?.cache.owner === this) {
        affected.add(store as OwnedCache);
        generations.push(generation);
      }
    }
    for (const owned of affected) replaceCache(owned, afterReset(owned.cache.env));
    for (const generation of generations) resetProvider(generation);
  }

  /**
   * Resets for a handle from `useAtomStore`. A handle whose user has left must not sign the next
   * user out.
   */
  #resetFrom(owned: OwnedCache): void {
    const { claimedBy } = owned;
    if (visitsOf(claimedBy, true).some((visit) => visit.hasLeft)) return;
    const present = claimedBy?.provider?.task.view;
    this.resetAll();
    // A handle from before new services, or a sign-in, must go on reaching plain atoms.
    if (present?.store?.cache.owner === this && present.store !== owned)
      replaceCache(owned, present.store.cache.env);
  }

  /** Lends a cache the services, the provider and the user of a generation. */
  #lend(
    { cache }: OwnedCache,
    { services, provider, parent, user = this.#own.user }: Generation,
  ): void {
    cache.env = { ...cache.env, services: this.#own.services ?? services, provider, parent, user };
  }

  #create(changes: Partial<Generation>): OwnedCache {
    const env: Generation = { ...this.#own, visit: createVisit(), phase: "rendered", ...changes };
    const owned: OwnedCache = {
      cache: new Cache(env, this),
      mounted: new Set(),
      resetAll: () => this.#resetFrom(owned),
    };
    // React Native's `window` has no events, but its stores are an app's and never a request's.
    if (globalThis.navigator?.product === "ReactNative") owned.cache.hasMounted = true;
    this.#live.add(owned);
    return owned;
  }
}
