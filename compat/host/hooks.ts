// This folder stands in for `src/host` in the Preact build, without `preact/compat`.
import { useContext, useLayoutEffect, useMemo, useState } from "preact/hooks";

export { useContext, useMemo, useState };

/** Preact commits each render at once, so there is nothing to wait for. */
export const useCommit = (onCommit: () => void): void => onCommit();

/**
 * A layout effect, because Preact's passive effects wait for a frame, and 11 defers their cleanup.
 *
 * Preact keeps the layout effects of a render that suspended, and runs them with those of the
 * retry. On 10 they are then never cleaned up, so one counts only in its own render's commit. On 11
 * `setUp` runs twice for one cleanup, and must allow that.
 */
export const useLifetime = (setUp: () => (() => void) | void, deps: unknown[]): void => {
  let isLate: true | undefined;
  Promise.resolve().then(() => (isLate = true));
  useLayoutEffect(() => (isLate || setUp()) as void, deps);
};
