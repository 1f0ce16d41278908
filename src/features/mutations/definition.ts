import type { CallsTask } from "../../core/calls.js";
import { inDevelopment } from "../../core/development.js";
import type { Runtime } from "../../core/runtime.js";
import type { AnyState } from "../../core/state.js";
import type { TaskProps } from "../../core/task.js";
import type { Mutation, MutationDefinitionOptions } from "../../types/mutations.js";
import type { MutationProps } from "./mutate.js";

export type AnyTask = CallsTask<unknown, unknown, TaskProps>;

/** What a mutation is inside. */
export interface MutationDefinition {
  readonly name: string;
  /** For a stored call, which runs with no hook. */
  readonly runtime: Runtime;
  readonly callback: (...args: unknown[]) => unknown;
  readonly options: MutationDefinitionOptions<unknown[], unknown>;
  readonly start: (
    task: AnyTask,
    props: MutationProps<unknown[], unknown>,
    args: unknown[],
  ) => Promise<AnyState>;
}

export const definitionOf = (given: Mutation<never, unknown, unknown>): MutationDefinition => {
  inDevelopment(() => {
    if ((given as Partial<MutationDefinition> | undefined)?.start) return;
    throw new Error('effect-micro-hooks: expected a mutation. Make one with mutation("name", fn).');
  });
  return given as typeof given & MutationDefinition;
};
