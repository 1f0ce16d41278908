// A native field has its new value by the time of its `input` event. A widget has it only once it
// has rendered, and it may not even hear of a choice until the `change` event that follows.

/**
 * Holds back an `input` event that would leave the widget before its value has changed. The page
 * gets a copy when the result is called, or after this task at the latest.
 */
export const holdEarlyInput = (host: HTMLElement, getValue: () => unknown): (() => void) => {
  const shadow = host.shadowRoot as ShadowRoot;
  let valueBefore: unknown;
  let held: Event | undefined;
  const release = (): void => {
    const event = held;
    held = undefined;
    if (event) host.dispatchEvent(new (event.constructor as typeof Event)(event.type, event));
  };
  const onArrive = (): void => {
    release();
    valueBefore = getValue();
  };
  shadow.addEventListener("input", onArrive, true);
  shadow.addEventListener("input", (event) => {
    // A slotted input is the page's own.
    const isOwn = shadow.contains(event.target as Node);
    if (!isOwn || !event.composed || getValue() !== valueBefore) return;
    event.stopPropagation();
    held = event;
    setTimeout(release);
  });
  // A `change` that the widget emits comes after `input`, as a native field's does.
  host.addEventListener("change", release, true);
  return release;
};
