import { availableParallelism } from "node:os";
import { BaseSequencer } from "vitest/node";

/** Tests also wait, for timers and for other processes, so it takes a worker more to fill the cores. */
export const maxWorkers = availableParallelism() + 1;

/** Starts the files with these names first, in this order, so that none is left to run alone at the end. */
export const slowestFirst = (...names) => ({
  sequencer: class extends BaseSequencer {
    async sort(files) {
      const named = names.flatMap((name) =>
        files.filter(({ moduleId }) => moduleId.endsWith(`/${name}.test.js`)),
      );
      return [...new Set([...named, ...(await super.sort(files))])];
    }
  },
});
