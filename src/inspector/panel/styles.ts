// Lengths are in pixels, as a page may have any root font size.
export const STYLES = `
:host { all: initial !important; }
* { box-sizing: border-box; }
[hidden], .badge:empty, .note:empty, pre:empty, .error:empty { display: none !important; }

.panel {
  --paper: #fff; --raised: #f4f5f7; --line: #dfe2e7; --ink: #1b1f27; --faint: #5b6472;
  --accent: #3553d4; --good: #11683e; --bad: #b3261e; --warn: #7d5200;
  --mono: 12px / 20px ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  position: fixed; z-index: 2147483647; right: 0; bottom: 0;
  display: flex; flex-direction: column; overflow: hidden;
  width: 100%; height: min(340px, 40vh);
  border-top: 1px solid var(--line); box-shadow: 0 0 16px #0002;
  background: var(--paper); color: var(--ink); color-scheme: light dark; direction: ltr;
  font: 13px / 20px Inter, system-ui, sans-serif;
}
.panel.folded { width: auto; height: auto; border-left: 1px solid var(--line); border-top-left-radius: 12px; }
.room { position: absolute; top: 0; left: 0; width: 1px; visibility: hidden; }
@media (prefers-color-scheme: dark) {
  .panel {
    --paper: #16191f; --raised: #20242c; --line: #333945; --ink: #e7eaf0; --faint: #9da6b5;
    --accent: #9db1ff; --good: #6fd6a0; --bad: #ff9b92; --warn: #ecc169;
  }
}
@media print { .panel, .room { display: none; } }

:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button, input {
  padding: 3px 10px; border: 1px solid var(--line); border-radius: 7px;
  background: var(--paper); color: inherit; font: inherit;
}
button { cursor: pointer; }
button:hover { border-color: var(--accent); }
input { flex: 0 1 200px; min-width: 0; margin-left: auto; }
input::placeholder { color: var(--faint); }

header { display: flex; flex-wrap: wrap; gap: 6px 8px; padding: 8px; background: var(--raised); }
.fold, .tabs button { border-color: transparent; background: none; }
.fold { font-weight: 600; }
.fold::before, summary::before {
  content: ""; flex: none; display: inline-block; width: 6px; height: 6px; margin: 0 9px 2px 0;
  border: solid var(--faint); border-width: 0 1.5px 1.5px 0; rotate: 45deg;
}
.folded .fold::before, :not([open]) > summary::before { rotate: -45deg; margin-bottom: 1px; }
.tabs { display: flex; gap: 2px; }
.tabs button { color: var(--faint); white-space: nowrap; }
.tabs [aria-selected="true"] { border-color: var(--line); background: var(--paper); color: var(--ink); }
.count { color: var(--faint); font-size: 12px; font-variant-numeric: tabular-nums; }

.scroller {
  flex: 1; overflow: auto; overflow-anchor: none; overscroll-behavior: contain;
  scroll-padding-top: 32px; border-top: 1px solid var(--line);
}
.note { margin: 0; padding: 20px 16px; color: var(--faint); text-align: center; }
table { width: 100%; border-spacing: 0; table-layout: fixed; }
caption { padding: 10px 16px 0; font-weight: 600; text-align: left; }
th, td { padding: 6px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
:is(th, td):first-child { padding-left: 16px; }
th {
  position: sticky; z-index: 1; top: 0; background: var(--paper); color: var(--faint);
  font-size: 11px; font-weight: 600; letter-spacing: .05em; text-transform: uppercase;
}
td { overflow-wrap: anywhere; }
tbody tr:hover { background: var(--raised); }
.runs th:nth-child(2) { width: 30%; }
.runs th:nth-child(3) { width: 104px; }
.runs th:nth-child(4) { width: 30%; }
.runs :is(th, td):nth-child(3) { padding-right: 24px; text-align: right; }
.atoms th:nth-child(1) { width: 28%; }
.atoms th:nth-child(3) { width: 64px; text-align: right; }
.atoms th:nth-child(4) { width: 80px; text-align: right; }
.atoms th:nth-child(5) { width: 15%; }
.atoms th:nth-child(6) { width: 86px; }

.kind { display: inline-block; width: 52px; color: var(--faint); font-size: 12px; }
.name { font-weight: 500; }
.args, code, pre { font: var(--mono); }
.args, .cause, .number, .error { color: var(--faint); }
.number { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
.badge {
  flex: none; margin-right: 6px; padding: 1px 8px; border-radius: 10px; color: var(--faint);
  background: color-mix(in srgb, currentColor 12%, transparent);
  font-size: 12px; font-weight: 500; line-height: 18px; white-space: nowrap;
}
[data-status="success"] { color: var(--good); }
[data-status="failure"], [data-status="defect"] { color: var(--bad); }
[data-status="interrupt"], [data-status="invalid"], [data-status="waiting"] { color: var(--warn); }
[data-status="running"], [data-status="pending"], [data-status="refreshing"] { color: var(--accent); }
summary { display: flex; align-items: center; min-height: 20px; border-radius: 4px; cursor: pointer; }
summary:focus-visible { outline-offset: 2px; }
summary::-webkit-details-marker { display: none; }
summary code { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
pre {
  margin: 8px -140px 2px 0; padding: 6px 10px; border-radius: 7px;
  background: var(--raised); white-space: pre-wrap;
}
td button { max-width: 100%; margin: -2px 4px -2px 0; padding: 1px 8px; font-size: 12px; white-space: nowrap; }
.tag { overflow: hidden; border-radius: 12px; color: var(--accent); text-overflow: ellipsis; vertical-align: top; }
.tag + .tag { margin-top: 4px; }

@media (max-width: 700px) {
  .panel { height: min(340px, 50vh); }
  header { gap: 4px; padding: 6px; }
  header button { padding-inline: 6px; }
  input { flex: 1 1 0; }
  .tabs { order: 1; width: 100%; overflow-x: auto; }
  thead { position: absolute; clip-path: inset(50%); }
  table, tbody, caption { display: block; }
  tbody tr {
    display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 12px;
    padding: 8px 14px; border-bottom: 1px solid var(--line);
  }
  td, td:first-child, .runs td:nth-child(3) { min-width: 0; padding: 0; border: 0; }
  td:first-child, .atoms td:nth-child(2) { width: 100%; }
  pre { margin-right: 0; }
  td:empty { display: none; }
  .age::before { content: "age "; }
  .readers::before { content: "readers "; }
  .actions { margin-left: auto; }
}
`;
