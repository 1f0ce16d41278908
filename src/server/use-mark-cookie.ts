"use client";

import type { Entry } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { nextMoment } from "../cache/time.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { useLifetime } from "../host/hooks.js";
import type { Target } from "../store/changes.js";
import type { NextPage } from "../store/loads.js";
import { nameOf } from "../store/names.js";
import { MARK_COOKIE, MOST_MARKS, ONE_MARK, vouchers } from "./marks.js";
import type { Sent } from "./payload.js";

interface List extends NextPage {
  wouldLosePages(pages: unknown[]): boolean;
}

const MOST_SUBJECTS_REMEMBERED = 1000;

/** Puts a new mark at the front of the cookie, and keeps those of the other pages. */
const writeMark = (id: string): void => {
  const marks = `; ${document.cookie}`.split(`; ${MARK_COOKIE}=`)[1]?.split(";")[0];
  const others = marks?.match(ONE_MARK)?.filter((mark) => !mark.startsWith(id)) ?? [];
  const value = [id + nextMoment(), ...others].slice(0, MOST_MARKS).join(".");
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API would miss the next request
  document.cookie = `${MARK_COOKIE}=${value};path=/;samesite=lax`;
};

/** Whether a list has pages that were not sent. A two-way list may also have scrolled elsewhere. */
const wouldLosePages = (entry: QueryEntry & Partial<List>, item: Sent): boolean | undefined => {
  const sent = entry.more && (item.stateFor(entry)?.value as unknown[] | undefined);
  const held = entry.cached?.value as unknown[] | undefined;
  return sent && held && (held.length > sent.length || entry.wouldLosePages?.(sent));
};

/** A cache's events. They are noted until it ends, as a mark may come back after the hook has gone. */
const eventsIn = /* @__PURE__ */ perCache((cache) => {
  const id = `${Math.random().toString(36).slice(2, 12)}-`;
  /**
   * The last event of each tag, query and atom, the oldest first. An atom is listed by its name, as
   * a query lets go of a member that has no value.
   */
  const lastEvents = new Map<unknown, number>();
  const loadStarts = new WeakMap<Entry, number>();
  /** Any atom may have had an event until this moment: before the first mark, or since forgotten. */
  let unknownUntil = nextMoment();
  let isDue = false;

  const note = (subject: unknown): void => {
    if (subject === undefined) return;
    lastEvents.delete(subject);
    lastEvents.set(subject, nextMoment());
    for (const [oldest, moment] of lastEvents) {
      if (lastEvents.size <= MOST_SUBJECTS_REMEMBERED) break;
      lastEvents.delete(oldest);
      unknownUntil = moment;
    }
  };

  /** No later than a microtask, so that `await save(); navigate()` carries a mark from after the save. */
  const renew = (): void => {
    if (isDue) return;
    isDue = true;
    later(() => {
      isDue = false;
      if (events.hooks) writeMark(id);
    });
  };

  vouchers.set(cache, (entry, item) => {
    const { atom, run } = entry;
    if (!(atom as Member).queryName || item.isRestored || wouldLosePages(entry, item)) return;
    const mark = Number.parseInt(`${item.mark}`.split(id)[1] as string, 10);
    const moments = [nameOf(entry), atom.family, atom.tags].flat().map((of) => lastEvents.get(of));
    // A load that is still waiting has asked for nothing. The text's own readers may have begun it.
    if (run?.phase === "running") moments.push(loadStarts.get(entry));
    return [unknownUntil, ...moments].every((moment = 0) => moment < mark) ? mark : undefined;
  });

  const events = {
    /** How many components are mounted with the hook. */
    hooks: 0,
    renew,
    hear: (event: string, entry: Entry): void => {
      if (event === "load") loadStarts.set(entry, nextMoment());
      else if (event === "settle") note(nameOf(entry));
      // Taking a value is no event, but the next text must get a later mark than that value's.
      else if (event !== "accept") return;
      renew();
    },
    onChange: (target: Target): void => {
      note(typeof target === "object" ? nameOf({ atom: target }) : target);
      renew();
    },
  };
  return events;
});

/**
 * Keeps a cookie by which the browser can tell that a server's text is newer than its own value, and
 * so show it with no request. Call it once beneath the provider, and pass the cookie named
 * `MARK_COOKIE` to the server's `createStore` as `mark`. The cookie says nothing of the user.
 */
export const useMarkCookie = (): void => {
  const { cache } = useStore().store;
  useLifetime(() => {
    const events = eventsIn(cache);
    events.hooks++;
    events.renew();
    return () => void events.hooks--;
  }, [cache]);
};
