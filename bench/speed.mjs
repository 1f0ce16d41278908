import { openPage, scriptFor, TIME_LIMIT_SECONDS, TooSlow } from "./page.mjs";

// Long enough to hold its share of garbage collection.
const SAMPLE_MS = 300;

export const FLOOR = "Hand-written `useEffect`";

const contender = (id, name, facts) => ({
  id,
  name,
  source: `
    import * as contender from "../bench/contenders/${id}.js";
    import { SCENARIOS } from "../bench/scenarios.js";
    const run = (scenario, size) => SCENARIOS[scenario](contender, size)`,
  ...facts,
});

export const CONTENDERS = [
  contender("by-hand", FLOOR, { shares: true }),
  contender("by-hand-micro", "The same with `Micro.runFork`"),
  contender("result", "`useEffectResult`, Micro"),
  contender("result-effect-4", "`useEffectResult`, Effect 4", { effect: "effect-4" }),
  contender("query", "`query`, Micro", { shares: true }),
  contender("atoms", "Effect atoms, Micro", { shares: true }),
  contender("atom-react", "@effect/atom-react", { effect: "effect-4", shares: true, peer: true }),
  contender("swr", "SWR", { shares: true, peer: true }),
  contender("tanstack-microtask", "TanStack Query, on microtasks", { shares: true, peer: true }),
  contender("tanstack", "TanStack Query, on its timers", {
    shares: true,
    peer: true,
    // It commits once for each row, and each commit visits every row: 30,000 would take minutes.
    quadraticIn: ["rows", "heap"],
  }),
];

/** Entrants that each run a scenario of their own, from growth.js. */
export const GROWTH = Object.entries({
  all: "`all` of `get.result`",
  concurrentAll: "The same, concurrently",
  chain: "A chain of effect atoms",
  derivedChain: "A chain of derived atoms",
  tags: "Invalidating each atom's tag",
  unrelatedWrites: "Reading a sum after each unrelated write",
  burst: "A burst of emits in `useEffectStream`",
}).map(([id, name]) => ({
  id,
  name,
  source: `
    import * as growth from "../bench/growth.js";
    const run = (_scenario, size) => growth.run("${id}", size)`,
}));

/** Runs until the code is warm, and gives the number of runs that fill a sample. */
export const warmUp = async (page, scenario, size) => {
  let runs = 1;
  for (let spent = 0; spent < 2 * SAMPLE_MS; ) {
    const { ms } = await page.sample(scenario, size, runs);
    spent += ms * runs;
    runs = Math.ceil(SAMPLE_MS / ms);
  }
  return runs;
};

/**
 * A map from each entrant to its samples, one for each round, or to a text that says why it has
 * none. Rounds are interleaved, and each starts with another entrant.
 */
export const measure = async (browser, entrants, scenario, { size, rounds }) => {
  const results = new Map(entrants.map((entrant) => [entrant, []]));
  const seats = new Map();
  const attempt = (entrant, step) =>
    step().catch(async (error) => {
      if (!(error instanceof TooSlow)) {
        console.error(`${entrant.id}, ${scenario} of ${size}: ${error.message.split("\n")[0]}`);
        process.exitCode = 1;
      }
      results.set(entrant, error instanceof TooSlow ? `over ${TIME_LIMIT_SECONDS} s` : "fails");
      await seats.get(entrant).page.close();
      seats.delete(entrant);
    });

  for (const entrant of entrants) {
    const seat = { page: await openPage(browser, await scriptFor(entrant)), runs: 1 };
    seats.set(entrant, seat);
    if (scenario === "heap") continue;
    await attempt(entrant, async () => (seat.runs = await warmUp(seat.page, scenario, size)));
  }
  for (let round = 0; round < rounds; round++) {
    const seated = [...seats];
    for (const turn of seated.keys()) {
      const [entrant, { page, runs }] = seated[(round + turn) % seated.length];
      await attempt(entrant, async () =>
        results.get(entrant).push(await page.sample(scenario, size, runs)),
      );
    }
  }
  for (const { page } of seats.values()) await page.close();
  return results;
};
