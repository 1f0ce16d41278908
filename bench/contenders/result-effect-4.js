import * as Effect from "effect/Effect";
import { useEffectResult } from "effect-micro-hooks/effect";
import { load } from "../load.js";

export const useValue = (key) =>
  useEffectResult(() => Effect.promise(() => load(key)), [key])[0].value;
