import type { Call } from "./call.js";
import { inDevelopment } from "./development.js";
import type { CreateCall } from "./queue.js";
import { type AsyncState, IDLE, PENDING } from "./state.js";
import { type StateView, stateView } from "./state-view.js";
import type { Site, TaskProps } from "./task.js";
import { WriteTask, type WriteView } from "./write.js";

/**
 * What a call does while another is under way: run beside it, wait for it, interrupt it, or give
 * up.
 */
export type Concurrency = "parallel" | "queue" | "latest" | "drop";

const interruptAll = (calls: Set<Call>): void => {
  for (const call of [...calls]) call.interrupt();
};

/** Writes that share one `AsyncState`: pending while any call is, then that of the last one started. */
export class CallsTask<A, E, Props extends TaskProps> extends WriteTask<
  StateView<A, E> & WriteView,
  Props
> {
  /** Shared by all the hook's tasks, as a write outlives a change of services. */
  readonly #cancellable: Set<Call>;
  #newest: Call | undefined;
  /** What shows once no call is pending. */
  #result: AsyncState<A, E>;

  constructor(
    site: Site<Props>,
    initial: AsyncState<A, E>,
    earlier: CallsTask<A, E, Props> | undefined,
  ) {
    super(site, { ...stateView(initial), isBusy: false });
    this.#cancellable = earlier ? earlier.#cancellable : new Set();
    this.#result = initial;
  }

  cancel(): void {
    interruptAll(this.#cancellable);
  }

  /** Returns to `idle`, unless a call is pending. */
  clearResult(): void {
    if (this.calls.size || this.#result === IDLE) return;
    this.intend((this.#result = IDLE));
    this.show({ ...this.view, ...stateView(IDLE, this.view.lastSuccess) });
  }

  /**
   * `rivals` are the calls that `"latest"` interrupts, and that `"drop"` gives way to. `shownFor`
   * hears of the call's outcome, and may name another state to show for it. It must not throw.
   */
  call(
    create: CreateCall<A, E>,
    concurrency: Concurrency,
    rivals = this.queue.calls,
    shownFor?: (outcome: AsyncState<A, E>) => AsyncState<A, E>,
  ): Promise<AsyncState<A, E>> {
    if (concurrency === "drop" && rivals.size) return Promise.resolve(IDLE);
    inDevelopment(() => {
      if (["parallel", "queue", "latest", "drop"].includes(concurrency)) return;
      throw new Error(
        `effect-micro-hooks: "${concurrency}" is not a concurrency. Use "parallel", "queue", "latest" or "drop".`,
      );
    });
    if (concurrency === "latest") interruptAll(rivals);

    const onChange = (outcome: AsyncState<A, E>, call: Call): StateView<A, E> | undefined => {
      const isStart = outcome === PENDING;
      if (isStart) this.#cancellable.add((this.#newest = call));
      else this.#cancellable.delete(call);
      const result = isStart || !shownFor ? outcome : shownFor(outcome);
      if (call === this.#newest) this.intend((this.#result = result));

      const shown = this.calls.size ? PENDING : this.#result;
      const lastSuccess = outcome._tag === "success" ? outcome : this.view.lastSuccess;
      if (shown !== this.view.outcome || lastSuccess !== this.view.lastSuccess)
        return stateView(shown, lastSuccess);
    };
    return this.write(create, onChange);
  }
}
