import { createRootGeneration, type Generation } from "../core/generation.js";
import { isKnownServerRender } from "./server.js";

interface Provided {
  readonly generation: Generation;
  readonly snapshot?: unknown;
}

/** Preact's server renders read the live store, and that of the page would be every request's. */
export const forThisRequest = (provided: Provided): Provided =>
  isKnownServerRender() && !provided.generation.provider && !provided.snapshot
    ? { generation: createRootGeneration() }
    : provided;
