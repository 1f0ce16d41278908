import { inDevelopment } from "../../core/development.js";
import { later } from "../../core/later.js";
import type { FormFieldOptions, FormFieldValue, SubmittedValue } from "../types.js";
import { formCallbacks, restoredStates } from "./callbacks.js";
import { firstControl, passFocusOn } from "./focus.js";
import { createReplay, decodeState, encodeState, isRestorable, stateOf } from "./history.js";
import { holdEarlyInput } from "./input-events.js";
import { exposeControl, exposeValue, reflectAttributes } from "./properties.js";
import { countOnEnter, submitOnEnter } from "./submit-on-enter.js";

/** One `useFormField`. */
export interface Field {
  /** Its arguments, as last committed. */
  given: FormFieldOptions & { readonly value: FormFieldValue };
  readonly checkDisabled: () => void;
}

/** An element's place in a form. It outlasts each life of the widget. */
interface FormLink {
  /** Counts a mounted field, until the result is called. There can be two, as under Suspense. */
  readonly join: (field: Field) => () => void;
  /** Tells the form of the newest field's value, and of the first error. */
  readonly publish: () => void;
}

const toSubmitted = (value: unknown): SubmittedValue =>
  typeof value === "object" || value === undefined
    ? ((value ?? null) as SubmittedValue)
    : `${value}`;

const attach = (host: HTMLElement): FormLink => {
  reflectAttributes(host);
  const internals = host.attachInternals?.();
  // jsdom and happy-dom let no custom element into a form. The widget still renders there.
  if (!internals?.setFormValue) return { join: () => () => {}, publish: () => {} };
  // A label can name the element only if it has a role.
  internals.role = "group";

  const fields = new Set<Field>();
  const newest = (): Field["given"] | undefined => [...fields].at(-1)?.given;
  const replay = createReplay(host);
  let value: SubmittedValue = null;
  /** The value with which this life of the widget began. */
  let initialValue: SubmittedValue | undefined;
  /** What a script has set, while no field is mounted to hear of it. */
  let unheardValue: SubmittedValue | undefined;
  let pageError = "";
  let shownError = "";
  const releaseInput = holdEarlyInput(host, () => value);

  /** As with a native field, an unchanged one leaves nothing, so that a new default can show. */
  const saveState = (): void => {
    const field = newest();
    const isWorthKeeping = field && value !== initialValue && isRestorable(host, internals.form);
    const state = isWorthKeeping ? stateOf(host, value, !!field.onSet) : {};
    internals.setFormValue(value, encodeState(state));
  };

  const publish = (): void => {
    const before = value;
    value = toSubmitted(newest()?.value);
    if (value !== before) {
      defaultValue?.noteChange();
      // This may be a render, and the page's listener may set state.
      later(releaseInput);
    }
    if (!fields.size) initialValue = undefined;
    else if (initialValue === undefined) initialValue = host.getAttribute("value") ?? value;
    internals.setFormValue(value);
    // The inputs do not show this render yet.
    later(saveState);
    replay.resume();
    const error = pageError || [...fields].find(({ given }) => given.error)?.given.error || "";
    // Setting it again would drop the control that a message on show points at.
    if (error === shownError) return;
    shownError = error;
    internals.setValidity({ customError: !!error }, error);
  };

  /** Gives the field what a script has set and then what the browser has restored, if it is there. */
  const deliver = (): void => {
    const field = newest();
    if (!field) return;
    const restored = decodeState(host, restoredStates.get(host) ?? [null], !!field.onSet);
    const given = restored.value === undefined ? unheardValue : restored.value;
    restoredStates.delete(host);
    unheardValue = undefined;
    if (restored.inputs || restored.value !== undefined) defaultValue?.markEdited();
    if (restored.inputs) replay.begin(restored.inputs);
    if (given === undefined) return;
    inDevelopment(() => {
      if (field.onSet) return;
      console.warn(
        `effect-micro-hooks: the value that was set on <${host.localName}> is ignored. Pass \`onSet\` to useFormField to take it.`,
      );
    });
    field.onSet?.(given);
  };

  formCallbacks.set(host, {
    onReset() {
      replay.begin([]);
      for (const field of fields) field.given.onReset?.();
      defaultValue?.restore();
    },
    checkDisabled() {
      for (const field of fields) field.checkDisabled();
    },
    onRestore() {
      // Chromium has also put the old value in the form, though the widget may not take it.
      publish();
      deliver();
    },
  });

  const defaultValue = exposeValue(
    host,
    () => (unheardValue === undefined ? value : unheardValue) ?? "",
    (given) => {
      unheardValue = toSubmitted(given);
      replay.begin([]);
      if (newest()?.onSet) {
        // The script may submit the form before the widget has rendered. If the widget refuses the
        // value it may not render at all, so the timer puts its own value back.
        value = unheardValue;
        internals.setFormValue(value);
        setTimeout(publish);
      }
      deliver();
    },
  );
  exposeControl(host, internals, (message) => {
    pageError = message;
    publish();
  });
  passFocusOn(host);
  // The browser is about to show the message, at a control that it can focus.
  host.addEventListener("invalid", () => {
    if (shownError) internals.setValidity({ customError: true }, shownError, firstControl(host));
  });
  // In the capture phase, as a listener that stops the event does not stop a native input's submit.
  host.addEventListener("keypress", (event) => submitOnEnter(event, internals), true);
  const onPageKeyPress = (event: KeyboardEvent): void => countOnEnter(event, internals);

  const join = (field: Field): (() => void) => {
    const page = host.ownerDocument;
    page.addEventListener("keypress", onPageKeyPress, true);
    fields.add(field);
    publish();
    deliver();
    return () => {
      // An error that nobody can correct any more would block the page's form for good.
      fields.delete(field);
      if (!fields.size) page.removeEventListener("keypress", onPageKeyPress, true);
      // The widget's next life begins with the attribute, as its first did.
      if (!host.isConnected) defaultValue?.restore();
      publish();
    };
  };
  return { join, publish };
};

const links = /* @__PURE__ */ new WeakMap<HTMLElement, FormLink>();

/** An element gives out its internals only once. */
export const formLinkOf = (host: HTMLElement): FormLink => {
  const link = links.get(host) ?? attach(host);
  links.set(host, link);
  return link;
};
