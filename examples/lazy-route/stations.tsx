import * as Micro from "effect/Micro";
import { match, useEffectResult } from "effect-micro-hooks";
import { Api } from "./api.js";

const loadStations = Micro.service(Api).pipe(
  Micro.flatMap((api) => api.get("stations")),
  Micro.map((names) => names as string[]),
);

export const Stations = () => {
  const [stations] = useEffectResult(loadStations, []);
  return match(stations, {
    pending: () => <p>Loading the stations…</p>,
    failure: () => <p role="alert">The stations did not load.</p>,
    success: (names) => (
      <ul>
        {names.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
    ),
  });
};
