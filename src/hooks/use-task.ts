"use client";

import type { Runtime } from "../core/runtime.js";
import {
  abandon,
  type Deps,
  type Options,
  type Owner,
  type Task,
  unseen,
  type View,
} from "../core/task.js";
import { useCommit, useLifetime, useState } from "../host/hooks.js";
import { useContext, useMemo } from "../host/render.js";
import { EnvContext } from "./context.js";

/**
 * Binds a task to a component. It gives the view to render, and a function that keeps its identity
 * and calls the latest `action`.
 *
 * There is a new task for each provider env and each set of `deps`. With `deps`, `action` is also
 * called whenever the task is set up. `init` gives a task's first view. It runs in render, so it
 * must start nothing.
 */
export const useTask = <T extends Task>(
  runtime: Runtime,
  options: Options | undefined,
  action: (task: T, ...args: never[]) => unknown,
  init?: (task: T, previous: T | undefined) => Partial<View>,
  deps?: Deps,
): [view: View, call: Owner["call"]] => {
  const env = useContext(EnvContext);
  // The state is the newest view. Before there is one, it is only a way to the owner.
  const [rendered, render] = useState(
    () => ({ task: { owner: { call: (...args) => owner.action(owner.task, ...args) } } }) as View,
  );
  const owner: Owner = rendered.task.owner;

  const task = useMemo(
    () => {
      const previous = owner.task as T | undefined;
      // Fast Refresh forgets memos. A hook without deps holds state, which should outlast an edit.
      if (!deps && previous && process.env.NODE_ENV !== "production" && previous.env === env) {
        return previous;
      }
      const created = { runtime, env, owner, render } as unknown as T;
      created.view = { ...init?.(created, previous), task: created };
      return created;
    },
    ([env] as Deps).concat(deps),
  );
  const view = rendered.task === task ? rendered : task.view;

  useCommit(() => {
    owner.task = task;
    owner.options = options;
    owner.action = action as Owner["action"];
    unseen.delete(view.outcome as object);
  });

  useLifetime(() => {
    task.gone = false;
    if (deps) owner.call();
    return () => {
      task.gone = true;
      owner.stop?.();
      abandon(task, task.due);
      abandon(task, task.view.defect);
    };
  }, [task]);

  // Thrown in render, because a throw from a state updater reaches no boundary on Preact.
  if (view.defect) {
    unseen.delete(view.defect);
    throw view.defect.error;
  }
  return [view, owner.call];
};

/** Without deps a read would never follow its arguments, and nothing would say so. */
export const checkDeps = (deps: Deps): Deps => {
  // Every development check has this shape. The test comes first, so that correct use never reads
  // `process`, and is marked pure, so that production builds drop it too.
  if (!(/* @__PURE__ */ Array.isArray(deps)) && process.env.NODE_ENV !== "production") {
    throw new Error(
      "effect-micro-hooks: this hook's second argument must be an array of deps. Pass [] to run once.",
    );
  }
  return deps ?? [];
};
