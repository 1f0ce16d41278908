"use client";

import { inDevelopment } from "../core/development.js";
import type { Runtime } from "../core/runtime.js";
import type { Frame, Latest, View } from "../core/slot.js";
import type { Deps, Site, Task, TaskProps } from "../core/task.js";
import { markDelivered } from "../core/undelivered.js";
import { useCommit, useLifetime, useState } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import { useProvided } from "./context.js";

interface ComponentSlot<T, Props, Functions> extends Latest<T, Props> {
  functions?: Functions;
}

/** The first render fills the slot in, before anything else can see it. */
const firstFrame = <Of>(): Frame<Of> => ({ slot: {} as Of });

/**
 * Binds tasks to a component. There is a new one for each generation and each set of `deps`.
 *
 * `createTask` runs in render, so it must start nothing. It gets the task that the new one replaces.
 * `createFunctions` runs once, so that what it gives keeps its identity. A hook that calls this
 * should be a named function, as React's devtools show that name.
 */
export const useTask = <T extends Task<View, Props>, Props extends TaskProps, Functions>(
  runtime: Runtime,
  props: Props,
  createTask: (site: Site<Props>, earlier: T | undefined, props: Props) => T,
  createFunctions: (latest: Latest<T, Props>) => Functions,
  deps?: Deps,
  earlierSlot?: Latest<T, Props>,
): [view: T["view"], functions: Functions, task: T] => {
  const { generation } = useProvided();
  const [frame, setFrame] = useState<Frame<ComponentSlot<T, Props, Functions>>>(
    earlierSlot ? { slot: earlierSlot } : firstFrame,
  );
  const { slot } = frame;
  slot.frame = frame;
  slot.setFrame = setFrame;
  slot.props ??= props;

  const task = useMemo(
    () =>
      // Fast Refresh forgets memos. A hook without deps holds state, which should outlast an edit.
      !deps && slot.task?.env === generation
        ? slot.task
        : createTask({ runtime, generation, slot }, slot.task, props),
    ([generation] as Deps).concat(deps),
  );
  slot.task ??= task;
  // The frame's view, and not the task's newest, so that an update in a transition waits for that.
  const view = (frame.task === task && frame.view) || task.view;
  const { outcome } = view;

  useCommit(() => {
    slot.task = task;
    slot.props = props;
    markDelivered(outcome);
  });

  useLifetime(() => {
    task.setUp();
    return () => task.cleanUp();
  }, [task]);

  // Thrown in render, because a throw from a state updater reaches no boundary on Preact.
  if (task.crash) {
    markDelivered(task.crash);
    throw task.crash.error;
  }
  return [view, (slot.functions ??= createFunctions(slot)), task];
};

/** The `createFunctions` of a hook that gives none. */
export const noFunctions = (): void => {};

/** Without deps a read would never follow its arguments, and nothing would say so. */
export const checkDeps = (deps: Deps): Deps => {
  inDevelopment(() => {
    if (Array.isArray(deps)) return;
    throw new Error(
      "effect-micro-hooks: this hook's second argument must be an array of deps. Pass [] to run once.",
    );
  });
  return deps;
};
