import type { Frame, View } from "./slot.js";
import { Task, type TaskProps } from "./task.js";

const MAX_QUEUED_VIEWS = 16;

/**
 * A task that may show thousands of views between two renders. React keeps every update in memory
 * until it renders. So only the first few frames of a burst keep their view, and a later frame
 * renders the task's newest view.
 */
export class BusyTask<V extends View, Props extends TaskProps = TaskProps> extends Task<V, Props> {
  /** The slot's frame as the burst began. */
  #rendered: Frame | undefined;
  #queued = 0;
  #newest: Frame | undefined;

  override show(view: V): Frame {
    if (this.#rendered !== this.slot.frame) this.#queued = 0;
    this.#rendered = this.slot.frame;
    if (++this.#queued > MAX_QUEUED_VIEWS && this.#newest) this.#newest.view = undefined;
    return (this.#newest = super.show(view));
  }
}
