// What `npm test` leaves out.
import { configOf, packageProject, SLOW_PACKAGE_TESTS } from "./support/config.mjs";
import { MATRIX, project } from "./support/matrix.mjs";

export default configOf([
  ...MATRIX.filter(({ quick }) => !quick).map((setup) => project(setup)),
  packageProject({
    include: [...SLOW_PACKAGE_TESTS, "test/package/types.test.js"],
    provide: { compilers: [5.9] },
  }),
]);
