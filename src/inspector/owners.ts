import { isQuery } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Run } from "../core/run.js";
import type { Task } from "../core/task.js";
import type { MutationDefinition } from "../features/mutations/definition.js";

// By shape, as importing the classes would put them in an app that has no use for them.

export const queryOf = ({ owner }: Run): QueryEntry | undefined =>
  isQuery(owner) ? owner : undefined;

export const taskOf = ({ owner }: Run): Task | undefined =>
  (owner as Partial<Task>).slot && (owner as Task);

/** The mutation of a call that `OfflineBoundary` is sending, which no hook owns. */
export const storedMutationOf = ({ owner }: Run): MutationDefinition | undefined =>
  (owner as Partial<MutationDefinition>).callback && (owner as typeof owner & MutationDefinition);
