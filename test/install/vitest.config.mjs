import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/install/*.test.js"],
    globalSetup: "test/install/support/global-setup.js",
    // The tests mostly wait for child processes, so use every core.
    maxWorkers: "100%",
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
