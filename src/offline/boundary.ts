"use client";

import { useStore } from "../cache/use-store.js";
import { inDevelopment } from "../core/development.js";
import { later } from "../core/later.js";
import { definitionOf } from "../features/mutations/definition.js";
import { Component } from "../host/component.js";
import { type Children, createElement, type Element } from "../host/element.js";
import { useCommit, useLifetime, useState, useUnmount } from "../host/hooks.js";
import { isKnownServerRender, useMayBeOnServer } from "../host/server.js";
import type { Mutation } from "../types/mutations.js";
import { type HeldSession, sessionFor } from "./session-for.js";

const THIRTY_DAYS_MS = 2_592_000_000;

/** The props of `OfflineBoundary`. */
export interface OfflineBoundaryProps {
  /** Names what is stored. Tabs that use the same name share their calls. */
  readonly name: string;
  /** Change it when the shape of a value changes. Values of another version are dropped, never calls. */
  readonly version?: number | string | undefined;
  /** The milliseconds for which a stored value may be shown. The default is 30 days. */
  readonly maxAge?: number | undefined;
  /** The mutations whose calls are stored, and wait for the network. */
  readonly mutations?: readonly Mutation<never>[] | undefined;
  /**
   * Whether an error of the app's own means that the server could not be reached. A read then keeps
   * its last value, and a stored call waits. The errors of `fetchJson` and of Effect's clients are known.
   */
  readonly isUnreachable?: ((error: unknown) => boolean) | undefined;
  readonly children?: Children;
}

/** Tells `onCrash` of an error from its children, and passes the error on. */
class CrashNotice extends Component<
  { readonly onCrash: () => void; readonly children?: Children },
  { readonly error: unknown }
> {
  static getDerivedStateFromError(error: unknown): { readonly error: unknown } {
    return { error };
  }

  override render(): Children {
    if (!("error" in Object(this.state))) return this.props.children;
    this.props.onCrash();
    throw this.state.error;
  }
}

/**
 * Keeps the provider's cached values, and the calls of `mutations`, in IndexedDB. The values show
 * after a reload, and the calls are sent in order once the server can be reached.
 */
export function OfflineBoundary(props: OfflineBoundaryProps): Element;
export function OfflineBoundary(this: unknown, props: OfflineBoundaryProps): Element {
  const { name, version, maxAge = THIRTY_DAYS_MS, isUnreachable } = props;
  const mutations = (props.mutations ?? []).map(definitionOf);
  inDevelopment(() => {
    const refuse = (problem: string): never => {
      throw new Error(`effect-micro-hooks: OfflineBoundary's ${problem}.`);
    };
    if (typeof name !== "string" || !name) refuse('`name` must be a string, such as "jobs"');
    if (version !== undefined && typeof version !== "string" && !Number.isFinite(version))
      refuse("`version` must be a number or a string");
    if (!(maxAge >= 0)) refuse("`maxAge` must be a number of milliseconds");
    if (isUnreachable !== undefined && typeof isUnreachable !== "function")
      refuse("`isUnreachable` must be a function from an error to a boolean");
    for (const each of mutations) {
      if (mutations.some((other) => other !== each && other.name === each.name))
        refuse(`\`mutations\` has two named "${each.name}". Give each a name of its own`);
      const { awaitRefresh, encodeArgs, decodeArgs } = each.options;
      if (awaitRefresh)
        refuse(
          `\`mutations\` has "${each.name}", whose \`awaitRefresh\` does not suit a stored call. Remove that option`,
        );
      if (!encodeArgs !== !decodeArgs)
        refuse(
          `\`mutations\` has "${each.name}", which needs both \`encodeArgs\` and \`decodeArgs\`, or neither`,
        );
    }
  });
  const { generation, store } = useStore();
  const { cache } = store;
  if (generation.user === undefined)
    throw new Error("OfflineBoundary needs an EffectRuntimeProvider with `user`: an id, or null.");
  const findSession = (): HeldSession | undefined => {
    const settings = { name, version, maxAge, mutations, isUnreachable };
    const session = sessionFor(generation, settings);
    session?.serve(cache, settings);
    return session;
  };

  // A child that suspends starts its load in render, and a child's effects come before the boundary's.
  const rendered = useMayBeOnServer() ? undefined : findSession();
  const [held] = useState<{ session?: HeldSession | undefined }>({});
  const hold = (session?: HeldSession): void => {
    const last = held.session;
    held.session = session;
    if (session) session.holders++;
    // In a microtask, so that a boundary which replaces another in one commit keeps the session.
    if (last) later(() => --last.holders || last.close());
  };
  useCommit(() => {
    if (!isKnownServerRender()) hold(findSession());
  });
  useLifetime(() => held.session?.open(generation, cache), [generation, cache, name, version]);
  useUnmount(() => hold(), this);

  const onCrash = (): void => (rendered ?? held.session)?.noteCrash();
  return createElement(CrashNotice, { onCrash }, props.children);
}
