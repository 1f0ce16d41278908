// A browser looks for a control's callbacks only when its tag is defined. So the element has them,
// and passes each on through these maps. The rest of a field comes with `useFormField`.

export interface FormCallbacks {
  readonly onReset: () => void;
  readonly checkDisabled: () => void;
  /** Tells that `restoredStates` has something for this element. */
  readonly onRestore: () => void;
}

export const formCallbacks = /* @__PURE__ */ new WeakMap<Element, FormCallbacks>();

/** The arguments of `formStateRestoreCallback`. The reason is "autocomplete" for autofill. */
export type Restored = [state: unknown, reason?: string];

/** What the browser gave after Back, or by autofill. It may come before the widget has rendered. */
export const restoredStates = /* @__PURE__ */ new WeakMap<Element, Restored>();
