import type { Entry } from "../../cache/cache.js";
import { invalidate, refresh } from "../../store/changes.js";
import { IN_FULL, preview } from "../preview.js";
import { ageOf, type Reading, readingOf } from "../stores.js";
import { button, element, formatTime, setStatus, setText } from "./dom.js";
import type { Row } from "./table.js";

export interface ListedAtom {
  readonly entry: Entry;
  readonly label: string;
  readonly args: string;
}

/** Shows a value on one line, which opens to show it in full. */
const createValue = (): [HTMLDetailsElement, (reading: Reading) => void] => {
  const badge = element("span", "badge");
  const line = element("code");
  const full = element("pre");
  const details = element("details", "", element("summary", "", badge, " ", line), full);
  // Listing the keys of a huge object takes long, so each is written once.
  const written = { line: new WeakMap<object, string>(), full: new WeakMap<object, string>() };
  const textOf = (value: unknown, isFull: boolean): string => {
    const texts = isFull ? written.full : written.line;
    const text = texts.get(value as object) ?? preview(value, isFull ? IN_FULL : undefined);
    if (value && typeof value === "object") texts.set(value, text);
    return text;
  };
  const paint = ({ status, held }: Reading): void => {
    setStatus(badge, status);
    setText(line, held.length ? textOf(held[0], false) : "");
    setText(full, held.length && details.open ? textOf(held[0], true) : "");
  };
  return [details, paint];
};

/** `weakEntry` keeps no store alive. It is made by the caller, so that no closure here has the entry. */
const createRow = (
  weakEntry: WeakRef<Entry>,
  kind: string,
  [label, args]: readonly [string, string],
  tags: readonly string[],
): Row<ListedAtom> => {
  const action = (className: string, text: string, name: string, act: (entry: Entry) => void) => {
    const made = button(className, text, () => {
      const entry = weakEntry.deref();
      if (entry) act(entry);
    });
    made.setAttribute("aria-label", (made.title = name));
    return made;
  };
  const tagButtons = tags.map((tag) =>
    action("tag", tag, `Invalidate ${tag}`, (entry) => invalidate(entry.cache, tag)),
  );
  const refreshButtons =
    kind === "plain" ? [] : [action("", "Refresh", `Refresh ${label}${args}`, refresh)];
  const [details, paintValue] = createValue();
  const age = element("td", "number age");
  const readers = element("td", "number readers");
  const names = [element("span", "name", label), element("span", "args", args)];
  return {
    tr: element(
      "tr",
      "",
      element("td", "", element("span", "kind", kind), " ", ...names),
      element("td", "", details),
      age,
      readers,
      element("td", "tags", ...tagButtons),
      element("td", "actions", ...refreshButtons),
    ),
    paint: ({ entry }) => {
      const ms = ageOf(entry);
      paintValue(readingOf(entry));
      setText(age, ms === undefined ? "–" : formatTime(ms));
      setText(readers, `${entry.readerCount}`);
    },
  };
};

export const createAtomRow = ({ entry, label, args }: ListedAtom): Row<ListedAtom> =>
  createRow(new WeakRef(entry), entry.atom.kind, [label, args], [entry.atom.tags ?? []].flat());
