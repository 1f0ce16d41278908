"use client";

// Bound here and not in the entry: a server component may import a client module, but not call it.
import { bindProvider } from "../hooks/provider.js";
import { bindUseActionStateEffect } from "../hooks/use-action-state-effect.js";
import { bindUseEffectCallback } from "../hooks/use-effect-callback.js";
import { bindUseEffectReducer } from "../hooks/use-effect-reducer.js";
import { bindUseEffectResult } from "../hooks/use-effect-result.js";
import { bindUseEffectRuntime } from "../hooks/use-effect-runtime.js";
import { bindUseEffectState } from "../hooks/use-effect-state.js";
import { bindUseEffectStream } from "../hooks/use-effect-stream.js";
import { bindUseOptimisticEffect } from "../hooks/use-optimistic-effect.js";
import { bindUseRunEffect } from "../hooks/use-run-effect.js";
import { bindUseTransitionEffect } from "../hooks/use-transition-effect.js";
import { microRuntime } from "../runtimes/micro.js";
import { isEffect3, microSync } from "../runtimes/micro-programs.js";
import { microServicesBuilder } from "../runtimes/micro-services.js";
import type { Hooks } from "../types/micro.js";

/** Supplies services and `onError` to the hooks beneath it. It is optional. */
export const EffectRuntimeProvider = /* @__PURE__ */ bindProvider(
  microServicesBuilder,
) as Hooks["EffectRuntimeProvider"];

/** Runs a program in a scope that lasts until its deps change or the component unmounts. */
export const useRunEffect = /* @__PURE__ */ bindUseRunEffect(microRuntime) as Hooks["useRunEffect"];

/** Loads a value: gives `[state, refresh]`. */
export const useEffectResult = /* @__PURE__ */ bindUseEffectResult(
  microRuntime,
) as Hooks["useEffectResult"];

/** Follows a program that emits values: gives the latest as state. */
export const useEffectStream = /* @__PURE__ */ bindUseEffectStream(
  microRuntime,
) as Hooks["useEffectStream"];

/** Runs a program on demand: gives `[state, run, cancel]`. */
export const useEffectCallback = /* @__PURE__ */ bindUseEffectCallback(
  microRuntime,
) as Hooks["useEffectCallback"];

/** Tracks work until all of it has ended: gives `[isPending, start]`. */
export const useTransitionEffect = /* @__PURE__ */ bindUseTransitionEffect(
  microRuntime,
) as Hooks["useTransitionEffect"];

/** Queues actions, as for a form: gives `[state, dispatch, isPending, cancel]`. */
export const useActionStateEffect = /* @__PURE__ */ bindUseActionStateEffect(
  microRuntime,
) as Hooks["useActionStateEffect"];

/** Shows updates before they are confirmed: gives `[shown, setOptimistic, isPending]`. */
export const useOptimisticEffect = /* @__PURE__ */ bindUseOptimisticEffect(
  microRuntime,
) as Hooks["useOptimisticEffect"];

/** State that a program can set: gives `[value, set, setAsEffect, state]`. */
export const useEffectState = /* @__PURE__ */ bindUseEffectState(
  microRuntime,
  isEffect3,
  microSync,
) as Hooks["useEffectState"];

/** A reducer that gives programs: gives `[state, dispatch, isPending, error]`. */
export const useEffectReducer = /* @__PURE__ */ bindUseEffectReducer(
  microRuntime,
) as Hooks["useEffectReducer"];

/** Runs any program with the provider's services: gives `{ run, runtime }`. */
export const useEffectRuntime = /* @__PURE__ */ bindUseEffectRuntime(
  microRuntime,
) as Hooks["useEffectRuntime"];
