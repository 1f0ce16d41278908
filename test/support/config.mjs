import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { root } from "../install/support/run.js";
import { maxWorkers } from "./workers.mjs";

const hasOwnEnvironment = ({ moduleId }) =>
  readFileSync(moduleId, "utf8").includes("@vitest-environment");

/**
 * A worker is replaced whenever the next file needs another project or environment, and loading
 * React, Effect and a DOM again takes as long as hundreds of tests. So such files go last.
 */
class FewestWorkers extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    return [
      ...sorted.filter((file) => !hasOwnEnvironment(file)),
      ...sorted.filter(hasOwnEnvironment),
    ];
  }
}

/** The package tests that `npm test` leaves to CI, for the time that they take. */
export const SLOW_PACKAGE_TESTS = [
  "test/package/{checked-source,examples,growth,internal-names,packaging,sizes,*-memory}.test.js",
];

export const packageProject = (test) => ({
  test: { name: "package", testTimeout: 120_000, ...test },
});

export const configOf = (projects) =>
  defineConfig({
    root,
    test: {
      maxWorkers,
      sequence: { sequencer: FewestWorkers },
      projects,
    },
  });
