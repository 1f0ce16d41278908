import type { TwoWayList } from "../../types/reads.js";

/** An end of a list, by the name of its state in what `useInfiniteAtom` gives. */
export type End = "more" | "earlier";

/** What the actions need of a two-way list's entry. */
interface Actor {
  loadAt(end: End): void;
  restart(): void;
}

/** Does something to the list of a component's latest render. A component has one for life. */
export type Act = (action: (entry: Actor) => void) => void;

type Actions = Pick<TwoWayList<unknown>, "loadEarlier" | "restart">;

const actions = /* @__PURE__ */ new WeakMap<Act, Actions>();

/** A component's functions are made here, so that an app with only one-way lists ships none of them. */
export const actionsFor = (act: Act): Actions => {
  const found = actions.get(act) ?? {
    loadEarlier: () => act((entry) => entry.loadAt("earlier")),
    restart: () => act((entry) => entry.restart()),
  };
  actions.set(act, found);
  return found;
};
