"use client";

import type { ProviderEnv, ProviderProps } from "../core/provider-env.js";
import { reportTo } from "../core/run.js";
import { defect, type Runtime } from "../core/runtime.js";
import { shareServices } from "../core/services.js";
import { settle, type Task } from "../core/task.js";
import { type Children, createElement, type Element } from "../host/element.js";
import { EnvContext } from "./context.js";
import { useTask } from "./use-task.js";

const createEnv = (task: Task, props: ProviderProps, builds: unknown): ProviderEnv => {
  const { store } = props;
  const parent: ProviderEnv = task.env;
  // Before the first commit, as on a server, the owner has no options yet.
  const report = reportTo(() => (task.owner.options ?? props).onError, parent.report);
  // The provider's own errors go to its own `onError`.
  task.env = { ...parent, report };
  const env: ProviderEnv = {
    report,
    lease: builds
      ? shareServices(task.runtime, task.env, props, (error) => settle(task, defect(error)))
      : parent.lease,
    runtime: props.runtime ?? parent.runtime,
    props,
    provider: task,
  };
  if (
    store &&
    !(/* @__PURE__ */ Object.hasOwn(store, "attach")) &&
    process.env.NODE_ENV !== "production"
  ) {
    throw new Error("effect-micro-hooks: the provider's `store` must come from createStore().");
  }
  store?.attach(env);
  return env;
};

const holdServices = (task: Task): void => {
  const env = task.view.value as ProviderEnv;
  const release = env.lease?.(task.runtime)[1];
  env.closed = false;
  // StrictMode sets up again before the microtask, and the services live on.
  task.owner.stop = () =>
    Promise.resolve().then(() => {
      if (task.gone) env.onClose?.();
      release?.();
    });
};

/** `builder` builds the services. Unless `alwaysBuilds`, it runs only for a `services` prop. */
export const bindProvider =
  (builder: Runtime, alwaysBuilds?: boolean) =>
  (props: ProviderProps & { readonly children?: Children }): Element => {
    const [view] = useTask(
      builder,
      props,
      holdServices,
      (task) => ({ value: createEnv(task, props, alwaysBuilds || props.services) }),
      [props.services, props.layer, props.runtime, props.store],
    );
    return createElement(EnvContext.Provider, { value: view.value as ProviderEnv }, props.children);
  };
