// Preact renders from the live store while it hydrates, and corrects no attribute that differs. It
// does not say that it is hydrating, so this looks for a first render into existing markup.
import { options } from "preact";
import { later } from "../core/later.js";
import { isKnownServerRender } from "./server.js";

/** `_children`, and its `_dom`, which is set once the tree has rendered. */
type Container = Node & {
  readonly __k?: { readonly __e?: unknown };
  readonly documentElement?: Container;
};

/** `_root` */
type Rooting = { __?(vnode: unknown, container: Container): void };

let isWatching = false;
/** What is being hydrated in this tick. It is `unseen` if that may have begun before the watch. */
let hydrating: Container | "unseen" | undefined;

const note = (next: typeof hydrating): void => {
  hydrating = next;
  later(() => (hydrating = undefined));
};

export const watchHydration = (): void => {
  if (isWatching) return;
  isWatching = true;
  note("unseen");
  const rooting = options as Rooting;
  const onRoot = rooting.__;
  rooting.__ = (vnode, given) => {
    // Given a document, Preact keeps its tree on the root element.
    const container = (!given.__k && given.documentElement) || given;
    if (container.firstChild && !container.__k) note(container);
    else if (hydrating === "unseen") hydrating = undefined;
    onRoot?.(vnode, given);
  };
};

/** Whether a render that must match a server's is reading the live store. */
export const isMatchingServer = (isFirstRender: boolean): boolean =>
  isKnownServerRender() ||
  (hydrating === "unseen" ? isFirstRender : !!hydrating && !hydrating.__k?.__e);
