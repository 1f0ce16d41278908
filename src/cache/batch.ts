// Listeners hear of changes once the outermost batch is over, so that none sees half an update.

/** What may have changed since its listeners last heard, in the order of marking. */
const queue = /* @__PURE__ */ new Set<{ notify(): void }>();
let depth = 0;

/** Call it inside a batch. */
export const enqueue = (changed: { notify(): void }): unknown => queue.add(changed);

/** What a listener changes joins the end of the queue, as the batch is still open. */
const close = (): void => {
  try {
    if (depth > 1 || !queue.size) return;
    for (const changed of queue) {
      queue.delete(changed);
      changed.notify();
    }
  } finally {
    // React throws from a listener to stop a loop of updates. The rest hear at the next batch.
    depth--;
  }
};

export const batch = <Result>(change: () => Result): Result => {
  depth++;
  try {
    return change();
  } finally {
    close();
  }
};

/** While this is true, components hear of a change a microtask later. */
export let isRendering = false;

/** A render may change the store, by hydrating it or by suspending, but must update no component. */
export const changeInRender = <Result>(change: () => Result): Result => {
  const before = isRendering;
  isRendering = true;
  try {
    return change();
  } finally {
    isRendering = before;
  }
};
