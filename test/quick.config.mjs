// What `npm test` runs, on the build.
import { configOf, packageProject, SLOW_PACKAGE_TESTS } from "./support/config.mjs";
import { MATRIX, project } from "./support/matrix.mjs";

export default configOf([
  ...MATRIX.filter(({ quick }) => quick).map((setup) => project(setup)),
  packageProject({
    include: ["test/package/**/*.test.js"],
    exclude: SLOW_PACKAGE_TESTS,
    provide: { compilers: [7] },
  }),
]);
