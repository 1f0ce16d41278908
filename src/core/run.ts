import type { RunReason } from "../types/inspector.js";
import { NOW } from "./later.js";
import {
  type Close,
  defect,
  type Outcome,
  type Report,
  type Runtime,
  type Work,
} from "./runtime.js";
import { IDLE } from "./state.js";

/** Why a run begins. The inspector shows it, and an entry treats `input` apart from the rest. */
export type Reason = RunReason;

/** A provider's services, which stay built for as long as anything holds them. */
export interface HeldServices {
  readonly isBuilt: boolean;
  hold(): void;
  /** For the last holder, it resolves once the services' finalizers have ended. */
  release(): Promise<unknown> | undefined;
  /** For a holder: a runtime that has the services. If they fail to build, its runs end as `idle`. */
  supply(runtime: Runtime): Runtime;
}

/** Where a run gets its services, and sends an error that has nowhere else to go. */
export interface Env {
  readonly report: Report;
  readonly services?: HeldServices | undefined;
}

export interface Tracer {
  /** Hears of a run as its program starts, with its outcome, and once it has closed. */
  (run: Run, outcome?: Outcome): void;
  /**
   * Says why a task reads as it is set up. This lives in the tracer, so that only the inspector's
   * bundle holds the code.
   */
  reasonForSetUp(task: RunOwner): Reason;
}

/** Absent unless the inspector is listening. */
export let tracer: Tracer | undefined;

export const setTracer = (next: Tracer | undefined): void => {
  tracer = next;
};

/** Whoever a run works for: a hook's task, a cache's entry, or a provider's services. */
export interface RunOwner {
  readonly runtime: Runtime;
  readonly env: Env;
}

/**
 * - `waiting`: for its turn.
 * - `running`: its program has begun, or waits for the services.
 * - `open`: it has succeeded, and its scope is still open.
 * - `closing`: it has failed or been stopped, and its finalizers have yet to end.
 */
export type RunPhase = "waiting" | "running" | "open" | "closing" | "closed";

/** One execution of a program: the mechanism under every hook, atom and provider. */
export class Run {
  /** Written only by this class. */
  phase: RunPhase = "waiting";
  readonly #env: Env;
  readonly #after: Promise<unknown> | undefined;
  #close: Close | undefined;
  #closed: Promise<unknown> | undefined;

  /** It starts no sooner than `after` resolves. Every run must be started or stopped. */
  constructor(
    readonly owner: RunOwner,
    readonly reason: Reason,
    after?: Promise<unknown>,
  ) {
    this.#env = owner.env;
    this.#after = after;
    // Hold the services from now, so that a queued write keeps them past the provider's unmount.
    this.#env.services?.hold();
  }

  /**
   * Runs the program that `build` gives. `settle` is called once, and must not throw. It hears
   * whether the run had been stopped by then. Only success leaves the scope open.
   */
  start<A, E>(
    build: () => Work<A, E>,
    settle: (outcome: Outcome<A, E>, wasStopped: boolean) => void,
  ): void {
    const end = (outcome: Outcome<A, E>): void => {
      const wasStopped = !!this.#closed;
      if (!wasStopped) this.phase = "open";
      tracer?.(this, outcome);
      settle(outcome, wasStopped);
      if (outcome._tag !== "success") this.stop();
    };
    const begin = (): void => {
      try {
        const program = this.#closed ? IDLE : build();
        if (program === IDLE) {
          end(IDLE);
          return;
        }
        if (!this.#closed) this.phase = "running";
        tracer?.(this);
        const { services, report } = this.#env;
        const runtime = services?.supply(this.owner.runtime) ?? this.owner.runtime;
        // `supply` puts the provider's services in place of the `{}`.
        // Here a program's type leaves for the runtime, and comes back as that of its outcome.
        this.#close = runtime(program, {}, report, end as (outcome: Outcome) => void);
      } catch (error) {
        end(defect(error));
      }
    };
    if (this.#after) this.#after.then(begin);
    else begin();
  }

  /** Resolves once the finalizers have ended. It may be called many times. */
  stop(): Promise<unknown> {
    if (this.#closed) return this.#closed;
    this.phase = "closing";
    const finish = (): unknown => {
      this.phase = "closed";
      // `#close` holds the program's value, and an owner may keep its last run for a long time.
      this.#close = undefined;
      tracer?.(this);
      return this.#env.services?.release();
    };
    // Close in a microtask. A program may stop its own run, and interrupting a fiber while it is
    // executing corrupts it.
    return (this.#closed = (this.#after ?? NOW).then(
      () => this.#close?.()?.then(finish) ?? finish(),
    ));
  }
}
