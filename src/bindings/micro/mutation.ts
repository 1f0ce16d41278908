import { defineMutation } from "../../features/mutations/mutation.js";
import type { Hooks } from "../../types/micro.js";

/** Makes a named write whose calls all components share. Run it with `useAtomMutation`. */
export const mutation: Hooks["mutation"] = defineMutation;
