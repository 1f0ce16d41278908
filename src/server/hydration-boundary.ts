"use client";

import { snapshotIn, useStore, type WithStore } from "../cache/use-store.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { type Generation, type Visit, visitsOf } from "../core/generation.js";
import { isSameList, servicesOf } from "../core/same-services.js";
import { PAGE, ProvidedContext } from "../hooks/context.js";
import { type Children, createElement, type Element } from "../host/element.js";
import { useLifetime } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import { useMayBeOnServer } from "../host/server.js";
import { nameOf } from "../store/names.js";
import { applyOnce, deliver, isFor, remember, turnAway } from "./deliver.js";
import { loadedState } from "./entry-values.js";
import { type Payload, parse } from "./payload.js";
import { sentValuesIn } from "./sent-values.js";
import { snapshotOf } from "./snapshots.js";

/**
 * For each text that names no user, who has used it. A provider with a new `key` knows nothing of
 * the last provider, and Back would otherwise replay the last user's text to it.
 */
const usedBy = /* @__PURE__ */ new Map<number, { visits: Visit[]; who: unknown[] }>();

const whoIn = (generation: Generation): unknown[] => [generation.user, ...servicesOf(generation)];

const wasUsedByAnother = ({ id }: Payload, generation: Generation): unknown => {
  const use = usedBy.get(id);
  return (
    use && (use.visits.some((visit) => visit.hasLeft) || !isSameList(use.who, whoIn(generation)))
  );
};

/**
 * The children get a snapshot of their own, so that what a server renders, and what hydration must
 * match, does not depend on the order in which boundaries come.
 */
const provide = (outer: WithStore, payload: Payload): WithStore => {
  const beneath = snapshotIn(outer);
  return {
    ...outer,
    snapshot: snapshotOf(
      outer.store.cache,
      (entry) =>
        payload.byName.get(nameOf(entry))?.stateFor(entry) ??
        loadedState(beneath.entryOf(entry.atom)),
    ),
    preview: (entry) =>
      sentValuesIn(entry.cache).preview(entry as ValueEntry, payload) ?? outer.preview?.(entry),
  };
};

/**
 * Gives the nearest store a text from `dehydrate`. Its children show that data in their first
 * render, and readers elsewhere follow after the commit. A text for another user is ignored.
 */
export const HydrationBoundary = (props: {
  readonly state: string | null | undefined;
  readonly children?: Children;
}): Element => {
  const outer = useStore();
  const { store, generation } = outer;
  const { cache } = store;
  const { state } = props;
  const mayBeOnServer = useMayBeOnServer();
  const payload = useMemo(() => (state == null ? undefined : parse(state)), [state]);
  // A root that is hydrating must match its own HTML, whoever else has had the same text.
  const mine = useMemo(
    () =>
      payload && isFor(payload, cache) && (mayBeOnServer || !wasUsedByAnother(payload, generation))
        ? payload
        : undefined,
    [payload, cache],
  );
  const value = useMemo(() => (mine ? provide(outer, mine) : outer), [outer, mine]);

  // On a server the page's own store is every request's, so that waits for a commit.
  if (mine && !(mayBeOnServer && store === PAGE.store)) deliver(cache, mine, mayBeOnServer);
  useLifetime(() => {
    if (!mine) return payload && turnAway(payload, cache);
    deliver(cache, mine, mayBeOnServer);
    applyOnce(cache, mine, true);
    if (mine.user === undefined && generation.provider && !mine.error)
      remember(usedBy, mine.id, { visits: visitsOf(generation), who: whoIn(generation) });
  }, [payload, cache]);
  return createElement(ProvidedContext.Provider, { value }, props.children);
};
