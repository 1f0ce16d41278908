import type { FoundCall } from "../calls.js";
import { inBrackets } from "../labels.js";
import { preview } from "../preview.js";
import { element, setStatus } from "./dom.js";
import { MOST_ROWS, once, type Pane } from "./pane.js";
import { createTable, type Row } from "./table.js";

/** A call, as text. It keeps nothing of the app's alive. */
interface CallWords {
  readonly id: number;
  readonly name: string;
  readonly args: string;
  readonly error: string;
  readonly status: FoundCall["status"];
}

const createRow = ({ name, args, error }: CallWords): Row<CallWords> => {
  const badge = element("span", "badge");
  return {
    tr: element(
      "tr",
      "",
      element("td", "", element("span", "name", name), element("span", "args", args)),
      element("td", "", badge, " ", element("code", "error", error)),
    ),
    paint: ({ status }) => setStatus(badge, status),
  };
};

/** Lists the calls of each mutation that have yet to succeed, the oldest first. */
export const createCallsPane = (findCalls: () => FoundCall[]): Pane => {
  const calls = createTable("calls", ["Call", "State"], createRow);
  const describe = once(({ args, state }: FoundCall["call"], id) => ({
    id,
    args: inBrackets(args),
    error: state._tag === "failure" ? preview(state.error) : "",
  }));
  return {
    content: calls.table,
    paint: (matches) => {
      const matching = findCalls()
        .map(({ name, call, status }): CallWords => ({ ...describe(call), name, status }))
        .filter(({ name, args, status }) => matches(name, args, status));
      const shown = new Map(matching.slice(0, MOST_ROWS).map((words) => [words.id, words]));
      calls.paint(shown);
      return [shown.size, matching.length];
    },
  };
};
