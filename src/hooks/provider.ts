"use client";

import { inDevelopment } from "../core/development.js";
import {
  createVisit,
  enterPhase,
  type Generation,
  leave,
  type Provider,
  type UserId,
  type Visit,
  visitsOf,
} from "../core/generation.js";
import { later } from "../core/later.js";
import { reportTo } from "../core/report.js";
import { defect, type Report, type Runtime } from "../core/runtime.js";
import { type Recipe, SharedServices } from "../core/services.js";
import type { Latest } from "../core/slot.js";
import { type Site, Task } from "../core/task.js";
import { type Children, createElement, type Element } from "../host/element.js";
import { isCleanUpFinal, survivorOf, useCommit, useUnmount } from "../host/hooks.js";
import { type Provided, ProvidedContext, watchForCopies } from "./context.js";
import { useTask } from "./use-task.js";

/** What a provider needs of its `store`. */
export interface Attachable {
  /** Called in each render of the provider. */
  attachTo(provided: Provided): void;
}

interface ProviderProps extends Recipe {
  readonly user?: UserId;
  readonly onOtherUser?: ((user: string | null) => void) | undefined;
  readonly onError?: Report | undefined;
  readonly store?: object | undefined;
  readonly children?: Children;
}

interface Props {
  readonly options: ProviderProps;
}

declare module "../core/generation.js" {
  /** A generation's `provider` is the slot of the provider's own hook. */
  interface Provider extends Latest<ProviderTask, Props> {}
}

/** Makes a generation, and holds its services while it is mounted. Its view is what it hands down. */
class ProviderTask extends Task<Provided, Props> {
  /** The children's `key`. It rises when `user` changes from an id, which remounts the children. */
  readonly childrenKey: number;
  /** The visit that ends once this task's render commits. */
  readonly ends: Visit | undefined;

  constructor(
    site: Site<Props>,
    earlier: ProviderTask | undefined,
    props: ProviderProps,
    builds: boolean,
  ) {
    const outer = site.generation;
    const parent = outer.provider && outer;
    const { services, layer, runtime, user = outer.user } = props;
    const recipe = { services, layer, runtime };
    const report = reportTo(() => site.slot.props.options.onError, outer.report);
    // The task's own `env` only lends it the parent's services, and sends its errors to its own
    // `onError`. Its children get `generation`.
    const env = { ...outer, report };
    const onFailure = (error: unknown): void => this.settle(defect(error));

    const before = earlier?.view.generation;
    const isReplaced = before?.user != null && before.user !== user;
    const stays = before && !isReplaced && !visitsOf(before).some((visit) => visit.hasLeft);
    const generation: Generation = {
      report,
      services: builds ? new SharedServices(site.runtime, env, recipe, onFailure) : outer.services,
      provider: site.slot as Provider,
      parent,
      recipe,
      user,
      visit: stays ? before.visit : createVisit(),
      identity:
        stays && user !== undefined && before.user !== undefined
          ? before.identity
          : { isFirst: !before && (!parent || parent.identity.isFirst) },
      phase: "rendered",
      watchers: [],
    };
    super({ ...site, generation: env }, { generation });
    this.childrenKey = (earlier?.childrenKey ?? 0) + +isReplaced;
    if (isReplaced) (this.ends = before.visit).mayEnd = true;
  }

  override setUp(): void {
    super.setUp();
    this.view.generation.services?.hold();
    enterPhase(this.view.generation, "mounted");
  }

  override cleanUp(): void {
    super.cleanUp();
    // StrictMode sets up again before the microtask, and the generation lives on.
    later(() => {
      const { generation } = this.view;
      const slot = this.slot as Provider;
      if (this.isGone && slot.task === this && isCleanUpFinal()) onUnmountOf(slot)();
      if (this.isGone) enterPhase(generation, "ended");
      generation.services?.release();
    });
  }
}

/**
 * Refuses new writes at once, and stops the unfinished ones in a microtask. Stopping a write
 * updates components, which is not allowed during a commit.
 */
const leaveSoon = (visit: Visit | undefined): void => {
  if (!visit) return;
  visit.hasLeft = true;
  later(() => leave(visit));
};

const onUnmountOf = (slot: Provider) => (): void => {
  slot.isUnmounted = true;
  if (slot.props.options.user != null) leaveSoon(slot.task.view.generation.visit);
};

/** `builder` builds the services. Unless `alwaysBuilds`, it runs only for a `services` prop. */
export const bindProvider = (builder: Runtime, alwaysBuilds?: boolean) =>
  function EffectRuntimeProvider(this: unknown, props: ProviderProps): Element {
    inDevelopment(() => {
      const { store, user } = props;
      if (store && !(store as Partial<Attachable>).attachTo)
        throw new Error("effect-micro-hooks: the provider's `store` must come from createStore().");
      if (user != null && typeof user !== "string") {
        throw new Error(
          `effect-micro-hooks: the provider's \`user\` must be a string or null, and is of type ${typeof user}. Pass the user's id, as in String(account.id).`,
        );
      }
    });
    const survivor = survivorOf(this) as { slot?: Provider | undefined } | undefined;
    const [provided, onUnmount, task] = useTask<ProviderTask, Props, () => void>(
      builder,
      { options: props },
      (site, earlier) => new ProviderTask(site, earlier, props, alwaysBuilds || !!props.services),
      onUnmountOf,
      [props.services, props.layer, props.runtime, props.store, props.user],
      survivor?.slot,
    );
    // Keep the slot, because Preact 10 discards the hooks of what Suspense hides. A provider that
    // forgot its user would never have that user leave, and their writes would go on.
    if (survivor) survivor.slot = props.user == null ? undefined : (task.slot as Provider);
    watchForCopies(provided);
    // Attach here and not in the task's constructor. StrictMode makes two tasks, and only now is it
    // known which one is kept.
    (props.store as Attachable | undefined)?.attachTo(provided);
    useCommit(() => {
      if (provided.generation.phase !== "rendered") return;
      enterPhase(provided.generation, "committed");
      leaveSoon(task.ends);
    });
    useUnmount(onUnmount, this);
    return createElement(
      ProvidedContext.Provider,
      { key: task.childrenKey, value: provided },
      props.children,
    );
  };
