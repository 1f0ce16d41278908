import * as Effect from "effect/Effect";

export const loadUser = (id) =>
  Effect.tryPromise({
    try: (signal) => fetch(`/u/${id}`, { signal }).then((response) => response.json()),
    catch: () => ({ _tag: "LoadError" }),
  }).pipe(Effect.retry({ times: 3 }));
