import type { KeyboardEvent } from "react";

/** Up and Down move the focus to the next row, or into the rows in view if it is elsewhere. */
export const moveFocus = (event: KeyboardEvent<HTMLElement>) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const view = event.currentTarget.getBoundingClientRect();
  const rows = [...event.currentTarget.querySelectorAll("article")];
  const inView = rows.filter((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return bottom > view.top && top < view.bottom;
  });
  const focused = inView.find((row) => row.contains(document.activeElement));
  const next = focused ? rows[rows.indexOf(focused) + step] : inView.at(step < 0 ? -1 : 0);
  next?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: "nearest" });
};

/** For a row that is about to be removed. The focus would fall to the page, where no key scrolls. */
export const giveFocusToList = (row: HTMLElement) => {
  if (!row.contains(document.activeElement)) return;
  row.closest<HTMLElement>("[role=feed]")?.focus({ preventScroll: true });
};
