import { expireAfter } from "../cache/time.js";

/** IndexedDB can leave a request unanswered, as when a suspended tab is inside a transaction. */
export const PATIENCE_MS = 5000;

/** Resolves when `work` does, or sooner if that is overdue. `work` must not reject. */
export type Patiently = (work: Promise<unknown>) => Promise<unknown>;

/** Once one wait is overdue, no other begins until storage has answered. */
export const createPatience = (onOverdue?: () => void): Patiently => {
  let isOverdue = false;
  return (work) =>
    new Promise<void>((resolve) => {
      const giveUp = (): void => {
        isOverdue = true;
        onOverdue?.();
        resolve();
      };
      const cancel = isOverdue ? void giveUp() : expireAfter(PATIENCE_MS, giveUp);
      work.then(() => {
        isOverdue = false;
        cancel?.();
        resolve();
      });
    });
};
