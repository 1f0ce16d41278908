import { defect, type Outcome } from "../core/runtime.js";
import { failure, IDLE, success } from "../core/state.js";
import type { AnyExit } from "./micro-fork.js";

/** The cause itself never leaves here: its message holds a dump of the value that was failed with. */
export const outcomeOf = (exit: AnyExit): Outcome => {
  if (exit._tag === "Success") return success(exit.value);
  if (exit.cause._tag === "Fail") return failure(exit.cause.error);
  return exit.cause._tag === "Die" ? defect(exit.cause.defect) : IDLE;
};
