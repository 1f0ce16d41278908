// This folder stands in for `src/host` in the Preact build, without `preact/compat`.
export { createContext } from "preact";
export {
  useContext,
  // Preact's passive effects wait for a frame, and 11 defers their cleanup.
  useLayoutEffect as useLifetime,
  useMemo,
  useState,
} from "preact/hooks";

/** Preact commits each render at once, so there is nothing to wait for. */
export const useCommit = (onCommit: () => void): void => onCommit();
