const CONTROLS = "input, select, textarea, button, a[href], [tabindex], [contenteditable]";

/** A radio group takes the focus at its checked button, as arrow keys count from the focused one. */
const checkedOr = (control: HTMLElement): HTMLElement => {
  if (!control.matches("[type=radio][name]")) return control;
  const { name, form } = control as HTMLInputElement;
  const checked = (control.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>(
    "[type=radio]:checked:enabled",
  );
  return [...checked].find((radio) => radio.name === name && radio.form === form) ?? control;
};

/** The control that Tab would stop at first. */
export const firstControl = (host: HTMLElement): HTMLElement | undefined => {
  const first = [...(host.shadowRoot?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])].find(
    (control) =>
      !control.matches(':disabled, [tabindex^="-"]') && control.getClientRects().length > 0,
  );
  return first && checkedOr(first);
};

/** Makes `focus()`, `blur()` and a click on a label act on the field's control. */
export const passFocusOn = (host: HTMLElement): void => {
  const focused = (): HTMLElement | null => host.shadowRoot?.activeElement as HTMLElement | null;
  const { focus, blur } = host;
  host.focus = (options) => {
    if (host.matches(":disabled")) return;
    // With `delegatesFocus`, the browser may have chosen an unchecked radio button.
    const control = focused();
    const target = control ? checkedOr(control) : firstControl(host);
    // The element's own method waits for a control if there is none yet.
    if (target) target.focus(options);
    else focus.call(host, options);
  };
  host.blur = () => blur.call(focused() ?? host);
  host.addEventListener("click", (event) => {
    const control = focused();
    // A label clicks the element itself.
    if (event.composedPath()[0] === host) host.focus();
    else if (control) checkedOr(control).focus({ preventScroll: true });
  });
};
