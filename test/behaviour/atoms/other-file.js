import { query } from "#hooks";

/** Defines a query in a file that is not the test's own. */
export const defineElsewhere = (name, load, options) => query(name, load, options);
