import type { Sender } from "./sender.js";

/** Has a session follow its page, until `signal` aborts. React Native has no such events. */
export const followPage = (
  signal: AbortSignal,
  { update, suspend, resume }: Sender,
  onOnline: () => void,
  onHide: () => void,
): void => {
  const on = (types: string[], listener: () => void): void => {
    for (const type of types) {
      // Some of these are the document's and do not bubble, but `focus` must not be an element's.
      window.addEventListener?.(type, listener, { signal, capture: type !== "focus" });
    }
  };
  on(["online"], () => {
    onOnline();
    update(true);
  });
  on(["focus", "resume", "pageshow"], resume);
  // A tab that is no longer in use does not keep its turn through a wait.
  on(["blur", "visibilitychange"], () => update());
  on(["freeze", "pagehide"], suspend);
  // A phone may end a hidden page with no further event.
  on(["visibilitychange", "pagehide"], onHide);
};
