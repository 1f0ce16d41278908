// The behaviour and package tests, on the build. `--mode` names a tier of support/tiers.mjs.
// "pairs" leaves out what "quick" has run, as CI runs one after the other.
import { configOf, packageProject, SLOW_PACKAGE_TESTS } from "./support/config.mjs";
import { MATRIX, project } from "./support/matrix.mjs";
import { filesFor } from "./support/plan.mjs";
import { TIERS } from "./support/tiers.mjs";

const PACKAGE_TESTS = ["test/package/**/*.test.js"];

const PACKAGE = {
  quick: { include: PACKAGE_TESTS, exclude: SLOW_PACKAGE_TESTS, provide: { tiers: ["quick"] } },
  pairs: {
    include: [...SLOW_PACKAGE_TESTS, "test/package/types.test.js"],
    provide: { tiers: ["pairs"] },
  },
  all: { include: PACKAGE_TESTS, provide: { tiers: TIERS } },
};

const behaviourProject = (setup, tier) => {
  const done = tier === "pairs" ? filesFor(setup, "quick") : [];
  const files = filesFor(setup, tier).filter((file) => !done.includes(file));
  return files.length ? project(setup, { files }) : [];
};

export default ({ mode }) => {
  if (!TIERS.includes(mode)) throw new Error(`Give --mode one of ${TIERS.join(", ")}.`);
  return configOf([
    ...MATRIX.flatMap((setup) => behaviourProject(setup, mode)),
    packageProject(PACKAGE[mode]),
  ]);
};
