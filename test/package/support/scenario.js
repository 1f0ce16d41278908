// For tests that need a process of their own: other globals, a collection, or a count of work.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

const MAIN = join(import.meta.dirname, "../scenarios/main.js");

const play = async (scenario) => {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--expose-gc", MAIN, JSON.stringify(scenario)],
    // A scenario that renders for ever must not outlive its test.
    { timeout: 110_000 },
  );
  return JSON.parse(stdout);
};

/** `scenarios("heap").burst(1)` calls that export of ../scenarios/heap.js in a new process. */
export const scenarios = (file) =>
  new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          play({ file, name, args }),
    },
  );
