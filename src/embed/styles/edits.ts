// For development only. After an edit, a dev server runs `defineWidget` again without a reload. A
// tag cannot be defined twice, so its elements take the new styles from here.
import type { StylesOption } from "../types.js";

export interface StyleEdits {
  /** The options of the tag's last `defineWidget`, if that was not its first. */
  redefined?: StylesOption;
  /** One for each live element, to be called when `redefined` changes. */
  readonly listeners: Set<() => void>;
}

/** By tag. A plain object, as that is the least that a production bundle can be left with. */
export const styleEdits: Record<string, StyleEdits> = {};
