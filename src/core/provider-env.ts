import type { Env } from "./run.js";
import type { Options, Task } from "./task.js";

export interface ProviderProps extends Options {
  readonly services?: unknown;
  readonly layer?: unknown;
  readonly runtime?: unknown;
  readonly store?: { attach(env: ProviderEnv): void } | undefined;
}

/** What a provider hands down. A new one means new services, and restarts everything beneath. */
export interface ProviderEnv extends Env {
  /** The nearest `runtime` prop. */
  readonly runtime?: unknown;
  /** The props that it was made from. */
  readonly props?: ProviderProps;
  /** The provider's own task. Its owner outlives a change of services. */
  readonly provider?: Task;
  /** Set by whoever must hear that the provider has unmounted, or has moved on to a new env. */
  onClose?: () => void;
  /** Absent until the provider first sets up, then `false`. That listener makes it `true`. */
  closed?: boolean;
}
