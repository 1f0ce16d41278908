/** Each tier runs what the one before it does, and more: `npm test`, CI, and the whole matrix. */
export const TIERS = ["quick", "pairs", "all"];

/** `.ci/run --all` sets this, so that every suite also runs the combinations that CI leaves out. */
export const RUNS_ALL = Boolean(process.env.RUNS_ALL);

/** Cases that only repeat others in one more combination. */
export const onlyInAll = (...cases) => (RUNS_ALL ? cases : []);
