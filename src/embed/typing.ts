/**
 * A page's shortcuts skip the keys that are typed in an input. For an input in a shadow root the
 * page sees only the host, and so would take the key. This listener, on the host, stops it there.
 */
export const keepTypedKey = (event: KeyboardEvent): void => {
  const control = event.composedPath()[0] as Element;
  // Enter in an `<input>` submits a form, which the page may prevent. Elsewhere it starts a line.
  const takers = event.key === "Enter" ? ":read-write:not(input)" : "input,select,:read-write";
  if (
    // The page can see for itself what a slotted input is.
    event.target === event.currentTarget &&
    control.matches(takers) &&
    !(event.ctrlKey || event.metaKey || event.altKey || /^(Escape|Tab)$/.test(event.key))
  )
    event.stopPropagation();
};
