import { type AnyState, IDLE, PENDING } from "./state.js";
import { createTaskRun, type Owner, type Task } from "./task.js";

/**
 * What a call does while another is under way: run beside it, wait for it, interrupt it, or give
 * up.
 */
export type Concurrency = "parallel" | "queue" | "latest" | "drop";

/**
 * Hears of a call twice: with `PENDING` as it is accepted, and with its outcome. `busy` says
 * whether any call is unsettled. `cancel` interrupts this call, and identifies it.
 */
export type OnChange = (outcome: AnyState, busy: boolean, cancel: () => void) => void;

/** Runs a program that outlives its component. Resolves once its finalizers have ended. */
export type Write = (
  build: () => unknown,
  concurrency: Concurrency,
  onChange: OnChange,
) => Promise<AnyState>;

export const createWrite = (task: Task): Write => {
  const unsettled = new Set<() => void>();
  let newest: Promise<AnyState> | undefined;

  const cancelAll = (): void => {
    for (const cancel of [...unsettled]) cancel();
  };
  task.cancel = cancelAll;

  return (build, concurrency, onChange) => {
    if (concurrency === "drop" && unsettled.size) return Promise.resolve(IDLE);
    if (concurrency === "latest") cancelAll();

    let resolve: (outcome: AnyState) => void;
    const done = new Promise<AnyState>((resolveDone) => {
      resolve = resolveDone;
    });
    const cancel = (): void => finish(IDLE);
    const finish = (outcome: AnyState): void => {
      if (!unsettled.delete(cancel)) return;
      stop().then(() => {
        if (newest === done) newest = undefined;
        resolve(outcome);
      });
      onChange(outcome, unsettled.size > 0, cancel);
    };
    const after = concurrency === "parallel" ? undefined : newest;
    const [start, stop] = createTaskRun(task, build, finish, after);

    // The call is on the books before its program starts, as that may call or cancel in turn.
    newest = done;
    unsettled.add(cancel);
    const { view } = task;
    onChange(PENDING, true, cancel);
    // React holds back updates made inside a form action or a transition. A repeat gets through.
    if (task.view !== view) queueMicrotask(() => task.owner.render(task.view));
    start();
    return done;
  };
};

export const cancelOf = (owner: Owner): (() => void) =>
  (owner.cancel ??= () => owner.task.cancel?.());
