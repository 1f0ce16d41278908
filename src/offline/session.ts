// One user's time beneath one boundary. It outlasts a change of services, and so may serve two caches.
// It only joins the parts: `presence` says whether the user is there, `queue` and `values` hold what
// is stored, `sender` empties the queue, and each cache has a view of it all.
import { batch, changeInRender, enqueue } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Generation } from "../core/generation.js";
import { later } from "../core/later.js";
import { IDLE, PENDING } from "../core/state.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import { tellOtherUser } from "../hooks/other-user.js";
import { type IsUnreachable, mayPass } from "./errors.js";
import type { News, ValueRecord } from "./format.js";
import { followPage } from "./page-events.js";
import { createPatience } from "./patience.js";
import { createPresence } from "./presence.js";
import { createQueue } from "./queue.js";
import type { QueuedCall } from "./queued-call.js";
import { createReads, type Reads } from "./reads.js";
import { createSavedValues } from "./saved-values.js";
import { createSender, type FindMutation } from "./sender.js";
import { statusIn } from "./status.js";
import { openStorage } from "./storage.js";
import { showWrites, type Writes } from "./writes.js";

export interface Settings {
  readonly name: string;
  readonly version: unknown;
  readonly maxAge: number;
  readonly mutations: readonly MutationDefinition[];
  readonly isUnreachable: IsUnreachable;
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
  /** Whose services a call runs with. There is none until the boundary has mounted. */
  let mounted: Generation | undefined;
  let isAnnounced = false;
  let isRestored = false;

  const isClosed = (): boolean => listening.signal.aborted;
  /** Changes each view, and then has `useOfflineStatus` look again. */
  const eachView = (visit?: (view: Reads & Writes, cache: Cache) => unknown): void =>
    batch(() =>
      views.forEach((view, cache) => {
        enqueue(statusIn(cache));
        visit?.(view, cache);
      }),
    );
  const mutationOf: FindMutation = (call) =>
    settings.mutations.find(({ name }) => name === call.name);
  // A clock that has been set back says nothing of an age, so that counts as time gone by.
  const isUsable = (record: ValueRecord): boolean =>
    record.version === version && Math.abs(Date.now() - record.savedAt) <= settings.maxAge;
  const invalidateDue = (): void => eachView((view) => view.invalidateDue());
  const hurry = (): void => sender.update(true);

  const onCall = (call: QueuedCall): void => {
    eachView((view) => view.showCall(call));
    if (call.state !== PENDING) {
      values.flush();
      call.tell?.(call.state);
    } else if (call.wait) invalidateDue();
    sender.update();
  };
  const onUser = (present: string): void => {
    invalidateDue();
    hurry();
    tellOtherUser(mounted, JSON.parse(present));
  };
  const onNews = ([sentAs, id, ended]: News): void => {
    if (!id) presence.check(sentAs).then(hurry).catch(report);
    else if (sentAs === userKey) queue.hear(id, ended);
  };

  // Reports come later, as this may be a render, and `onError` may set state.
  const storage = openStorage(settings.name, (error) => later(() => report(error)), hurry);
  const presence = createPresence(storage, userKey, onUser);
  const values = createSavedValues(storage, userKey, isUsable, () => isAnnounced);
  const queue = createQueue(storage, userKey, onCall, values.forget);

  // A call that is sent with storage unread may overtake a stored one, so calls are twice as patient
  // as loads. The second wait also outlasts a page that was too busy to hear the answer.
  const [firstWait, secondWait] = [createPatience(), createPatience(queue.noteOverdue)];
  const waitForStorage = (work: Promise<unknown>): Promise<unknown> =>
    firstWait(work).then(() => secondWait(work));

  const sender = createSender(storage, queue, {
    lockName: `${storage.name}:${userKey}`,
    mutationOf,
    sendingAs: () => !isClosed() && presence.isHere() && mounted?.phase === "mounted" && mounted,
    lookAgain: (id) =>
      waitForStorage(
        queue
          .sync(id)
          .then(() => presence.check())
          .catch(report),
      ),
    mayPass: (error) => mayPass(error, settings.isUnreachable),
    isShown: (call) =>
      !!call.list?.isShown(call.name) ||
      [...views.keys()].some((cache) => statusIn(cache).listeners.size),
  });
  waitForStorage(queue.restored).then(() => {
    isRestored = true;
    eachView();
  });
  // The calls first, so that no value shows without their patches.
  const valuesRestored = queue.restored
    .then(values.restore)
    .then(() => eachView((view) => view.catchUp()))
    .catch(report);
  let restoring: Promise<unknown> | undefined = createPatience()(valuesRestored).then(() => {
    restoring = undefined;
  });

  const showCalls = (): void => eachView((view) => queue.calls.forEach(view.showCall));
  const leaveAlone = (view: Reads, cache: Cache): void => {
    // Readers that go along with their cache have not crashed.
    view.crashWatch.onTrial.clear();
    cache.extensions.splice(cache.extensions.indexOf(view), 1);
    if (statusIn(cache).source?.queue === queue) statusIn(cache).source = undefined;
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
          ...showWrites(cache, queue, mutationOf, isClosed, sender.update),
        };
        views.set(cache, view);
        cache.extensions.push(view);
        cache.beforeLoad = (_entry, closed) => restoring?.then(() => closed);
        statusIn(cache).source = {
          queue,
          isRestored: () => isRestored,
          hiddenError: () => undefined,
        };
        eachView(() => view.catchUp());
      });
    },
    open: (generation, cache) => {
      if (isClosed()) return;
      if (!mounted) {
        storage.listen(onNews);
        presence.arrive().then(() => {
          isAnnounced = true;
          values.keepOnly(userKey);
          values.flush();
        });
        const reconnect = (): void => eachView((view) => view.reconnect());
        followPage(listening.signal, sender, reconnect, values.flush);
      }
      mounted = generation;
      eachView((view, other) => other === cache || leaveAlone(view, other));
      // The provider's own effect comes after this one.
      later(() => {
        showCalls();
        hurry();
      });
    },
    close: (nextUser) => {
      const hasSignedOut = nextUser !== undefined;
      if (hasSignedOut) values.forget();
      if (isClosed()) return;
      const handedOver = hasSignedOut && mounted && presence.handOver(JSON.stringify(nextUser));
      listening.abort();
      values.flush();
      showCalls();
      eachView(leaveAlone);
      for (const call of queue.calls.values()) call.tell?.(IDLE);
      sender.update();
      Promise.all([handedOver, queue.finish()]).then(storage.close);
    },
  };
};
