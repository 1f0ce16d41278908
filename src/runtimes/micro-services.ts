import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { defect, type Runtime } from "../core/runtime.js";
import { notAContext } from "../core/services.js";
import { success } from "../core/state.js";
import { microRuntime } from "./micro.js";

/** Builds a Micro provider's `services` on top of its parent's. */
export const microServicesBuilder: Runtime = (sources, inherited, report, onExit) => {
  const { services } = sources as { services: unknown };
  const program = Context.isContext(services) ? Micro.succeed(services) : services;
  return microRuntime(program, inherited, report, (outcome) => {
    if (outcome._tag !== "success") onExit(outcome);
    else if (!Context.isContext(outcome.value)) onExit(defect(notAContext()));
    else {
      const parent = (inherited.context as Context.Context<never> | undefined) ?? Context.empty();
      onExit(success({ ...inherited, context: Context.merge(parent, outcome.value) }));
    }
  });
};
