import { defineConfig } from "vitest/config";
import { maxWorkers, slowestFirst } from "../support/workers.mjs";

export default defineConfig({
  test: {
    include: ["test/browser/**/*.test.js"],
    maxWorkers,
    sequence: slowestFirst("reviews", "widget-native", "offline", "offline-chaos"),
    // Files then share the drivers' modules, and the bundles that have been built.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
