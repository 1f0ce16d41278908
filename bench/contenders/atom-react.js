import { useAtomValue } from "@effect/atom-react/Hooks";
import * as Effect from "effect/Effect";
import * as Atom from "effect/reactivity/Atom";
import { load } from "../load.js";

export { RegistryProvider as Provider } from "@effect/atom-react/RegistryContext";

const row = Atom.family((key) => Atom.make(Effect.promise(() => load(key))));

export const useValue = (key) => useAtomValue(row(key)).value;
export const useShared = useValue;
