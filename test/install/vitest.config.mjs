import { defineConfig } from "vitest/config";
import { maxWorkers, slowestFirst } from "../support/workers.mjs";

export default defineConfig({
  test: {
    include: ["test/install/*.test.js"],
    globalSetup: "test/install/support/global-setup.js",
    maxWorkers,
    sequence: slowestFirst("next-example", "expo", "plugin-next"),
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
