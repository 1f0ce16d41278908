import type { History } from "../history.js";
import { cachesInUse, entriesIn } from "../stores.js";
import { createAtomsPane } from "./atoms-pane.js";
import { createCallsPane } from "./calls-pane.js";
import { button, element, setText } from "./dom.js";
import { matcherFor, type Pane } from "./pane.js";
import { makeRoomFor } from "./room.js";
import { createRunsPane } from "./runs-pane.js";
import { keepingPlace } from "./table.js";
import { createTabs } from "./tabs.js";

interface Tab {
  readonly name: string;
  readonly count: () => number;
  readonly createPane: () => Pane;
  readonly whenEmpty: string;
  readonly footnote?: string;
}

const tabsOf = (history: History): Tab[] => [
  {
    name: "Runs",
    count: () => history.latest.size,
    createPane: () => createRunsPane(history.latest),
    whenEmpty: "No runs yet. Use the app, and they will show here.",
  },
  {
    name: "Open",
    count: () => history.unclosed.size,
    createPane: () => createRunsPane(history.unclosed),
    whenEmpty: "No scope is known to be open.",
    footnote: "A hook that started before this panel did may be missing.",
  },
  {
    name: "Calls",
    count: () => history.findCalls().length,
    createPane: () => createCallsPane(() => history.findCalls()),
    whenEmpty: "No call of a mutation is pending, waiting or failed.",
    footnote: "One that is written inside a component shows only under Runs.",
  },
  {
    name: "Atoms",
    count: () => cachesInUse().reduce((sum, cache) => sum + entriesIn(cache).length, 0),
    createPane: createAtomsPane,
    whenEmpty: "No store has an atom that is in use, cached or set.",
  },
];

export interface Panel {
  /** Brings the panel up to date. */
  readonly paint: () => void;
  /** Takes back what the panel has added outside `root`. */
  readonly cleanUp: () => void;
}

/** Builds the panel in `root`. `onClose` is what its close button does. */
export const createPanel = (root: ShadowRoot, history: History, onClose: () => void): Panel => {
  const tabs = tabsOf(history);
  const counts = tabs.map(() => element("span", "count"));
  const note = element("p", "note");
  const scroller = element("div", "scroller");
  const filter = element("input");
  /** Nothing while the panel is folded, when it paints no rows. */
  let showing: { readonly tab: Tab; readonly pane: Pane } | undefined;
  let chosen = 0;

  const paint = (): void => {
    history.followUsers();
    room.measure();
    if (!showing) return;
    const { tab, pane } = showing;
    for (const [index, count] of counts.entries()) setText(count, `${tabs[index]?.count()}`);
    keepingPlace(scroller, root, () => {
      const [shown, matching] = pane.paint(matcherFor(filter.value));
      const whenEmpty = filter.value.trim() ? "Nothing matches the filter." : tab.whenEmpty;
      const rest = matching > shown ? `${matching - shown} more. Filter to find them.` : "";
      pane.content.hidden = !shown;
      setText(note, `${shown ? rest : whenEmpty} ${tab.footnote ?? ""}`.trim());
    });
  };

  const show = (tab: Tab | undefined): void => {
    showing = tab && { tab, pane: tab.createPane() };
    scroller.replaceChildren(...(showing ? [showing.pane.content, note] : []));
    scroller.setAttribute("aria-label", tab?.name ?? "");
    scroller.scrollTop = 0;
    for (const part of [tablist, filter, scroller]) part.hidden = !tab;
    clear.hidden = tab !== tabs[0];
    fold.setAttribute("aria-expanded", `${!!tab}`);
    panel.classList.toggle("folded", !tab);
    paint();
  };

  const { tablist, buttons, select } = createTabs(
    tabs.map(({ name }) => `${name} `),
    (index) => show(tabs[(chosen = index)]),
  );
  for (const [index, count] of counts.entries()) buttons[index]?.append(count);
  const fold = button("fold", "Inspector", () => show(showing ? undefined : tabs[chosen]));
  const clear = button("", "Clear", () => {
    history.latest.clear();
    paint();
  });
  const close = button("close", "Close", onClose);
  const header = element("header", "", fold, tablist, filter, clear, close);
  const panel = element("section", "panel", header, scroller);

  panel.setAttribute("aria-label", "Inspector");
  filter.setAttribute("aria-label", (filter.placeholder = "Filter"));
  filter.spellcheck = false;
  scroller.setAttribute("role", "tabpanel");
  scroller.tabIndex = 0;
  filter.addEventListener("input", paint);
  // It does not bubble.
  scroller.addEventListener("toggle", paint, true);
  panel.addEventListener("keydown", (event) => {
    // To the page, typing in a shadow root does not look like typing, and would set off its shortcuts.
    event.stopPropagation();
    if (event.key !== "Escape" || event.isComposing) return;
    fold.focus();
    show(undefined);
  });

  root.append(panel);
  const room = makeRoomFor(panel);
  select(0);
  return { paint, cleanUp: room.remove };
};
