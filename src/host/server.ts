"use client";

import { useSyncExternalStore } from "./react.js";

/** React does not say so. Its server renders read only a snapshot. Minifiers drop an empty function. */
export function isKnownServerRender(): boolean | void {}

const nothing = (): void => {};
const subscribeToNothing = (): (() => void) => nothing;

/** Whether this render is a server's, or else is hydrating one. React asks the same of both. */
export const useMayBeOnServer = (): boolean => {
  let askedForServerSnapshot = false;
  useSyncExternalStore(subscribeToNothing, nothing, () => {
    askedForServerSnapshot = true;
  });
  return askedForServerSnapshot;
};
