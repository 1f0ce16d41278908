import { expect, test } from "vitest";
import { scenarios } from "./support/scenario.js";

test.each(["react", "preact"])(
  "on %s, development warns once of a second copy that misses the provider",
  async (ui) => {
    const { warnings } = scenarios("copies");
    expect(await warnings(ui, true)).toEqual([expect.stringMatching(/two copies.*peer dep/)]);
    expect(await warnings(ui, false)).toEqual([]);
  },
);
