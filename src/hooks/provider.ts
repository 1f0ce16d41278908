"use client";

import type { ProviderEnv, ProviderProps } from "../core/provider-env.js";
import { reportTo } from "../core/run.js";
import { defect, type Runtime } from "../core/runtime.js";
import { shareServices } from "../core/services.js";
import { crash, type Task } from "../core/task.js";
import { type Children, createElement, type Element } from "../host.js";
import { EnvContext } from "./context.js";
import { useTask } from "./use-task.js";

const createEnv = (
  task: Task<ProviderProps>,
  props: ProviderProps,
  builds: boolean,
): ProviderEnv => {
  const parent: ProviderEnv = task.env;
  // Before the first commit, as on a server, the owner has no props yet.
  const report = reportTo(() => (task.owner.props ?? props).onError, parent.report);
  const onFailure = (error: unknown): void =>
    task.gone ? report(error) : crash(task, defect(error));
  return {
    report,
    lease: builds
      ? shareServices(task.runtime, { ...parent, report }, props, onFailure)
      : parent.lease,
    runtime: props.runtime ?? parent.runtime,
    props,
    provider: task,
  };
};

/** `builder` builds the services. It runs only if `builds` finds something in the props for it. */
export const bindProvider =
  (builder: Runtime, builds: (props: ProviderProps) => boolean) =>
  (props: ProviderProps & { readonly children?: Children }): Element => {
    const view = useTask<ProviderProps>(
      builder,
      props,
      (task) => {
        const env = createEnv(task, props, builds(props));
        if (props.store && !props.store.attach && process.env.NODE_ENV !== "production") {
          throw new Error(
            "effect-micro-hooks: the provider's `store` must come from createStore().",
          );
        }
        props.store?.attach(env);
        task.setup = () => {
          env.closed = false;
          const lease = env.lease?.();
          // StrictMode sets up again before the microtask, and the services live on.
          task.cleanup = () =>
            queueMicrotask(() => {
              if (task.gone) env.onClose?.();
              lease?.release();
            });
        };
        return { value: env };
      },
      [props.services, props.layer, props.runtime, props.store],
    );
    return createElement(EnvContext.Provider, { value: view.value as ProviderEnv }, props.children);
  };
