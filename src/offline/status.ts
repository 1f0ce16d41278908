// Where a session meets `useOfflineStatus`. The hook does the rest, so an app without it pays little.
import { enqueue } from "../cache/batch.js";
import { perCache } from "../cache/per-cache.js";
import type { Queue } from "./queue.js";
import type { Reads } from "./reads.js";

/** What a session tells of itself. */
export interface StatusSource {
  readonly queue: Queue;
  readonly isRestored: () => boolean;
  readonly reads: Reads;
}

export interface Status {
  /** Absent while no session serves the cache. */
  source?: StatusSource | undefined;
  readonly listeners: Set<() => void>;
  /** Enqueue the status whenever what its source says may have changed. */
  readonly notify: () => void;
  /** Counts those changes. */
  changes: number;
}

export const statusIn = /* @__PURE__ */ perCache((): Status & { onEnd: () => void } => {
  const notify = (): void => {
    status.changes++;
    for (const listener of status.listeners) listener();
  };
  const status = {
    listeners: new Set<() => void>(),
    changes: 0,
    notify,
    onEnd: (): void => void enqueue(status),
  };
  return status;
});
