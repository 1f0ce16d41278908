// The least that running a Micro can cost: no scope, no services and no errors.
import * as Micro from "effect/Micro";
import { useEffect, useState } from "react";
import { load } from "../load.js";

export const useValue = (key) => {
  const [loaded, setLoaded] = useState();
  useEffect(() => {
    const fiber = Micro.runFork(Micro.promise(() => load(key)));
    fiber.addObserver((exit) => exit._tag === "Success" && setLoaded({ key, value: exit.value }));
    return () => fiber.unsafeInterrupt();
  }, [key]);
  return loaded?.key === key ? loaded.value : undefined;
};
