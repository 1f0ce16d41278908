import { defineConfig } from "vitest/config";
import { MATRIX, project } from "./test/support/matrix.mjs";

export default defineConfig({
  test: {
    projects: [
      ...MATRIX.map(project),
      { test: { name: "package", include: ["test/package/**/*.test.js"], testTimeout: 120_000 } },
    ],
  },
});
