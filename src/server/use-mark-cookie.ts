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

/** The start of a load is a subject of its own, as it counts only while that load is in flight. */
const loadOf = (entry: Entry): string => `load ${nameOf(entry)}`;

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

  /** Notes an event, if it has a subject, and has the cookie renewed. */
  const note = (subject?: unknown): void => {
    if (subject !== undefined) lastEvents.set(subject, nextMoment());
    if (lastEvents.size > MOST_SUBJECTS_REMEMBERED) {
      lastEvents.clear();
      unknownUntil = nextMoment();
    }
    if (isDue) return;
    isDue = true;
    // No later than this, so that `await save(); navigate()` carries a mark from after the save.
    later(() => {
      isDue = false;
      if (events.hookCount) writeMark(id);
    });
  };

  marksOf.set(cache, {
    momentIn: (marks) => Number.parseInt(`${marks}`.split(id)[1] as string, 10) || 0,
    vouchesFor(entry, item) {
      const { queryName, family, tags } = entry.atom as Member;
      // A load that is still waiting has asked for nothing. The text's own readers may have begun it.
      const subjects = [
        nameOf(entry),
        family,
        tags,
        entry.run?.phase === "running" && loadOf(entry),
      ];
      return (
        !!queryName &&
        subjects.flat().every((of) => (lastEvents.get(of) ?? unknownUntil) < item.markedAt) &&
        !wouldLosePages(entry, item)
      );
    },
  });

  const events = {
    hookCount: 0,
    note,
    hear: (event: string, entry: Entry): void => {
      if (event === "load") note(loadOf(entry));
      if (event === "settle") note(nameOf(entry));
      // Taking a value is no event, but the next text must get a later mark than that value's.
      if (event === "accept") note();
    },
    onChange: (target: Target): void =>
      note(typeof target === "object" ? nameOf({ atom: target }) : target),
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
    events.note();
    // While this tab was in the background, others may have pushed its mark out of the cookie.
    const stop = listen(globalThis.window, "focus", () => events.note());
    return () => {
      events.hookCount--;
      stop();
    };
  }, [cache]);
};
