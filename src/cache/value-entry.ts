// What writes and patches need of an entry.
import type { Success } from "../core/state.js";
import type { Entry, Origin } from "./cache.js";

/** Makes a value from the one before. It may run again. */
export type Edit = (value: unknown) => unknown;

/** What stands between an entry's value and its readers, as pending patches do. */
export interface Overlay {
  /** What readers see in place of the cached value. */
  readonly shown: unknown;
  /** Takes over an edit, and gives the value to cache. An edit that `isWhole` ignores the value before it. */
  write(edit: Edit, isWhole?: boolean): unknown;
  /** Keeps a new value from the entry for now, and then gives what the entry caches meanwhile. */
  holdBack(state: Success<unknown>, origin: Origin): Success<unknown> | undefined;
}

/** The entry of a plain or an effect atom: one that holds a value, where a derived atom computes it. */
export interface ValueEntry extends Entry {
  /** Its last value, without any overlay. */
  readonly cached: Success<unknown> | undefined;
  overlay: Overlay | undefined;
  /** Takes a whole new value. */
  accept(state: Success<unknown>, origin?: Origin): void;
  /**
   * Catches up with a change from elsewhere, as from another tab, before an updater reads the
   * value.
   */
  beforeWrite?(): void;
  /**
   * Takes an edited value. Unlike `accept`, this leaves the value's age and validity as they were.
   */
  amend(value: unknown, isPatch?: boolean): void;
  /** Publishes again, as the overlay has changed. */
  repaint(): void;
}

/** The value for an entry to cache after an edit, which takes its turn after any pending patches. */
export const edited = ({ overlay, cached }: ValueEntry, edit: Edit, isWhole?: boolean): unknown =>
  overlay ? overlay.write(edit, isWhole) : edit(cached?.value);
