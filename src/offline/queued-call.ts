import type { Outcome } from "../core/runtime.js";
import { type AnyState, PENDING } from "../core/state.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import type { Wait } from "./format.js";

/** One call of a listed mutation. The hook's part is `tell`, and the queue's side writes the rest. */
export interface QueuedCall {
  readonly id: string;
  readonly name: string;
  /** As storage keeps them. See `argsOf`. */
  readonly args: unknown[];
  /** `pending` or `failure` while it is queued. It ends as `success`, or as `idle` if discarded. */
  state: AnyState;
  place: number;
  /** Only once it has been retried: the place that it had when it was made. */
  firstPlace?: number | undefined;
  /** Its latest wait. `passes` is only on one that is not shared, in a tab that lacks its mutation. */
  wait?: (Wait & { readonly passes?: number }) | undefined;
  /** Storage has held it, so if it is missing there it has ended. */
  isStored?: boolean;
  /** Storage's own copy of `args`. A File in it stays readable though the picked one is edited. */
  storedArgs?: unknown[] | undefined;
  /** Another tab has removed it from storage, and has yet to say why. */
  isRemoved?: boolean;
  /** Another open tab made it, which may be running a later version of the app. */
  isFromOtherTab?: boolean | undefined;
  /** It has succeeded in another tab, which could not pass on the reply. */
  lacksReply?: boolean;
  /** Gives the outcome to the hook that made it, if that is still waiting. */
  tell?: ((outcome: Outcome) => void) | undefined;
}

/** Gives the listed mutation that has a call's name. */
export type FindMutation = (call: { readonly name: string }) => MutationDefinition | undefined;

/** A call's arguments as its mutation takes them, from those that are stored. `decodeArgs` may throw. */
export const argsOf = (
  stored: unknown[],
  definition: MutationDefinition | undefined,
): unknown[] => {
  const decodeArgs = definition?.options.decodeArgs;
  return decodeArgs ? [...decodeArgs(stored[0])] : stored;
};

/** The milliseconds until a call's wait ends. A clock that has been set back counts as time gone by. */
export const timeLeft = ({ wait }: Partial<QueuedCall> = {}): number =>
  wait ? wait.ms - Math.abs(Date.now() - wait.since) : 0;

export const isQueued = ({ state }: QueuedCall): boolean =>
  state === PENDING || state._tag === "failure";
