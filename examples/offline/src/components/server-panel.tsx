// Only for trying the example out. A real app would leave this file out.
import {
  latestValue,
  query,
  refreshOnFocus,
  useAtomMutation,
  useAtomValue,
} from "effect-micro-hooks/compat";
import * as v from "valibot";
import { explain, load, request } from "../api";

const CONDITIONS = {
  working: "Working",
  slow: "Slow",
  down: "Down, so changes wait",
  refusing: "Refusing changes, so they fail",
};

const settings = refreshOnFocus(
  query("settings", () => load("/settings", v.object({ condition: v.string() })), {
    serialize: false,
  }),
);

export const ServerPanel = () => {
  const state = useAtomValue(settings());
  const present = latestValue(state)?.condition;
  const [saving, choose] = useAtomMutation(
    (condition: string) => request("/settings", { method: "PUT", json: { condition } }),
    { optimistic: (update, condition) => update(settings(), () => ({ condition })) },
  );

  return (
    <footer>
      <label>
        The sample server is
        <select
          disabled={!present}
          value={present ?? ""}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          {!present && <option value="">{state._tag === "failure" && "Out of reach"}</option>}
          {Object.entries(CONDITIONS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </label>
      {saving._tag === "failure" && <p role="alert">{explain(saving.error)}</p>}
      <p>Or go offline, make some changes, reload, and open a second tab.</p>
    </footer>
  );
};
