// What writes and patches need of an entry.
import type { Success } from "../core/state.js";
import type { Entry } from "./cache.js";

/** The `arrivedAt` of a value that the app has set, and that therefore came from no server. */
export const WRITTEN = -1;

/** Makes a value from the one before. It may run again. */
export type Edit = (value: unknown) => unknown;

/** What stands between an entry's value and its readers, as pending patches do. */
export interface Overlay {
  /** What readers see in place of the cached value. */
  readonly shown: unknown;
  /**
   * Takes over an edit, and gives the value to cache. `isLoaded` marks data from the server, and
   * `isWhole` an edit that ignores the value before it.
   */
  write(edit: Edit, isLoaded?: boolean, isWhole?: boolean): unknown;
}

/** The entry of a plain or an effect atom: one that holds a value, where a derived atom computes it. */
export interface ValueEntry extends Entry {
  /** Its last value, without any overlay. */
  readonly cached: Success<unknown> | undefined;
  overlay: Overlay | undefined;
  /** Takes a whole new value. `arrivedAt` is the moment at which it came, unless that is now. */
  accept(state: Success<unknown>, arrivedAt?: number): void;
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
