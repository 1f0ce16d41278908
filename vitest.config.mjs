import { defineConfig } from "vitest/config";
import { MATRIX, project } from "./test/support/matrix.mjs";

export default defineConfig({
  test: {
    // Much of the time is spent waiting on timers, so no core is kept free.
    maxWorkers: "100%",
    projects: [
      ...MATRIX.map(project),
      { test: { name: "package", include: ["test/package/**/*.test.js"], testTimeout: 120_000 } },
    ],
  },
});
