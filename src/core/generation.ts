import type { Env } from "./run.js";
import type { Recipe } from "./services.js";

/** A user's id, `null` for someone who is signed out, or `undefined` where the app does not say. */
export type UserId = string | null | undefined;

/** One user's time beneath one provider. It may span several generations, and ends when they leave. */
export interface Visit {
  /** `leave` sets this. A provider sets it in its commit, a microtask before it calls `leave`. */
  hasLeft?: true;
  /** A provider has rendered for another user, and that render may be about to commit. */
  mayEnd?: true;
  /** The functions that stop the user's work when the user leaves. */
  readonly watchers: Set<() => void>;
  /** The visit that `store.reset()` began in its place. */
  next?: Visit;
}

/**
 * Stands for whoever is taken to be using the app, and so owns the plain atoms. It is replaced when
 * a user leaves and, where no `user` is named, when the services change.
 */
export interface Identity {
  /** No user came before this one, so a payload that names no user cannot be someone else's. */
  readonly isFirst?: boolean | undefined;
}

/**
 * - `rendered`: made in a render, which may never commit. On a server it stays so.
 * - `committed`: its render has committed, and the effects of its children are about to run.
 * - `mounted`: its provider's own effect has run.
 * - `ended`: its provider has unmounted or has new props. `<Activity>` may mount it again.
 *   One that never commits is ended by its last suspended reader, and a widget's by the widget.
 */
export type GenerationPhase = "rendered" | "committed" | "mounted" | "ended";

/** One provider, for all its generations. */
export interface Provider {
  /** It has been removed for good, and not merely hidden. */
  isUnmounted?: true;
}

/**
 * One user with one set of services. Whatever was loaded, sent or begun beneath a provider belongs
 * to its generation, and a new one starts all of that afresh.
 */
export interface Generation extends Env {
  /** A page or a widget with no provider has none of these four. */
  readonly provider?: Provider | undefined;
  /** The generation of the nearest provider above. */
  readonly parent?: Generation | undefined;
  readonly recipe?: Recipe | undefined;
  readonly user?: UserId;
  readonly visit: Visit;
  readonly identity: Identity;
  /** Written only by `enterPhase`. */
  phase: GenerationPhase;
  readonly watchers: ((phase: GenerationPhase) => void)[];
}

export const createVisit = (): Visit => ({ watchers: new Set() });

/** The generation of a tree that has no provider. */
export const createRootGeneration = (): Generation => ({
  report: (error) => console.error(error),
  visit: createVisit(),
  identity: { isFirst: true },
  phase: "mounted",
  watchers: [],
});

export const enterPhase = (generation: Generation, phase: GenerationPhase): void => {
  if (generation.phase === phase) return;
  generation.phase = phase;
  for (const watcher of generation.watchers) watcher(phase);
};

export const leave = (visit: Visit): void => {
  visit.hasLeft = true;
  for (const watcher of visit.watchers) {
    visit.watchers.delete(watcher);
    watcher();
  }
};

/**
 * The visits of a generation and of the generations above it.
 *
 * After a reset, a mounted component acts for the next user even before it has rendered again. So
 * `isMounted` follows each visit to the one that replaced it. A tree with no provider gets no new
 * generation from a reset, so its visit is always followed.
 */
export const visitsOf = (generation: Generation | undefined, isMounted?: boolean): Visit[] => {
  if (!generation) return [];
  let { visit } = generation;
  while (visit.next && (isMounted || !generation.provider)) visit = visit.next;
  return [visit, ...visitsOf(generation.parent, isMounted)];
};

/** Calls `watcher` when any of the visits ends, or now if one has. Gives the way to stop watching. */
export const onLeave = (visits: readonly Visit[], watcher: () => void): (() => void) => {
  for (const visit of visits) {
    if (visit.hasLeft) watcher();
    else visit.watchers.add(watcher);
  }
  return () => {
    for (const visit of visits) visit.watchers.delete(watcher);
  };
};
