// This folder stands in for `src/host` in the Preact build, without `preact/compat`.
import { useContext, useDebugValue, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { later } from "../core/later.js";

export { useContext, useDebugValue, useMemo, useState };

/**
 * A layout effect, because Preact's passive effects wait for a frame, and 11 defers their cleanup.
 *
 * Preact keeps the layout effects of a render that suspended, and runs them with those of the
 * retry. On 10 they are then never cleaned up, so one counts only in its own render's commit. On 11
 * `setUp` runs twice for one cleanup, and must allow that.
 */
export const useLifetime = (setUp: () => (() => void) | void, deps?: unknown[]): void => {
  let isLate: true | undefined;
  later(() => (isLate = true));
  useLayoutEffect(() => (isLate || setUp()) as void, deps);
};

/**
 * Preact has no effect that runs ahead of the children's, so `onCommit` is called in render. If that
 * render suspends, it never reaches its layout effect, and the last one that did is put back.
 */
export const useCommit = (onCommit: () => void): void => {
  const [last] = useState<{ committed?: () => void }>({});
  onCommit();
  useLifetime(() => {
    last.committed = onCommit;
  });
  later(() => last.committed !== onCommit && last.committed?.());
};

/**
 * Calls `onUnmount` when the component is removed for good. Suspense cleans up the hooks of what it
 * hides, but calls no method. `component` is the `this` of the function that renders.
 */
export const useUnmount = (onUnmount: () => void, component: unknown): void => {
  (component as { componentWillUnmount: () => void }).componentWillUnmount = onUnmount;
};

/** Whether an effect's cleanup means a removal. Here it may mean only that Suspense hides it. */
export function isCleanUpFinal(): boolean | void {}

/** An object that outlasts a component's hooks. Preact 10 discards those of what Suspense hides. */
export const survivorOf = (component: unknown): object | void => component as object;
