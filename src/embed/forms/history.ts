// What a field leaves with the browser, to get it back when history loads the page again.
import type { SubmittedValue } from "../types.js";
import type { Restored } from "./callbacks.js";
import { asOnlyInput, enterAgain, hasSecret, type RecordedInput, recordInputs } from "./inputs.js";

/** A field with `onSet` keeps its value. Any other keeps what its inputs hold. */
export interface FieldState {
  readonly value?: SubmittedValue;
  readonly inputs?: RecordedInput[];
}

/** Tells our text from a bare value, which a page gets from an older build of the same widget. */
const PREFIX = "field-state-1:";

/** A browser keeps text, a `File` or a `FormData`. */
export const encodeState = (state: FieldState): SubmittedValue =>
  state.value && typeof state.value === "object" ? state.value : PREFIX + JSON.stringify(state);

/** Autofill gives a bare value. A field with no `onSet` takes that in its input, if it has just one. */
export const decodeState = (
  host: HTMLElement,
  [encoded, reason]: Restored,
  canBeSet: boolean,
): FieldState => {
  if (typeof encoded !== "string") return encoded ? { value: encoded as SubmittedValue } : {};
  if (encoded.startsWith(PREFIX)) return JSON.parse(encoded.slice(PREFIX.length));
  if (reason !== "autocomplete") return {};
  const inputs = !canBeSet && asOnlyInput(host, encoded);
  return inputs ? { inputs } : { value: encoded };
};

export const isRestorable = (host: HTMLElement, form: HTMLFormElement | null): boolean =>
  (host.getAttribute("autocomplete") ?? form?.getAttribute("autocomplete"))?.toLowerCase() !==
  "off";

export const stateOf = (
  host: HTMLElement,
  value: SubmittedValue,
  canBeSet: boolean,
): FieldState => {
  if (!canBeSet) return { inputs: recordInputs(host) };
  return hasSecret(host) ? {} : { value };
};

/** Enters recorded inputs again, in order. */
export interface Replay {
  /** Replaces what is left to enter. */
  readonly begin: (inputs: RecordedInput[]) => void;
  /** Goes on after a render, which may have brought the input that was missing. */
  readonly resume: () => void;
}

export const createReplay = (host: HTMLElement): Replay => {
  let left: RecordedInput[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  // One input in each task, so that the component has rendered the last before it hears the next.
  const resume = (): void => {
    if (timer || !left.length) return;
    timer = setTimeout(() => {
      timer = undefined;
      const entered = left.find((input) => enterAgain(host, input));
      left = left.filter((input) => input !== entered);
      if (entered) resume();
    });
  };
  // What the visitor enters now outranks what they entered before.
  for (const type of ["keydown", "pointerdown"]) host.addEventListener(type, () => (left = []));
  return {
    begin(inputs) {
      left = inputs;
      resume();
    },
    resume,
  };
};
