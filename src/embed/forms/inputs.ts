// A browser restores no input that a script has made, as all of a widget's are. So a field records
// its inputs, and after Back enters the same again, which lets the component hear of each.

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Whether a box is checked, the values of the chosen options, or the text. */
type Content = boolean | string[] | string;

/** The input's place among the widget's inputs, its type and name or label, and what it held. */
export type RecordedInput = readonly [index: number, identity: string, content: Content];

const NEVER_RECORDED = /^(password|file|hidden|button|submit|reset|image)$/;

const inputsOf = (host: HTMLElement): Input[] => [
  ...(host.shadowRoot?.querySelectorAll<Input>("input, select, textarea") ?? []),
];

/** An input's place may be another's after Back, if the widget showed more inputs before. */
const identityOf = (input: Input): string => {
  const label = input.getAttribute("aria-label") ?? input.getAttribute("placeholder");
  return `${input.type} ${input.name || label || input.labels?.[0]?.firstChild?.textContent}`;
};

const contentOf = (input: Input): Content => {
  if ("selectedOptions" in input) return [...input.selectedOptions].map(({ value }) => value);
  return /^(checkbox|radio)$/.test(input.type) ? (input as HTMLInputElement).checked : input.value;
};

/** What a browser would not keep for an input of the page's. */
const isSecret = (input: Input): boolean =>
  input.type === "password" ||
  /\b(off|cc-\w+|one-time-code|\w+-password)\b/i.test(input.getAttribute("autocomplete") ?? "");

export const hasSecret = (host: HTMLElement): boolean => inputsOf(host).some(isSecret);

export const recordInputs = (host: HTMLElement): RecordedInput[] =>
  inputsOf(host).flatMap((input, index): RecordedInput[] => {
    const content = contentOf(input);
    // A radio button is cleared by checking another.
    const isImplied = input.type === "radio" && !content;
    if (isImplied || isSecret(input) || NEVER_RECORDED.test(input.type)) return [];
    return [[index, identityOf(input), content]];
  });

/** A record in which the widget's only input holds `text`, if there is one such and it takes text. */
export const asOnlyInput = (host: HTMLElement, text: string): RecordedInput[] | undefined => {
  const [input, second] = inputsOf(host);
  const content = input && contentOf(input);
  if (!input || second || typeof content === "boolean" || input.type === "file") return;
  return [[0, identityOf(input), typeof content === "string" ? text : [text]]];
};

/** Makes an input hold what it held. It gives false if the widget is not ready for that yet. */
export const enterAgain = (
  host: HTMLElement,
  [index, identity, content]: RecordedInput,
): boolean => {
  const input = inputsOf(host)[index];
  if (!input || identityOf(input) !== identity) return false;
  if (`${contentOf(input)}` === `${content}`) return true;
  if (input.matches(":disabled")) return false;
  if (typeof content === "boolean") {
    input.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
    return true;
  }
  if (typeof content === "string") {
    // React ignores an `input` event after a write through the setter that it puts on the element.
    Reflect.set(Object.getPrototypeOf(input), "value", content, input);
  } else {
    const options = [...input.querySelectorAll("option")];
    if (!content.every((chosen) => options.some(({ value }) => value === chosen))) return false;
    // As text, because the build shortens a property of this name.
    for (const option of options) Reflect.set(option, "selected", content.includes(option.value));
  }
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
  return true;
};
