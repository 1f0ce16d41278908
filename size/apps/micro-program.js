import * as Micro from "effect/Micro";

export const loadUser = (id) =>
  Micro.tryPromise({
    try: (signal) => fetch(`/u/${id}`, { signal }).then((response) => response.json()),
    catch: () => ({ _tag: "LoadError" }),
  }).pipe(Micro.retry({ times: 3 }));
