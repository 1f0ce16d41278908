// The lazy route: the only way into full Effect, so its runtime loads with this file.
import * as Effect from "effect/Effect";
import {
  EffectRuntimeProvider,
  type Hooks,
  match,
  useEffectResult,
} from "effect-micro-hooks/effect";
import type { Api } from "./api.js";
import { Rainfall } from "./rainfall.js";

// Rainfall exists only beneath this route, so it is typed here and not in `Register`.
type RouteHooks = Hooks<Rainfall, Api>;
const Provider = EffectRuntimeProvider as RouteHooks["EffectRuntimeProvider"];
const useResult = useEffectResult as RouteHooks["useEffectResult"];

const loadReport = Effect.flatMap(Rainfall, (rainfall) => rainfall.report);

const Table = () => {
  const [report, retry] = useResult(loadReport, []);
  const problem = (text: string) => (
    <p role="alert">
      {text}{" "}
      <button type="button" onClick={retry}>
        Try again
      </button>
    </p>
  );
  return match(report, {
    pending: () => <p>Adding up the readings…</p>,
    failure: {
      RequestFailed: ({ path }) => problem(`The request for ${path} failed three times.`),
      ParseError: () => problem("The server sent readings that make no sense."),
    },
    success: (rows) => (
      <table>
        <thead>
          <tr>
            <th>Station</th>
            <th>Week</th>
            <th>Wettest day</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, total, wettest }) => (
            <tr key={name}>
              <td>{name}</td>
              <td>{total} mm</td>
              <td>{wettest} mm</td>
            </tr>
          ))}
        </tbody>
      </table>
    ),
  });
};

export default function Report() {
  return (
    <Provider layer={Rainfall.Default}>
      <Table />
    </Provider>
  );
}
