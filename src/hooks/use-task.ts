"use client";

import type { Runtime } from "../core/runtime.js";
import { type Owner, type Props, setUp, type Task, unseen, type View } from "../core/task.js";
import { useCommit, useContext, useLifetime, useMemo, useState } from "../host.js";
import { EnvContext } from "./context.js";

export type Deps = readonly unknown[];

const createOwner = <P extends Props>(): { task: { owner: Owner<P> } } => {
  const owner = { call: (...args) => owner.task.call?.(...(args as never[])) } as Owner<P>;
  return { task: { owner } };
};

/**
 * Binds a task to a component, and gives the view to render. There is a new task for each provider
 * env and each set of `deps`.
 *
 * `init` runs in render, so it must only describe the task. It gives the task's first view.
 */
export const useTask = <P extends Props>(
  runtime: Runtime,
  props: P,
  init: (task: Task<P>, previous: Task<P> | undefined) => Partial<View> | void,
  deps?: Deps,
): View<P> => {
  const env = useContext(EnvContext);
  const [rendered, render] = useState(createOwner<P>);
  const { owner } = rendered.task;

  const task = useMemo(() => {
    const previous: Task<P> | undefined = owner.task;
    // Fast Refresh forgets memos. A hook without deps holds state, which should survive that.
    if (!deps && previous?.env === env) return previous;
    const created = { runtime, env, owner } as Task<P>;
    created.view = { ...init(created, previous), task: created };
    owner.render = render;
    return created;
  }, [env, ...(deps ?? [])]);
  const view = rendered.task === task ? (rendered as View<P>) : task.view;

  useCommit(() => {
    owner.props = props;
    owner.task = task;
    unseen.delete(view.outcome as object);
  });
  useLifetime(() => setUp(task), [task]);

  // Thrown in render, because a throw from a state updater reaches no boundary on Preact.
  if (view.defect) {
    unseen.delete(view.defect);
    throw view.defect.error;
  }
  return view;
};

/** Without deps a read would never follow its arguments, and nothing would say so. */
export const checkDeps = (deps: Deps): Deps => {
  if (!Array.isArray(deps) && process.env.NODE_ENV !== "production") {
    throw new Error(
      "effect-micro-hooks: this hook's second argument must be an array of deps. Pass [] to run once.",
    );
  }
  return deps;
};
