// Which session a boundary belongs to, and when that ends.
import type { Generation, Provider, UserId, Visit } from "../core/generation.js";
import { createSession, type Session, type Settings } from "./session.js";

export interface HeldSession extends Session {
  /** Stands for its user, name and version. */
  readonly identity: string;
  /** How many boundaries have committed with it. */
  holders: number;
}

/** Not in a hook's state, which React throws away if the boundary's first render suspends. */
const sessions = /* @__PURE__ */ new WeakMap<Visit, HeldSession>();

/** The user whom a provider still names after `store.reset()`, although they have left. */
const resetUsers = /* @__PURE__ */ new WeakMap<Provider, UserId>();

/** Gives the session for a boundary that is rendering, unless its user has left. */
export const sessionFor = (generation: Generation, settings: Settings): HeldSession | undefined => {
  const { visit, user } = generation;
  const provider = generation.provider as Provider;
  if (visit.hasLeft || resetUsers.get(provider) === user) return;
  resetUsers.delete(provider);
  const identity = JSON.stringify([user, settings.name, settings.version]);
  const last = sessions.get(visit);
  if (last?.identity === identity && !last.isClosed()) return last;

  const session = { ...createSession(generation, settings), identity, holders: 0 };
  sessions.set(visit, session);
  for (let above: Generation | undefined = generation; above; above = above.parent) {
    const { visit: leaving, user: leaver } = above;
    const slot = above.provider as Provider;
    leaving.watchers.add(() => {
      const next = slot.task.view.generation.user;
      // Whoever is signed out is still there after a reset.
      if (leaving.next && user !== null) resetUsers.set(provider, user);
      // An unmount is no sign that the user has signed out.
      if (slot.isUnmounted && !leaving.next) session.close();
      else session.close((next !== leaver && next) || null);
    });
  }
  return session;
};
