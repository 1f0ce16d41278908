"use client";

import { createRootGeneration, type Generation } from "../core/generation.js";
import type { View } from "../core/slot.js";
import { createContext, useContext } from "../host/render.js";

/** What a provider hands down. It holds no runtime, so that shared code never imports one. */
export interface Provided extends View {
  readonly generation: Generation;
}

/** For components with no provider. On a server, every request has this same object. */
export const PAGE: Provided = { generation: /* @__PURE__ */ createRootGeneration() };

export const ProvidedContext = /* @__PURE__ */ createContext(PAGE);

/**
 * For each UI library on the page, the context of whichever copy of this library last rendered a
 * provider.
 */
type Copies = { [copies: symbol]: WeakMap<object, unknown> | undefined };

/** In development: each copy has a context of its own, so one copy's hooks miss another's provider. */
export function watchForCopies(provided: Provided): void {
  // Not `inDevelopment`, which would leave an empty function and its calls in a production build.
  try {
    if (process.env.NODE_ENV !== "production" && globalThis.window) {
      const name = Symbol.for("effect-micro-hooks/copies");
      const contexts = ((globalThis as Copies)[name] ??= new WeakMap());
      if (provided.generation.provider) contexts.set(useContext, ProvidedContext);
      else if (
        provided === PAGE &&
        (contexts.get(useContext) ?? ProvidedContext) !== ProvidedContext
      ) {
        contexts.delete(useContext);
        console.warn(
          "effect-micro-hooks: this page has two copies of the library, and a hook from one cannot see the EffectRuntimeProvider from the other. Make it a peer dependency of your packages, or have your bundler dedupe it.",
        );
      }
    }
  } catch {
    // There is no `process`, and no bundler has replaced it.
  }
}

export const useProvided = (): Provided => {
  const provided = useContext(ProvidedContext);
  watchForCopies(provided);
  return provided;
};
