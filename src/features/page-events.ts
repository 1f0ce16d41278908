// What the refreshing wrappers know of the page: from a browser's events, or from the app.
import { inDevelopment } from "../core/development.js";

export type Stop = () => void;

/** Each listener, with its event's type, so that the app can stand in for a browser. */
const listeners = /* @__PURE__ */ new Map<() => void, string>();
let isSaidHidden: boolean | undefined;
let isSaidOffline: boolean | undefined;

/** A worker has no `document`, and React Native's `window` has no events. */
export const listen = (
  target: Partial<EventTarget> | undefined,
  type: string,
  listener: () => void,
): Stop => {
  target?.addEventListener?.(type, listener);
  listeners.set(listener, type);
  return () => {
    target?.removeEventListener?.(type, listener);
    listeners.delete(listener);
  };
};

export const isHidden = (): boolean | undefined => isSaidHidden || globalThis.document?.hidden;

export const onShow = (listener: () => void): Stop =>
  listen(globalThis.document, "visibilitychange", () => isHidden() || listener());

const fire = (type: string): void => {
  for (const [listener, heard] of listeners) if (heard === type) listener();
};

/** An event's object or a state's name would count as `true`, whatever it said. */
const checkIsBoolean = (given: unknown, example: string): void =>
  inDevelopment(() => {
    if (typeof (given ?? false) === "boolean") return;
    throw new TypeError(
      `effect-micro-hooks: expected true or false and got ${typeof given}. Write ${example}.`,
    );
  });

/**
 * Says whether the app is on screen, where no browser does, as in React Native. `refreshOnFocus`
 * hears a return, and `refreshOnInterval` can rest meanwhile. The app starts as visible.
 */
export const setVisible = (isVisible: boolean): void => {
  checkIsBoolean(isVisible, 'setVisible(state === "active")');
  const wasHidden = isSaidHidden;
  isSaidHidden = isVisible === false;
  if (wasHidden) fire("visibilitychange");
};

/**
 * Says whether there is a network, where no browser does, as in React Native. `refreshOnReconnect`
 * hears a change from `false` to `true`. The app starts as online.
 */
export const setOnline = (isOnline: boolean): void => {
  checkIsBoolean(isOnline, "setOnline(state.isConnected !== false)");
  const wasOffline = isSaidOffline;
  // NetInfo gives `null` while it does not know, which is no reason to doubt the network.
  isSaidOffline = isOnline === false;
  if (wasOffline && !isSaidOffline) fire("online");
};
