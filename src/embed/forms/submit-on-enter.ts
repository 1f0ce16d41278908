// An `<input>` in a shadow root belongs to no form. So Enter in it submits nothing, and a form does
// not count it when it decides what Enter does in an input of its own.

const ACTS_ON_ENTER = /^(button|submit|reset|image|file|color)$/;
const TAKES_NO_TEXT = /^(button|submit|reset|image|file|color|checkbox|radio|range|hidden)$/;

/** `form.elements` leaves out image buttons, and a control named "elements" hides it. */
const controlsOf = (form: HTMLFormElement): HTMLInputElement[] =>
  [...(form.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>("*")].filter(
    (control) => control.form === form,
  );

const defaultButton = (form: HTMLFormElement): HTMLElement | undefined =>
  controlsOf(form).find((control) => /^(submit|image)$/.test(control.type) && !control.shadowRoot);

/** With no button, Enter submits only a form that has at most one text field. */
const textFieldsOf = (form: HTMLFormElement): HTMLInputElement[] =>
  controlsOf(form)
    .flatMap((control) => [...(control.shadowRoot?.querySelectorAll("input") ?? [control])])
    .filter(({ localName, type }) => localName === "input" && !TAKES_NO_TEXT.test(type));

/** The input in which `event` is an Enter that would submit a form. */
const enteredInput = (event: KeyboardEvent): HTMLInputElement | undefined => {
  const input = event.composedPath()[0] as HTMLInputElement;
  const submits = input.localName === "input" && !ACTS_ON_ENTER.test(input.type);
  return event.key === "Enter" && submits ? input : undefined;
};

/** For a `keypress` in the widget: does what Enter does in an input of the field's form. */
export const submitOnEnter = (event: KeyboardEvent, internals: ElementInternals): void => {
  const input = enteredInput(event);
  const path = event.composedPath() as Partial<HTMLInputElement>[];
  // The input, or a field inside this one, may have a form of its own.
  const inner = path.slice(0, path.indexOf(event.currentTarget as HTMLElement));
  if (!input || inner.some(({ form }) => form?.requestSubmit)) return;
  // Any listener up to the window may yet prevent it, so act once the event is over. A timer may
  // wait behind further keys, so the release of the key counts too.
  const submit = (): void => {
    clearTimeout(timer);
    input.removeEventListener("keyup", submit);
    const { form } = internals;
    if (event.defaultPrevented || !form) return;
    // Keeps a field whose `form` is a prop, and so hides its form, from submitting too.
    event.preventDefault();
    const button = defaultButton(form);
    if (button) button.click();
    else if (textFieldsOf(form).length <= 1) form.requestSubmit();
  };
  const timer = setTimeout(submit);
  input.addEventListener("keyup", submit);
};

/** For a `keypress` anywhere: counts the widget's text fields for Enter in the form's own input. */
export const countOnEnter = (event: KeyboardEvent, internals: ElementInternals): void => {
  const { form } = internals;
  if (!form || enteredInput(event)?.form !== form || defaultButton(form)) return;
  const all = textFieldsOf(form);
  const knownToForm = all.filter((input) => input.form === form);
  if (knownToForm.length <= 1 && all.length > 1) event.preventDefault();
};
