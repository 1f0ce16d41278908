import type { Env } from "./run.js";
import type { Props, Task } from "./task.js";

export interface ProviderProps extends Props {
  readonly services?: unknown;
  readonly layer?: unknown;
  readonly runtime?: unknown;
  readonly store?: unknown;
}

/** What a provider hands down. A new one means new services, and restarts everything beneath. */
export interface ProviderEnv extends Env {
  /** The nearest `runtime` prop. */
  readonly runtime?: unknown;
  /** The nearest `store` prop, if it is on the nearest provider. */
  readonly store?: unknown;
  /** The provider's own task. Its owner outlives a change of services. */
  readonly provider?: Task<ProviderProps>;
  /** Set by whoever must hear that the provider has unmounted, or has moved on to a new env. */
  onClose?: () => void;
}
