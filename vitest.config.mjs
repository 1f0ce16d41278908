// For work on one file: `--project` picks a setup, whose tests run on the source, with no build.
// The project `package` is about the build, and needs one.
import { configOf, packageProject } from "./test/support/config.mjs";
import { MATRIX, project } from "./test/support/matrix.mjs";
import { TIERS } from "./test/support/tiers.mjs";

export default configOf([
  ...MATRIX.map((setup) => project(setup, { onSource: true })),
  packageProject({ include: ["test/package/**/*.test.js"], provide: { tiers: TIERS } }),
]);
