// What the tests of docs/recipes.md share.
import { Fx } from "#programs";
import { gate } from "../../support/harness.jsx";
import { sample } from "../atoms/samples.js";

export const recipe = (...rest) => sample("recipes.md", ...rest);

/** A function whose program waits at a new gate each time it runs. `calls` has those, with `args`. */
export const gated = () => {
  const calls = [];
  const call = (...args) =>
    Fx.suspend(() => calls[calls.push(Object.assign(gate(), { args })) - 1].program);
  return [call, calls];
};
