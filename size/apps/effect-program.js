import * as Data from "effect/Data";
import * as Effect from "effect/Effect";

class LoadError extends Data.TaggedError("LoadError") {}

export const loadUser = (id) =>
  Effect.tryPromise({
    try: (signal) => fetch(`/u/${id}`, { signal }).then((response) => response.json()),
    catch: () => new LoadError(),
  }).pipe(Effect.retry({ times: 3 }));
