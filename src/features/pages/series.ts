import { later } from "../../core/later.js";
import { type Close, defect, type Runtime } from "../../core/runtime.js";
import { IDLE, succeeded } from "../../core/state.js";

/** Programs that run one after another. Its value is the array of theirs. */
export interface Series<A> {
  readonly first: unknown;
  /** The program that follows these values, or nothing at the end. */
  readonly after?: ((values: A[]) => unknown) | undefined;
}

/**
 * A runtime that takes a `Series`. Each program goes to `runtime` by itself, as no one `flatMap`
 * suits both a Micro and a full Effect. Their scopes close together.
 */
export const inSeries =
  (runtime: Runtime): Runtime =>
  (series, services, report, onExit) => {
    const { first, after } = series as Series<unknown>;
    const values: unknown[] = [];
    const closes: (Close | undefined)[] = [];
    let isClosed = false;

    const start = (program: unknown): unknown =>
      closes.push(
        runtime(program, services, report, (outcome) => {
          if (outcome._tag !== "success") return onExit(outcome);
          values.push(outcome.value);
          // Go on in a microtask, or programs that never wait would fill the stack.
          later(goOn).catch((error) => onExit(defect(error)));
        }),
      );
    const goOn = (): void => {
      const program = !isClosed && after?.(values);
      if (program) start(program);
      else onExit(isClosed ? IDLE : succeeded(values));
    };

    start(first);
    return () => {
      isClosed = true;
      return Promise.all(closes.map((close) => close?.()));
    };
  };
