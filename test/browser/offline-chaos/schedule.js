// A schedule is a list of steps in words, such as "write 1 large", so that one can be cut down by hand.
import fc from "fast-check";

export const USERS = ["ann", "bob"];

/** A tab's number is taken modulo the number of open tabs. */
const TAB = [0, 1, 2];

/** Each kind of step: how often it comes, and then the choices for each of its words. */
const STEPS = [
  [24, ["write"], TAB, ["small", "small", "small", "three", "large", "large", "refused"]],
  [1, ["write"], TAB, ["huge"]],
  // The next step does not wait for this write to be stored.
  [5, ["rush"], TAB],
  [12, ["network"], ["working", "working", "cut", "cut", "down", "hanging", "losing"]],
  [7, ["open"]],
  [4, ["reload", "close"], TAB],
  [5, ["crash"], TAB],
  [2, ["kill"]],
  [3, ["clear"], TAB],
  [3, ["fill"], TAB, ["values", "values", "files"]],
  [1, ["free"], TAB],
  [5, ["user"], TAB, [...USERS, ...USERS, "nobody"], ["in-place", "by-load"]],
  [4, ["wait"], [20, 200, 700]],
];

const step = fc.oneof(
  ...STEPS.map(([weight, ...words]) => ({
    weight,
    arbitrary: fc
      .tuple(...words.map((choices) => fc.constantFrom(...choices)))
      .map((chosen) => chosen.join(" ")),
  })),
);

export const scheduleFor = (seed, length) =>
  fc.sample(step, { seed, numRuns: length, unbiased: true });
