import type { Generation } from "./generation.js";
import { later } from "./later.js";
import type { RunOwner } from "./run.js";
import { type Defect, defect, isDefect, type Outcome, type Runtime } from "./runtime.js";
import type { Frame, Slot, View } from "./slot.js";
import { type AnyState, type AsyncState, IDLE } from "./state.js";
import { markUndelivered, reportUndelivered } from "./undelivered.js";

export type Deps = readonly unknown[];

export interface TaskOptions {
  onError?: ((error: never) => void) | undefined;
  readonly label?: string | undefined;
}

export interface TaskProps {
  readonly options?: TaskOptions | undefined;
}

/** What every task is made with. */
export interface Site<Props> {
  readonly runtime: Runtime;
  readonly generation: Generation;
  readonly slot: Slot<Props>;
}

/** A hook's state and work, for one generation and one set of deps. It is made in render. */
export class Task<V extends View = View, Props extends TaskProps = TaskProps> implements RunOwner {
  readonly runtime: Runtime;
  readonly env: Generation;
  readonly slot: Slot<Props>;

  // Only this class writes the rest.
  /** The newest view, which the UI may not have rendered yet. */
  view: V;
  /** True from cleanup until the next setup, if there is one. */
  isGone = false;
  /** The outcome that the hook means to show, now or once nothing is pending. */
  due: AnyState | undefined;
  /** What the next render throws to the error boundary. */
  crash: Defect | undefined;

  constructor(site: Site<Props>, view: V) {
    this.runtime = site.runtime;
    this.env = site.generation;
    this.slot = site.slot;
    this.view = view;
  }

  /** StrictMode, Fast Refresh and Activity may call it again, after `cleanUp`. */
  setUp(): void {
    this.isGone = false;
  }

  cleanUp(): void {
    this.isGone = true;
    this.slot.lastRead?.stop();
    if (!this.crash && this.due?._tag !== "failure") return;
    // StrictMode sets up again before the microtask, and then the error will still be rendered.
    later(() => {
      if (!this.isGone) return;
      reportUndelivered(this.due);
      if (reportUndelivered(this.crash)) this.crash = undefined;
    });
  }

  /** Renders the component with a view, unless another task has taken this one's place by then. */
  show(view: V): Frame {
    const frame = { slot: this.slot, task: this, view: (this.view = view) };
    this.slot.setFrame(frame);
    return frame;
  }

  /** Makes `outcome` the one that is due. A failure that it displaces unseen is reported. */
  intend(outcome: AnyState): void {
    const displaced = this.due;
    this.due = outcome;
    if (displaced !== outcome) reportUndelivered(displaced);
  }

  /**
   * Passes a run's outcome to `onEnd`, unless the run was stopped, and routes any error.
   *
   * The first defect of a mounted task goes to the error boundary, and other defects are reported.
   * A stopped run's defect comes from a finalizer, which is no reason to take the UI down.
   */
  settle<A, E>(
    outcome: Outcome<A, E>,
    wasStopped?: boolean,
    onEnd?: (outcome: AsyncState<A, E>) => void,
  ): void {
    const onError = outcome._tag === "failure" && this.slot.props.options?.onError;
    try {
      if ("error" in outcome && !onError) markUndelivered(outcome, this.env.report);
      if (!wasStopped) {
        if (isDefect(outcome) && !this.isGone && !this.crash) {
          this.crash = outcome;
          this.show(this.view);
        }
        onEnd?.(isDefect(outcome) ? IDLE : outcome);
      }
      // An `onEnd` that means to show the outcome has passed this very object to `intend`.
      const willShow = !this.isGone && (outcome === this.due || outcome === this.crash);
      if (!willShow) reportUndelivered(outcome);
      // The public signatures have matched the handler to the programs' errors.
      if (onError) (onError as (error: E) => void)(outcome.error);
    } catch (error) {
      this.settle(defect(error));
    }
  }
}
