/** Why a run began. */
export type RunReason =
  | "mount"
  | "deps"
  | "services"
  | "call"
  | "refresh"
  | "invalidate"
  | "input"
  | "stale"
  | "focus"
  | "reconnect"
  | "interval";

/** What each event says of its run. */
export interface RunIdentity {
  /** The same in each event of one run, and higher for a later run. */
  readonly id: number;
  readonly kind: "hook" | "atom" | "services";
  /** The `label` option. Failing that: a name, an atom's key or arguments, or a hook's function. */
  readonly label: string | undefined;
}

export type RunChange =
  | { readonly type: "start"; readonly reason: RunReason }
  | { readonly type: "failure" | "defect"; readonly error: unknown }
  | { readonly type: "success" | "interrupt" | "close" };

/** One step of a run: its `start`, then one outcome, and `close` once its finalizers have ended. */
export type RunEvent = RunIdentity & RunChange;
