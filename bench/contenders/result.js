import * as Micro from "effect/Micro";
import { useEffectResult } from "effect-micro-hooks";
import { load } from "../load.js";

export const useValue = (key) =>
  useEffectResult(() => Micro.promise(() => load(key)), [key])[0].value;
