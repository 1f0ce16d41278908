/** Rises when something that an inactive node reads may have changed. */
export let version = 0;

/** Makes each inactive node look at its inputs again when it is next read. */
export const doubtInactiveNodes = (): void => void version++;
