// A two-way list's further actions go through the component's `loadMore`, which follows its latest
// list. So an app with only one-way lists ships no code for them.
import type { TwoWayList } from "../../types/reads.js";

/** These are symbols, so that no argument of the app's, such as an event, is taken for one. */
export const EARLIER: unique symbol = Symbol();
export const RESTART: unique symbol = Symbol();

/** A component's `loadMore`. It has the same one for life. */
export type Send = (request?: unknown) => void;

type Actions = Pick<TwoWayList<unknown>, "loadEarlier" | "restart">;

const actions = /* @__PURE__ */ new WeakMap<Send, Actions>();

export const actionsFor = (send: Send): Actions => {
  const found = actions.get(send) ?? {
    loadEarlier: () => send(EARLIER),
    restart: () => send(RESTART),
  };
  actions.set(send, found);
  return found;
};
