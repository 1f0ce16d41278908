import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { defect, type Outcome, type Runtime, type Services } from "../core/runtime.js";
import { success } from "../core/state.js";
import { microRuntime } from "./micro.js";
import { isEffect3 } from "./micro-programs.js";
import { notAContext } from "./misuse.js";

const layOver = (inherited: Services, built: unknown): Outcome =>
  Context.isContext(built)
    ? success({
        ...inherited,
        extend: (context: never) => Context.merge(inherited.extend?.(context) ?? context, built),
      })
    : defect(notAContext());

/** Builds a Micro provider's `services` on top of its parent's. */
export const microServicesBuilder: Runtime = (sources, inherited, report, onExit) => {
  const { services } = sources as { services: unknown };
  return microRuntime(
    isEffect3(services) ? services : Micro.succeed(services),
    inherited,
    report,
    (outcome) => onExit(outcome._tag === "success" ? layOver(inherited, outcome.value) : outcome),
  );
};
