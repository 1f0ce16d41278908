import type { Outcome } from "../core/runtime.js";
import { type AnyState, PENDING } from "../core/state.js";
import type { CallList } from "../features/mutations/call-list.js";
import type { Wait } from "./format.js";

/** One call of a listed mutation. Its queue and that queue's saver write all but the last two fields. */
export interface QueuedCall {
  readonly id: string;
  readonly name: string;
  readonly args: unknown[];
  /** `pending` or `failure` while it is queued. It ends as `success`, or as `idle` if discarded. */
  state: AnyState;
  place: number;
  /** Only once it has been retried: the place that it had when it was made. */
  firstPlace?: number | undefined;
  /** Only while it is pending, and after an attempt. */
  wait?: Wait | undefined;
  /** Storage has held it, so if it is missing there it has ended. */
  isStored?: boolean;
  /** Storage's own copy of `args`. A File in it stays readable though the picked one is edited. */
  storedArgs?: unknown[] | undefined;
  /** Another tab has removed it from storage, and has yet to say why. */
  isRemoved?: boolean;
  /** Another open tab made it, which may be running a later version of the app. */
  isFromOtherTab?: boolean | undefined;
  /** Gives the outcome to the hook that made it, if that is still waiting. */
  tell?: ((outcome: Outcome) => void) | undefined;
  /** The list that shows it. If that has listeners, its failure need not be reported. */
  list?: CallList;
}

export const isQueued = ({ state }: QueuedCall): boolean =>
  state === PENDING || state._tag === "failure";
