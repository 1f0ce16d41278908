import * as Micro from "effect/Micro";
import { match, query, useAtomRefresh, useAtomValue } from "effect-micro-hooks";
import { Api } from "./api.js";

// The shell's provider holds the cache, so the list is still there after a visit to the report.
const stations = query(
  "stations",
  () =>
    Micro.service(Api).pipe(
      Micro.flatMap((api) => api.get("stations")),
      Micro.map((names) => names as string[]),
    ),
  { staleTime: 60_000 },
);

export const Stations = () => {
  const retry = useAtomRefresh(stations());
  return match(useAtomValue(stations()), {
    pending: () => <p>Loading the stations…</p>,
    failure: () => (
      <p role="alert">
        The stations did not load.{" "}
        <button type="button" onClick={retry}>
          Try again
        </button>
      </p>
    ),
    success: (names) => (
      <ul>
        {names.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
    ),
  });
};
