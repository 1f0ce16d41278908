// One user's time beneath one boundary. It outlasts a change of services, and so may serve two caches.
//
// A session only joins its parts. `presence` says whether the user is still there. `queue` holds the
// stored calls, and `sender` empties it. `saver` holds the stored values. A view shows all that in one
// cache: `reads` for values, and `writes` for calls.
import { batch, changeInRender, enqueue } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import { expireAfter } from "../cache/time.js";
import type { Generation } from "../core/generation.js";
import { later } from "../core/later.js";
import { IDLE, PENDING } from "../core/state.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import { tellOtherUser } from "../hooks/other-user.js";
import { type IsUnreachable, isForWantOfNetwork, mayPass } from "./errors.js";
import { type News, PRESENT_USER, type UserKey } from "./format.js";
import { followPage } from "./page-events.js";
import { createPatience } from "./patience.js";
import { createPresence } from "./presence.js";
import { createQueue } from "./queue.js";
import type { FindMutation } from "./queued-call.js";
import { createReads, type Reads } from "./reads.js";
import { createSender } from "./sender.js";
import { statusIn } from "./status.js";
import { openStorage } from "./storage.js";
import { createValueSaver } from "./value-saver.js";
import { showWrites, type Writes } from "./writes.js";

/** The values that are of no more use are deleted this long after the start, when the page is calm. */
const SWEEP_AFTER_MS = 10_000;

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

type View = Reads & Writes;

export const createSession = ({ user, report }: Generation, settings: Settings): Session => {
  const { version } = settings;
  const userKey = JSON.stringify(user);
  const views = new Map<Cache, View>();
  const listening = new AbortController();
  /** Whose services a call runs with. There is none until the boundary has mounted. */
  let mounted: Generation | undefined;
  let isRestored = false;
  let cancelSweep: (() => void) | undefined;

  const isClosed = (): boolean => listening.signal.aborted;
  const hurry = (): void => sender.update(true);
  /** Storage may have been cleared. The sender would find out only in its turn, between attempts. */
  const recheck = (): void => {
    queue.sync();
    hurry();
  };
  const mutationOf: FindMutation = (call) =>
    settings.mutations.find(({ name }) => name === call.name);

  /** Changes each view, and has `useOfflineStatus` look again. */
  const eachView = (visit?: (view: View, cache: Cache) => unknown): void =>
    batch(() =>
      views.forEach((view, cache) => {
        enqueue(statusIn(cache));
        visit?.(view, cache);
      }),
    );
  const showCalls = (): void => eachView((view) => queue.calls.forEach(view.showCall));
  const leave = (view: View, cache: Cache): void => {
    view.leave();
    views.delete(cache);
    if (statusIn(cache).source?.queue === queue) statusIn(cache).source = undefined;
  };

  /** No call is being sent, so the loads that were put off for the queue's sake may start. */
  const onStall = (): void => {
    eachView((view) => view.invalidateDue());
    sender.update();
  };
  const onNews = ([sentAs, id, ended]: News): void => {
    if (!id) presence.check(sentAs).then(recheck).catch(report);
    else if (sentAs === userKey) queue.hear(id, ended);
  };

  // Reports come later, as this may be a render, and `onError` may set state.
  const storage = openStorage(settings.name, (error) => later(() => report(error)), recheck);

  const presence = createPresence(storage, userKey, (present) => {
    values.keepOnly(present);
    onStall();
    hurry();
    tellOtherUser(mounted, JSON.parse(present));
  });

  const saver = createValueSaver(storage, userKey, presence, {
    mutationOf,
    // A clock that has been set back says nothing of an age, so that counts as time gone by.
    isUsable: (record) =>
      record.version === version && Math.abs(Date.now() - record.savedAt) <= settings.maxAge,
    isSending: () => {
      const call = queue.firstPending();
      return call && !call.wait;
    },
  });
  const { values } = saver;

  const queue = createQueue(storage, userKey, {
    onCall: (call) => {
      eachView((view) => view.showCall(call));
      if (call.state !== PENDING) call.tell?.(call.state);
      sender.update();
    },
    onWait: onStall,
    onSuccess: (call, ended) => isClosed() || saver.noteDone(call, ended),
    makeRoom: () => values.makeRoom().then(() => eachView((view) => view.saveInUse())),
  });

  // A call that is sent with storage unread may overtake a stored one, so calls are twice as patient
  // as loads. The second wait also outlasts a page that was too busy to hear the answer.
  const [firstWait, secondWait] = [createPatience(), createPatience(queue.noteOverdue)];
  const waitForCalls = (work: Promise<unknown>): Promise<unknown> =>
    firstWait(work).then(() => secondWait(work));
  waitForCalls(queue.restored).then(() => {
    isRestored = true;
    eachView();
  });

  const sender = createSender(storage, queue, {
    lockName: `${storage.name}:${userKey}`,
    mutationOf,
    sendingAs: () => !isClosed() && presence.isHere() && mounted?.phase === "mounted" && mounted,
    lookAgain: (id) =>
      waitForCalls(
        queue
          .sync(id)
          .then(() => presence.check())
          .catch(report),
      ),
    mayPass: (error) => mayPass(error, settings.isUnreachable),
    isShown: (call) => [...views.values()].some((view) => view.isShown(call)),
  });

  // A tab of release 0.2.0 cannot delete the values of a user who signs out in it.
  const tidied = storage.get<[UserKey?]>(PRESENT_USER).then(([last = userKey] = []) => {
    if (last !== userKey) values.keepOnly(`${last}`);
    return saver.replayDone();
  });
  const reading = {
    version,
    ready: Promise.all([queue.restored, tidied]),
    patiently: createPatience(),
    isForWantOfNetwork: (error: unknown): boolean | void => {
      try {
        return isForWantOfNetwork(error, settings.isUnreachable);
      } catch (thrown) {
        storage.report(thrown);
      }
    },
    onHidden: eachView,
  };

  const start = (): void => {
    storage.listen(onNews);
    presence.arrive().then(() => {
      values.keepOnly(userKey);
      saver.flush();
    });
    followPage(
      listening.signal,
      sender,
      () => eachView((view) => view.reconnect()),
      saver.flushAtOnce,
    );
    cancelSweep = expireAfter(SWEEP_AFTER_MS, () => values.readAll(""));
  };

  return {
    isClosed,
    noteCrash: () => eachView((view) => view.crashWatch.convictAll()),
    serve: (cache, latest) => {
      settings = latest;
      if (views.has(cache)) return;
      changeInRender(() => {
        const reads = createReads(cache, saver, reading);
        views.set(cache, { ...reads, ...showWrites(cache, queue, mutationOf, isClosed) });
        statusIn(cache).source = { queue, reads, isRestored: () => isRestored };
        eachView();
      });
    },
    open: (generation, cache) => {
      if (isClosed()) return;
      if (!mounted) start();
      mounted = generation;
      eachView((view, other) => other === cache || leave(view, other));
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
      cancelSweep?.();
      showCalls();
      eachView(leave);
      for (const call of queue.calls.values()) call.tell?.(IDLE);
      sender.update();
      saver.flushAtOnce();
      Promise.all([handedOver, queue.finish()]).then(storage.close);
    },
  };
};
