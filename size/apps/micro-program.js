import * as Micro from "effect/Micro";

class LoadError extends Micro.TaggedError("LoadError") {}

export const loadUser = (id) =>
  Micro.tryPromise({
    try: (signal) => fetch(`/u/${id}`, { signal }).then((response) => response.json()),
    catch: () => new LoadError(),
  }).pipe(Micro.retry({ times: 3 }));
