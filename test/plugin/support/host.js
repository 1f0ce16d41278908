import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "vitest";

/** Stands in for a bundler that takes Effect's ES modules from the install in `folder`. */
export const hostIn = (folder) => ({
  resolve: async (path) =>
    createRequire(join(folder, "app.js")).resolve(path).replace("cjs", "esm"),
  dependOn() {},
  warn: expect.unreachable,
});
