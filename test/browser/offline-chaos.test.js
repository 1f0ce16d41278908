// Seeded schedules of writes and mishaps, in a real browser. offline-chaos/ledger.js has the rules.
// CHAOS_RUNS=50 plays 50 schedules in each browser, from CHAOS_SEED on. CHAOS_STEPS plays one.
import { describe, test } from "vitest";
import { RUNS_ALL } from "../support/tiers.mjs";
import { play } from "./offline-chaos/play.js";
import { scheduleFor } from "./offline-chaos/schedule.js";
import { testsFirefox } from "./support/firefox.js";

const { CHAOS_RUNS = RUNS_ALL ? 5 : 1, CHAOS_SEED = 1, CHAOS_STEPS } = process.env;
const STEPS_IN_A_RUN = 40;
const TIMEOUT_MS = 300_000;

const schedules = () => {
  if (CHAOS_STEPS) return [["the given steps", CHAOS_STEPS.split(/,\s*/)]];
  const seeds = Array.from({ length: CHAOS_RUNS }, (_, run) => +CHAOS_SEED + run);
  return seeds.map((seed) => [`seed ${seed}`, scheduleFor(seed, STEPS_IN_A_RUN)]);
};

describe.each(["Chromium", ...(testsFirefox ? ["Firefox"] : [])])("%s", (name) => {
  test.each(schedules())("%s", (_title, schedule) => play(name, schedule), TIMEOUT_MS);
});
