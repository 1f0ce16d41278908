import * as Micro from "effect/Micro";
import { query, useAtomValue } from "effect-micro-hooks";
import { load } from "../load.js";

export { EffectRuntimeProvider as Provider } from "effect-micro-hooks";

const row = query("row", (key) => Micro.promise(() => load(key)));

export const useValue = (key) => useAtomValue(row(key)).value;
export const useShared = useValue;
