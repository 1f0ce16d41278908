import { resolve } from "./source.js";

/** A value from the hook's caller. A new box means that its content has changed. */
export interface Base {
  readonly value: unknown;
}

/** An optimistic value: what is confirmed, and the updates that await their programs, in order. */
export interface Ledger {
  base: Base;
  confirmed: unknown;
  readonly updates: Set<{ readonly update: unknown }>;
}

/** A new base counts only while nothing is pending, as it may hold a pending update already. */
const replaces = (ledger: Ledger, base: Base): boolean =>
  base !== ledger.base && !ledger.updates.size;

export const follow = (ledger: Ledger, base: Base): void => {
  if (!replaces(ledger, base)) return;
  ledger.base = base;
  ledger.confirmed = base.value;
};

export const shownValue = (ledger: Ledger, base: Base): unknown => {
  let shown = replaces(ledger, base) ? base.value : ledger.confirmed;
  for (const { update } of ledger.updates) shown = resolve(update, shown);
  return shown;
};
