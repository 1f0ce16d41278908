// The properties that scripts, frameworks and form libraries look for on any control.

const READ_ONLY = ["form", "labels", "validity", "validationMessage", "willValidate"] as const;

const writeAttribute = (host: HTMLElement, name: string, value: unknown): void => {
  if (value === null || value === undefined) host.removeAttribute(name);
  else host.setAttribute(name, `${value}`);
};

/** Defines an accessor, and gives it whatever the page had set before the widget rendered. */
const define = (
  host: HTMLElement,
  name: string,
  get: () => unknown,
  set: (value: unknown) => void,
): void => {
  const early: unknown = Reflect.get(host, name);
  Object.defineProperty(host, name, { get, set, configurable: true });
  if (early !== undefined) set(early);
};

/** Calls `listener` now, and after each change of the attribute. */
const followAttribute = (
  host: HTMLElement,
  name: string,
  listener: () => void,
): MutationObserver => {
  const observer = new MutationObserver(listener);
  observer.observe(host, { attributeFilter: [name] });
  listener();
  return observer;
};

/** A form reads the attributes `name` and `disabled`, and frameworks write the properties. */
export const reflectAttributes = (host: HTMLElement): void => {
  define(
    host,
    "name",
    () => host.getAttribute("name") ?? "",
    (name) => writeAttribute(host, "name", name),
  );
  define(
    host,
    "disabled",
    () => host.hasAttribute("disabled"),
    (disabled) => host.toggleAttribute("disabled", !!disabled),
  );
  // React 18, and Vue before the widget has rendered, write `disabled="false"`. A form would take
  // that for disabled, and be sent without the field.
  const dropFalse = (): void => {
    if (host.getAttribute("disabled") === "false") host.removeAttribute("disabled");
  };
  followAttribute(host, "disabled", dropFalse);
};

/** A prop of the same name keeps its place. */
const isFree = (host: HTMLElement, name: string): boolean => !(name in Object.getPrototypeOf(host));

/** The `value` attribute, which is the field's default. */
export interface DefaultValue {
  /** Tells that the field's value has changed. */
  readonly noteChange: () => void;
  /** Tells that the field has been given a value, which the attribute must not replace. */
  readonly markEdited: () => void;
  /** Goes back to the attribute's text, and follows the attribute again. */
  readonly restore: () => void;
}

/**
 * Takes `value` as an attribute and as a property. As on a native input, the attribute sets the
 * value only until the visitor or a script has.
 */
export const exposeValue = (
  host: HTMLElement,
  getValue: () => unknown,
  setValue: (value: unknown) => void,
): DefaultValue | undefined => {
  if (!isFree(host, "value")) return;
  let text: string | null = null;
  let isEdited = false;
  /** The visitor has used the field since it took its default, so a change is their edit. */
  let isTouched = false;
  const restore = (): void => {
    isEdited = isTouched = false;
    if (text !== null) setValue(text);
  };
  const observer = followAttribute(host, "value", () => {
    const hadText = text !== null;
    text = host.getAttribute("value");
    if (isEdited) return;
    if (hadText && text === null) setValue(null);
    restore();
  });
  define(host, "value", getValue, (value) => {
    // Frameworks write the attribute until there is a property, and then leave it out of date.
    text = null;
    isEdited = true;
    observer.takeRecords();
    setValue(value);
  });
  for (const type of ["input", "click", "keydown", "pointerdown"])
    host.addEventListener(type, () => (isTouched = true), true);
  return {
    noteChange: () => (isEdited ||= isTouched),
    markEdited: () => (isEdited = true),
    restore,
  };
};

export const exposeControl = (
  host: HTMLElement,
  internals: ElementInternals,
  setCustomValidity: (message: string) => void,
): void => {
  // React 19 assigns to any property that exists, and unmounts the whole page if that throws. What
  // it means is the attribute, as in `form="checkout"`.
  for (const name of READ_ONLY) {
    if (!isFree(host, name)) continue;
    define(
      host,
      name,
      // A native control that is not validated has no message.
      () => (name === "validationMessage" && !internals.willValidate ? "" : internals[name]),
      (value) => writeAttribute(host, name, value),
    );
  }
  const methods: Record<string, unknown> = {
    checkValidity: () => internals.checkValidity(),
    reportValidity: () => internals.reportValidity(),
    setCustomValidity,
  };
  for (const name in methods) {
    if (isFree(host, name)) Object.assign(host, { [name]: methods[name] });
  }
};
