// Whether memory is freed can only be seen in a process that may ask for a collection.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const prelude = `
  import { setTimeout } from "node:timers/promises";
  import * as Micro from "effect/Micro";
  import { createStore, effectAtom } from "effect-micro-hooks/compat";
  import { inspect } from "effect-micro-hooks/compat/inspector";

  const heapAfterCollecting = async () => {
    for (let round = 0; round < 3; round++) {
      await setTimeout(5);
      gc();
    }
    return process.memoryUsage().heapUsed;
  };
`;

const run = async (script, ...args) => {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--expose-gc", "--input-type=module", "--eval", prelude + script, ...args],
    { cwd: join(import.meta.dirname, "../..") },
  );
  return JSON.parse(stdout);
};

test.each(["page", "server"])("stores on a %s leave nothing behind", async (place) => {
  const bytesEach = await run(
    `if (process.argv[1] === "page") globalThis.window = globalThis;
    else inspect(() => {});
    const data = effectAtom(() => Micro.succeed(1));
    // The compiler's own work comes and goes in the heap, so this gives the least of the last readings.
    const useStores = async (count) => {
      const readings = [];
      for (let made = 1; made <= count; made++) {
        const store = createStore();
        // One that is never disposed of must go too.
        if (made % 10 === 0) store.subscribe(data, () => {});
        if (made % 1000 === 0) readings.push(await heapAfterCollecting());
      }
      return Math.min(...readings.slice(-4));
    };
    const before = await useStores(8000);
    console.log(((await useStores(16_000)) - before) / 16_000);`,
    place,
  );
  // A WeakRef that stayed in a set would take about 50.
  expect(bytesEach).toBeLessThan(20);
});
