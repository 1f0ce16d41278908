"use client";

import type { Entry } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { nextMoment } from "../cache/time.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { listen } from "../features/page-events.js";
import { useLifetime } from "../host/hooks.js";
import type { Target } from "../store/changes.js";
import type { NextPage } from "../store/loads.js";
import { nameOf } from "../store/names.js";
import { MARK_COOKIE, MOST_MARKS, marksOf, ONE_MARK } from "./marks.js";
import type { Sent } from "./payload.js";

interface List extends NextPage {
  wouldLosePages(pages: unknown[]): boolean;
}

const MOST_SUBJECTS_REMEMBERED = 5000;

/** Puts a new mark at the front of the cookie, and keeps those of the other pages. */
const writeMark = (id: string): void => {
  const marks = document.cookie.split(`${MARK_COOKIE}=`)[1]?.split(";")[0]?.match(ONE_MARK) ?? [];
  const value = [id + nextMoment(), ...marks.filter((mark) => !mark.startsWith(id))];
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API would miss the next request
  document.cookie = `${MARK_COOKIE}=${value.slice(0, MOST_MARKS).join(".")};path=/;samesite=lax`;
};

/** Whether a list has pages that were not sent. A two-way list may also have scrolled elsewhere. */
const wouldLosePages = (entry: QueryEntry & Partial<List>, item: Sent): boolean | undefined => {
  const held = entry.more && (entry.cached?.value as unknown[] | undefined);
  const sent = held && (item.stateFor(entry)?.value as unknown[] | undefined);
  return sent && (held.length > sent.length || entry.wouldLosePages?.(sent));
};

/** A mark speaks only for queries. A plain atom or a stream may change many times a second. */
const memberNameOf = (entry: Pick<Entry, "atom">): string | undefined =>
  (entry.atom as Member).queryName && nameOf(entry);

/** A cache's events. They are noted until it ends, as a mark may come back after the hook has gone. */
const eventsIn = /* @__PURE__ */ perCache((cache) => {
  const id = `${Math.random().toString(36).slice(2, 12)}-`;
  /**
   * The last event of each tag, query and atom. An atom is listed by its name, as a query lets go of a
   * member that has no value.
   */
  const lastEvents = new Map<unknown, number>();
  /** Any atom may have had an event until this moment: before the hook, or since forgotten. */
  let unknownUntil = nextMoment();
  let isDue = false;

  /** No later than a microtask, so that `await save(); navigate()` carries a mark from after the save. */
  const renew = (): void => {
    if (isDue) return;
    isDue = true;
    later(() => {
      isDue = false;
      if (events.hookCount) writeMark(id);
    });
  };

  const note = (subject: unknown): void => {
    if (subject === undefined) return;
    if (lastEvents.set(subject, nextMoment()).size > MOST_SUBJECTS_REMEMBERED) {
      lastEvents.clear();
      unknownUntil = nextMoment();
    }
    renew();
  };

  marksOf.set(cache, {
    momentIn: (marks) => Number.parseInt(`${marks}`.split(id)[1] as string, 10) || 0,
    vouchesFor(entry, item) {
      const { family, tags } = entry.atom;
      const name = memberNameOf(entry);
      // A load that is still waiting has asked for nothing. The text's own readers may have begun it.
      const load = entry.run?.phase === "running" && `load${name}`;
      const isEarlier = (of: unknown) => (lastEvents.get(of) ?? unknownUntil) < item.markedAt;
      return (
        name && [name, family, tags, load].flat().every(isEarlier) && !wouldLosePages(entry, item)
      );
    },
  });

  const events = {
    hookCount: 0,
    renew,
    hear: (event: string, entry: Entry): void => {
      const name = memberNameOf(entry);
      if (event === "settle") note(name);
      // A load's start counts only while it is in flight, so it is a subject of its own. An `accept`
      // never counts, but the next text must get a later mark than that value's.
      else if (event === "load" || event === "accept") note(name && event + name);
    },
    onChange: (target: Target): void =>
      note(typeof target === "object" ? memberNameOf({ atom: target }) : target),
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
    events.hookCount++;
    events.renew();
    // While this tab was in the background, others may have pushed its mark out of the cookie.
    const stop = listen(globalThis.window, "focus", events.renew);
    return () => {
      events.hookCount--;
      stop();
    };
  }, [cache]);
};
