import { type Env, type HeldServices, Run, type RunOwner } from "./run.js";
import { type Close, defect, type Runtime, type Services, type Work } from "./runtime.js";
import { IDLE } from "./state.js";

/** The props, or a store's options, that services are built from. */
export interface Recipe {
  readonly services?: unknown;
  readonly layer?: unknown;
  readonly runtime?: unknown;
}

/**
 * Services that are built for the first holder and released after the last. A later holder, such as
 * a write that starts after unmount, builds them again.
 */
export class SharedServices implements RunOwner, HeldServices {
  readonly #recipe: Recipe;
  readonly #onFailure: (error: unknown) => void;
  #holders = 0;
  #run: Run | undefined;
  #building: Promise<void> | undefined;
  #built: Services | undefined;

  /** `runtime` is a builder: it takes `recipe` for its program, and gives `Services`. `env` is the parent's. */
  constructor(
    readonly runtime: Runtime,
    readonly env: Env,
    recipe: Recipe,
    onFailure: (error: unknown) => void,
  ) {
    this.#recipe = recipe;
    this.#onFailure = onFailure;
  }

  get isBuilt(): boolean {
    return !!this.#built;
  }

  hold(): void {
    if (!this.#holders++) this.#building = new Promise((done) => this.#build(done));
  }

  release(): Promise<unknown> | undefined {
    return --this.#holders ? undefined : this.#run?.stop();
  }

  supply(runtime: Runtime): Runtime {
    return (program, _none, report, onExit) => {
      if (this.#built) return runtime(program, this.#built, report, onExit);
      let close: Close | undefined;
      let isClosed = false;
      this.#building
        ?.then(() => {
          if (isClosed || !this.#built) onExit(IDLE);
          else close = runtime(program, this.#built, report, onExit);
        })
        .catch((error) => onExit(defect(error)));
      return () => {
        isClosed = true;
        return close?.();
      };
    };
  }

  #build(done: () => void): void {
    this.#built = undefined;
    this.#run = new Run(this, "mount", this.#run?.stop());
    this.#run.start(
      () => this.#recipe as Work<Services, unknown>,
      (outcome, wasStopped) => {
        if ("error" in outcome) this.#onFailure(outcome.error);
        else if (!wasStopped && outcome._tag === "success") this.#built = outcome.value;
        // If the parent's services have failed, the parent has already reported the error.
        else if (!wasStopped && this.env.services?.isBuilt !== false) {
          this.#onFailure(new Error("The services were interrupted. Give a Context, or fail."));
        }
        done();
      },
    );
  }
}
