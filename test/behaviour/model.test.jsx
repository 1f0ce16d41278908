import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanup } from "#ui";
import { flush, setup } from "../support/harness.jsx";
import { createWorld, WRITERS } from "../support/world.jsx";

const step = (name, weight, argument = fc.constant(undefined)) => ({
  weight,
  // Without a wait, a step lands in the middle of whatever the one before it set off.
  arbitrary: fc.tuple(fc.constant(name), argument, fc.oneof(fc.nat(6), fc.constant("until idle"))),
});

const scriptOn = (writers) =>
  fc.array(
    fc.oneof(
      step("toggle", 2),
      step("changeKey", 3),
      step("changeServices", 1),
      step("refresh", 1),
      step("dispatch", 8, fc.constantFrom(...writers)),
      step("cancel", 1, fc.constantFrom(...writers)),
      step("succeed", 6, fc.nat(9)),
      step("fail", 4, fc.nat(9)),
    ),
    { maxLength: 40, size: "max" },
  );

// A script keeps to a few writers, or their calls would seldom overlap.
const scripts = fc.shuffledSubarray(WRITERS, { minLength: 1, maxLength: 2 }).chain(scriptOn);

const play = async (script) => {
  const world = createWorld();
  await flush();
  for (const [name, argument, wait] of script) {
    world.steps[name](argument);
    if (wait === "until idle") await flush();
    else for (let turn = 0; turn < wait; turn++) await null;
  }
  await world.settleAll();
  const atRest = world.commits.at(-1);
  const { mounted } = world;
  cleanup();
  await world.settleAll();
  return { ...world, atRest: mounted && atRest };
};

const expectBalancedResources = ({ resources }) =>
  expect(resources.filter(({ releases }) => releases !== 1)).toEqual([]);

const expectLiveServices = ({ runs }) =>
  expect(runs.filter((run) => run.outlivedServices)).toEqual([]);

const expectNoLostWrite = ({ writes }) => {
  expect(writes.filter(({ starts }) => starts > 1)).toEqual([]);
  expect(writes.filter(({ ended, mayBeStopped }) => !ended && !mayBeStopped)).toEqual([]);
};

const expectOwnResults = ({ writes }) => {
  for (const { promised, resolved, ended, mayBeStopped, writer } of writes) {
    if (!promised) continue;
    expect(resolved).toBeDefined();
    if (writer === "action" || (mayBeStopped && resolved.state._tag === "idle")) continue;
    expect(resolved.state).toMatchObject(ended);
  }
};

const expectNothingStale = ({ commits }) => {
  for (const { key, user, read, values } of commits) {
    const shown = read.value ?? read.error;
    if (shown) expect(shown).toMatchObject({ key, user });
    expect(values.filter((value) => value.user !== user)).toEqual([]);
  }
};

const expectEachFailureOnce = ({ runs, commits, reported }) => {
  const failed = runs.flatMap(({ ended }) => ended?.error ?? []);
  const shown = new Set(commits.flatMap(({ errors }) => errors));
  // Cancelling actions shows the last settled state, which may be a failure reported while hidden.
  for (const { mayBeRestored, ended } of runs) {
    if (mayBeRestored && reported.includes(ended.error)) shown.delete(ended.error);
  }
  const ids = (errors) => errors.map(({ id }) => id).sort();
  expect(ids([...shown, ...reported])).toEqual(ids(failed));
};

// Each setup explores other scripts, and the same ones every time.
const seed = [...JSON.stringify([setup.ui, setup.kind, setup.effect, setup.strict])].reduce(
  (hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0,
  0,
);

test("the rules hold in any order of events", { timeout: 600_000 }, async () => {
  const property = fc.asyncProperty(scripts, async (script) => {
    const history = await play(script);
    expectBalancedResources(history);
    expectLiveServices(history);
    expectNoLostWrite(history);
    expectOwnResults(history);
    expectNothingStale(history);
    expectEachFailureOnce(history);
    expect(history.atRest.pending).toBeFalsy();
  });
  await fc.assert(property, { seed, numRuns: Number(process.env.MODEL_RUNS ?? 20) });
});
