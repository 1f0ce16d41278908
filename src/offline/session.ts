import { batch, changeInRender } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Generation, Provider, UserId, Visit } from "../core/generation.js";
import { later } from "../core/later.js";
import type { MutationDefinition } from "../features/mutations/mutation.js";
import type { ProviderSlot } from "../hooks/provider.js";
import { Database } from "./database.js";
import { Dispatcher } from "./dispatcher.js";
import { Reads } from "./reads.js";
import { SavedValues } from "./saved-values.js";

export interface Settings {
  readonly name: string;
  readonly version: unknown;
  readonly maxAge: number;
  readonly mutations: readonly MutationDefinition[];
}

/** Not in a hook's state, which React throws away if the boundary's first render suspends. */
const sessions = /* @__PURE__ */ new WeakMap<Visit, Session>();

/** The user whom a provider still names after `store.reset()`, although they have left. */
const resetUsers = /* @__PURE__ */ new WeakMap<Provider, UserId>();

/** One user's time beneath one boundary. It outlasts a change of services. */
export class Session {
  readonly #name: string;
  readonly #values: SavedValues;
  readonly #dispatcher: Dispatcher;
  readonly #reads = new Map<Cache, Reads>();
  readonly #listening = new AbortController();
  /** Until the stored calls and values have been read. */
  #restored: Promise<unknown> | undefined;
  #holders = 0;
  #isOpen = false;

  /** Gives the session for a boundary that is rendering, unless its user has left. */
  static for(generation: Generation, cache: Cache, settings: Settings): Session | undefined {
    const { visit, user } = generation;
    const provider = generation.provider as Provider;
    if (visit.hasLeft || resetUsers.get(provider) === user) return;
    resetUsers.delete(provider);
    let session = sessions.get(visit);
    if (!session || !session.#suits(user, settings))
      sessions.set(visit, (session = new Session(generation, settings)));
    session.#values.maxAge = settings.maxAge;
    session.#dispatcher.mutations = settings.mutations;
    changeInRender(() => session.#serve(cache));
    return session;
  }

  constructor(generation: Generation, { name, version, maxAge }: Settings) {
    const userKey = JSON.stringify(generation.user);
    // Not at once, as this may be a render, and `onError` may set state.
    const database = new Database(name, (error) => void later(() => generation.report(error)));
    this.#name = name;
    this.#values = new SavedValues(database, userKey, version, maxAge);
    this.#dispatcher = new Dispatcher(database, userKey, this.#values);
    // The calls first, so that no value shows without their patches.
    this.#restored = this.#dispatcher.queue
      .restore()
      .then(() => this.#values.restore())
      .then(() => {
        this.#restored = undefined;
        for (const [cache, reads] of this.#reads) {
          cache.restored = undefined;
          reads.catchUp();
        }
      })
      .catch(database.report);
    for (let above: Generation | undefined = generation; above; above = above.parent) {
      const leaving = above;
      leaving.visit.watchers.add(() => this.#onLeave(leaving, generation));
    }
  }

  hold(): void {
    this.#holders++;
  }

  /** Waits a microtask, so that a boundary which replaces another in one commit keeps the session. */
  release(): void {
    later(() => --this.#holders || this.#close());
  }

  /** Call it each time the boundary is set up. It starts to send and to save. */
  open(generation: Generation, cache: Cache): void {
    const dispatcher = this.#dispatcher;
    const { signal } = this.#listening;
    if (signal.aborted) return;
    for (const other of this.#reads.keys()) if (other !== cache) this.#leaveAlone(other);
    dispatcher.generation = generation;
    // The provider's own effect comes after this one. `<Activity>` may have ended the patches.
    later(() => {
      batch(() => dispatcher.views.get(cache)?.repatch());
      dispatcher.sender.sendNow();
    });
    if (this.#isOpen) return;
    this.#isOpen = true;
    dispatcher.queue.connect();
    const listen = (type: string, listener: () => void): void => {
      window.addEventListener(type, listener, { signal });
    };
    listen("online", () => {
      for (const reads of this.#reads.values()) reads.reconnect();
      dispatcher.sender.sendNow();
    });
    listen("focus", () => dispatcher.sender.sendNow());
    // A phone may end a hidden page with no further event.
    listen("visibilitychange", () => this.#values.flush());
    listen("pagehide", () => this.#values.flush());
  }

  /** An error from the boundary's children has reached it. */
  noteCrash(): void {
    for (const reads of this.#reads.values()) reads.crashWatch.convictAll();
  }

  #suits(user: UserId, { name, version }: Settings): boolean {
    return (
      !this.#listening.signal.aborted &&
      name === this.#name &&
      version === this.#values.version &&
      JSON.stringify(user) === this.#dispatcher.queue.userKey
    );
  }

  #serve(cache: Cache): void {
    if (this.#reads.has(cache)) return;
    const reads = new Reads(cache, this.#values);
    this.#reads.set(cache, reads);
    cache.extensions.push(reads);
    cache.restored = this.#restored;
    this.#dispatcher.showIn(cache);
    if (!this.#restored) reads.catchUp();
  }

  #leaveAlone(cache: Cache): void {
    const reads = this.#reads.get(cache) as Reads;
    reads.crashWatch.dismiss();
    cache.extensions.splice(cache.extensions.indexOf(reads), 1);
    this.#reads.delete(cache);
    this.#dispatcher.views.delete(cache);
  }

  #onLeave({ visit, provider, user }: Generation, own: Generation): void {
    const slot = provider as ProviderSlot | undefined;
    if (visit.next) resetUsers.set(own.provider as Provider, own.user);
    if (visit.next || !slot?.isUnmounted) {
      const next = slot?.task.view.generation.user;
      this.#dispatcher.queue.handOver(JSON.stringify((next !== user && next) || null));
      this.#close();
      this.#values.forget();
    } else this.#close();
  }

  #close(): void {
    if (this.#listening.signal.aborted) return;
    this.#listening.abort();
    this.#dispatcher.close();
    this.#values.flush();
    for (const cache of this.#reads.keys()) this.#leaveAlone(cache);
  }
}
