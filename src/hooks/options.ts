import type { Props } from "../core/task.js";
import type { Concurrency } from "../core/write.js";

export interface CallOptions extends Props {
  readonly concurrency?: Concurrency | undefined;
}
