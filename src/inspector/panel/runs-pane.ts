import type { RunRecord } from "../history.js";
import { element, formatTime, setStatus, setText } from "./dom.js";
import { MOST_ROWS, type Pane } from "./pane.js";
import { createTable, type Row } from "./table.js";

const durationOf = ({ startedAt, endedAt = performance.now() }: RunRecord): string =>
  startedAt === undefined ? "–" : formatTime(endedAt - startedAt);

const createRow = ({ kind, reason }: RunRecord): Row<RunRecord> => {
  const name = element("span", "name");
  const args = element("span", "args");
  const cause = element("span", "cause");
  const duration = element("td", "number");
  const badge = element("span", "badge");
  const error = element("code", "error");
  return {
    tr: element(
      "tr",
      "",
      element("td", "", element("span", "kind", kind), " ", name, args),
      element("td", "reason", reason, " ", cause),
      duration,
      element("td", "", badge, " ", error),
    ),
    paint: (record) => {
      const { words } = record;
      setText(name, words.label ?? (kind === "services" ? "provider" : "unlabelled"));
      setText(args, words.args ?? "");
      setText(cause, words.cause ?? "");
      setText(duration, durationOf(record));
      setStatus(badge, record.status);
      setText(error, words.error ?? "");
    },
  };
};

/** Lists runs, the newest first. */
export const createRunsPane = (records: Map<number, RunRecord>): Pane => {
  const runs = createTable("runs", ["Run", "Reason", "Duration", "Outcome"], createRow);
  return {
    content: runs.table,
    paint: (matches) => {
      const matching = [...records.values()]
        .filter(({ kind, words, reason, status }) =>
          matches(kind, words.label, words.args, reason, words.cause, status),
        )
        .sort((a, b) => b.id - a.id);
      const shown = new Map(matching.slice(0, MOST_ROWS).map((record) => [record.id, record]));
      runs.paint(shown);
      return [shown.size, matching.length];
    },
  };
};
