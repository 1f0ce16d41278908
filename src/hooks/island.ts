"use client";

import { createRootGeneration, enterPhase } from "../core/generation.js";
import { type Children, createElement, type Element } from "../host/element.js";
import { ProvidedContext } from "./context.js";

/** A tree that shares no atoms with the rest of the page, as a widget is. */
export interface Island {
  readonly wrap: (children: Children) => Element;
  /** Lets go of its atoms. Call it once the tree has unmounted. */
  readonly end: () => void;
}

export const createIsland = (): Island => {
  const value = { generation: createRootGeneration() };
  return {
    wrap: (children) => createElement(ProvidedContext.Provider, { value }, children),
    end: () => enterPhase(value.generation, "ended"),
  };
};
