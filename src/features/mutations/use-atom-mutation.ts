"use client";

import { batch } from "../../cache/batch.js";
import { useStore } from "../../cache/use-store.js";
import { inDevelopment } from "../../core/development.js";
import type { Runtime } from "../../core/runtime.js";
import { useDebugValue } from "../../hooks/use-debug-value.js";
import { useCalls } from "../../hooks/use-effect-callback.js";
import { useState } from "../../host/hooks.js";
import type { CallResult, MutationOptions } from "../../types/hooks.js";
import type { ErrorOf } from "../../types/program.js";
import { mutate } from "./mutate.js";

/** A `mutation` brings its own way to start a call, so that an app with none holds no code for it. */
type Callable<Args extends unknown[], P> = { readonly start?: typeof mutate<Args, P> };

export const bindUseAtomMutation = (runtime: Runtime) =>
  function useAtomMutation<Args extends unknown[], P>(
    given: object,
    options?: MutationOptions<Args, ErrorOf<P>>,
  ): CallResult<Args, P> {
    inDevelopment(() => {
      const mutationOnly = ["confirmed", "repeatable", "scope", "awaitRefresh"];
      const name = mutationOnly.find((option) => option in Object(options));
      if (!name) return;
      throw new Error(
        `effect-micro-hooks: useAtomMutation does not take \`${name}\`. Define the write outside the component, as mutation("name", fn, { ${name} }), and pass that to the hook.`,
      );
    });
    const props = { callback: given as (...args: Args) => P, options, store: useStore().store };
    const [state, run, cancel] = useCalls<Args, P, typeof props>(
      runtime,
      props,
      (task, latest, args) =>
        ((latest.callback as Callable<Args, P>).start ?? mutate)(task, latest, args),
    );
    const [cancelAsOne] = useState(() => () => batch(cancel));
    useDebugValue(state);
    return [state, run, cancelAsOne];
  };
