// One user's time beneath one boundary. It outlasts a change of services, and so may serve two caches.
import { batch, changeInRender } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Generation } from "../core/generation.js";
import { later } from "../core/later.js";
import { IDLE, PENDING } from "../core/state.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import { tellOtherUser } from "../hooks/other-user.js";
import { openDatabase } from "./database.js";
import type { UserKey, ValueRecord } from "./format.js";
import { createQueue, type QueuedCall } from "./queue.js";
import { createReads, type Reads } from "./reads.js";
import { createSavedValues } from "./saved-values.js";
import { createSender, type FindMutation } from "./sender.js";
import { showWrites, type Writes } from "./writes.js";

export interface Settings {
  readonly name: string;
  readonly version: unknown;
  readonly maxAge: number;
  readonly mutations: readonly MutationDefinition[];
}

export interface Session {
  /** For each render. It shows values and calls in the cache, and sends nothing. */
  readonly serve: (cache: Cache, latest: Settings) => void;
  /** For each time that the boundary is set up. It starts to send. */
  readonly open: (generation: Generation, cache: Cache) => void;
  /** An error from the boundary's children has reached it. */
  readonly noteCrash: () => void;
  /** With `nextUser`, this one has signed out, so their values are deleted. */
  readonly close: (nextUser?: string | null) => void;
  readonly isClosed: () => boolean;
}

export const createSession = ({ user, report }: Generation, settings: Settings): Session => {
  const { version } = settings;
  const userKey = JSON.stringify(user);
  const views = new Map<Cache, Reads & Writes>();
  const listening = new AbortController();
  const { signal } = listening;
  /** Whose services a call runs with. There is none until the boundary has mounted. */
  let mounted: Generation | undefined;
  /** Who last opened the boundary in any tab, and so whose cookie a request would carry. */
  let presentUser = userKey;
  /** Until then storage names whoever came before, and would refuse this user's values. */
  let isAnnounced = false;

  const isClosed = (): boolean => signal.aborted;
  const eachView = (visit: (view: Reads & Writes, cache: Cache) => unknown): void =>
    batch(() => views.forEach(visit));
  const mutationOf: FindMutation = (call) =>
    settings.mutations.find(({ name }) => name === call.name);
  // A clock that has been set back says nothing of an age, so that counts as time gone by.
  const isUsable = (record: ValueRecord): boolean =>
    record.version === version && Math.abs(Date.now() - record.savedAt) <= settings.maxAge;
  const invalidateDue = (): void => eachView((view) => view.invalidateDue());

  const onCall = (call: QueuedCall): void => {
    const { state } = call;
    eachView((view) => view.showCall(call));
    if (state !== PENDING) {
      // Before the call leaves storage, or a reload could show its write as undone.
      values.flush();
      call.run?.stop();
      call.tell?.(state);
    }
    // After an answer from the server, or a discard, there is no more reason to wait.
    send(state !== PENDING);
  };
  const onUser = (present: UserKey): void => {
    if (present === presentUser) return;
    presentUser = present;
    for (const call of queue.calls.values()) call.run?.stop();
    invalidateDue();
    send(true);
    tellOtherUser(mounted, JSON.parse(present));
  };

  // Not at once, as this may be a render, and `onError` may set state.
  const database = openDatabase(`effect-micro-hooks:${settings.name}`, (error) =>
    later(() => report(error)),
  );
  const values = createSavedValues(database, userKey, isUsable, () => isAnnounced);
  const queue = createQueue(database, userKey, onCall, onUser);
  const send = createSender(
    database,
    `${database.name}:${userKey}`,
    queue,
    mutationOf,
    () => !isClosed() && presentUser === userKey && mounted?.phase === "mounted" && mounted,
    invalidateDue,
  );
  // The calls first, so that no value shows without their patches.
  let restoring: Promise<unknown> | undefined = queue
    .readAgain()
    .then(values.restore)
    .then(() => {
      restoring = undefined;
      eachView((view) => view.catchUp());
    })
    .catch(report);

  const showCalls = (): void => eachView((view) => queue.calls.forEach(view.showCall));
  const leaveAlone = (view: Reads, cache: Cache): void => {
    // Readers that go along with their cache have not crashed.
    view.crashWatch.onTrial.clear();
    cache.extensions.splice(cache.extensions.indexOf(view), 1);
    views.delete(cache);
  };

  return {
    isClosed,
    noteCrash: () => eachView((view) => view.crashWatch.convictAll()),
    serve: (cache, latest) => {
      settings = latest;
      if (views.has(cache)) return;
      changeInRender(() => {
        const view = {
          ...createReads(cache, values, version, isUsable),
          ...showWrites(cache, queue, mutationOf, isClosed, send),
        };
        views.set(cache, view);
        cache.extensions.push(view);
        cache.beforeLoad = (_entry, closed) => restoring?.then(() => closed);
        view.catchUp();
      });
    },
    open: (generation, cache) => {
      if (isClosed()) return;
      if (!mounted) {
        queue.announceUser(userKey).then(() => {
          isAnnounced = true;
          values.flush();
        });
        const listen = (type: string, listener: () => void): void =>
          window.addEventListener(type, listener, { signal });
        listen("online", () => eachView((view) => view.reconnect()));
        for (const type of ["online", "focus"]) listen(type, () => send(true));
        // A phone may end a hidden page with no further event.
        for (const type of ["visibilitychange", "pagehide"]) listen(type, values.flush);
      }
      mounted = generation;
      eachView((view, other) => other === cache || leaveAlone(view, other));
      // The provider's own effect comes after this one.
      later(() => {
        showCalls();
        send(true);
      });
    },
    close: (nextUser) => {
      if (nextUser !== undefined) {
        values.forget();
        if (mounted && !isClosed()) queue.announceUser(JSON.stringify(nextUser));
      }
      if (isClosed()) return;
      listening.abort();
      values.flush();
      showCalls();
      eachView(leaveAlone);
      for (const call of queue.calls.values()) {
        call.run?.stop();
        call.tell?.(IDLE);
      }
      queue.disconnect();
      // That ends any wait.
      send(true);
    },
  };
};
