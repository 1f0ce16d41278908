import * as Micro from "effect/Micro";

export type AnyExit = Micro.MicroExit<unknown, unknown>;

// Micro's own default for how long a fiber runs before it yields.
const OPS_PER_TURN = 2048;
const TURNS_PER_TIMER = 64;

/**
 * Runs a program on a scheduler of its own. Micro's default waits for a timer at every yield. This
 * one uses microtasks, and a timer now and then so that an endless loop lets the page paint.
 */
export const fork = (
  program: Micro.Micro<unknown, unknown>,
): Micro.MicroFiber<unknown, unknown> => {
  let queue: Promise<unknown> | undefined;
  let turns = 0;
  const pause = (): unknown => ++turns % TURNS_PER_TIMER || new Promise((next) => setTimeout(next));
  return Micro.runFork(program, {
    scheduler: {
      scheduleTask: (task) => {
        queue = Promise.resolve(queue).finally(pause).finally(task);
      },
      shouldYield: (fiber) => fiber.currentOpCount >= OPS_PER_TURN,
      flush: () => {},
    },
  });
};

export const exitOf = (fiber: Micro.MicroFiber<unknown, unknown>): Promise<AnyExit> =>
  new Promise((resolve) => fiber.addObserver(resolve));
