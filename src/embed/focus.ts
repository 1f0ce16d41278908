/** Watches the widget that was last asked to take the focus, while it has no control to give it to. */
let waiting: MutationObserver | undefined;

const stopWaiting = (): void => {
  waiting?.disconnect();
  waiting = undefined;
};

/**
 * A page may call `focus()` as soon as it has added the element, but the widget renders later. This
 * asks again after each render until there is a control, unless the focus has moved meanwhile.
 */
export const focusOnceRendered = (
  host: HTMLElement,
  shadow: ShadowRoot,
  options?: FocusOptions,
): void => {
  const { activeElement } = host.ownerDocument;
  stopWaiting();
  if (!host.isConnected || shadow.querySelector("input,select,:read-write,button,a,[tabindex]"))
    return;
  waiting = new MutationObserver(() => {
    stopWaiting();
    if (host.ownerDocument.activeElement === activeElement) host.focus(options);
  });
  waiting.observe(shadow, { childList: true, subtree: true });
};

/** The browser passes over an `autofocus` element that has not rendered. */
export const autofocus = (host: HTMLElement): void => {
  if (host.autofocus && !waiting && host.ownerDocument.activeElement === host.ownerDocument.body)
    host.focus();
};
