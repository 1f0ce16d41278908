// Turns what the tracer hears into steps of a fixed order: a start, one outcome, and a close.
import type { QueryEntry } from "../cache/query-entry.js";
import type { Run } from "../core/run.js";
import { setTracer, type Tracer } from "../core/run.js";
import { isDefect, type Outcome } from "../core/runtime.js";
import type { Task } from "../core/task.js";
import type { RunChange, RunIdentity, RunReason } from "../types/inspector.js";
import { atomLabel, hookLabel } from "./labels.js";
import { queryOf, storedMutationOf, taskOf } from "./owners.js";

/** Of a run that began before it was added, a watcher hears only the rest. */
export type Watcher = (change: RunChange, identity: RunIdentity, run: Run) => void;

interface Progress {
  readonly identity: RunIdentity;
  hasOutcome: boolean;
}

const watchers = /* @__PURE__ */ new Set<Watcher>();
/** What a watcher sets off waits here, so that all hear of the same steps in the same order. */
const untold: (() => void)[] = [];
let runCount = 0;
// These two are replaced once nobody is watching.
let progressByRun = /* @__PURE__ */ new WeakMap<Run, Progress>();
/** For each provider or store, the services that each atom last ran with. */
let lastServices = /* @__PURE__ */ new WeakMap<object, WeakMap<object, WeakSet<object>>>();

const identify = (run: Run): RunIdentity => {
  const id = ++runCount;
  const query = queryOf(run);
  if (query) return { id, kind: "atom", label: atomLabel(query.atom) };
  const task = taskOf(run);
  if (task) return { id, kind: "hook", label: hookLabel(task) };
  const mutation = storedMutationOf(run);
  if (mutation) return { id, kind: "hook", label: mutation.name };
  return { id, kind: "services", label: undefined };
};

const progressOf = (run: Run): Progress => {
  const progress = progressByRun.get(run) ?? {
    identity: identify(run),
    hasOutcome: run.phase === "open",
  };
  progressByRun.set(run, progress);
  return progress;
};

export const identityOf = (run: Run): RunIdentity => progressOf(run).identity;

/** Each user's atoms are new, so a query cannot itself tell new services from a first mount. */
const hadOtherServices = ({ atom, cache, env }: QueryEntry): boolean => {
  if (!env.services) return false;
  const byAtom = lastServices.get(cache.owner) ?? new WeakMap<object, WeakSet<object>>();
  const earlier = byAtom.get(atom);
  // A set of one, which holds it weakly.
  lastServices.set(cache.owner, byAtom.set(atom, new WeakSet([env.services])));
  return !!earlier && !earlier.has(env.services);
};

const reasonFor = (run: Run): RunReason => {
  const query = queryOf(run);
  return query && hadOtherServices(query) && run.reason === "mount" ? "services" : run.reason;
};

/** Neither a run nor another watcher may suffer from a watcher that throws. */
const guarded = (job: () => void): void => {
  try {
    job();
  } catch (error) {
    console.error(error);
  }
};

const tell = (run: Run, change: RunChange): void => {
  const identity = identityOf(run);
  const listening = [...watchers];
  const tellAll = (): void => {
    for (const watcher of listening)
      if (watchers.has(watcher)) guarded(() => watcher(change, identity, run));
  };
  if (untold.push(tellAll) > 1) return;
  for (const next of untold) next();
  untold.length = 0;
};

const begin = (run: Run): void => {
  progressOf(run).hasOutcome = false;
  tell(run, { type: "start", reason: reasonFor(run) });
};

const changeFor = (run: Run, outcome: Outcome): RunChange => {
  if (isDefect(outcome)) return { type: "defect", error: outcome.error };
  if (outcome._tag === "failure") return { type: "failure", error: outcome.error };
  // A value that comes once the run has been stopped is thrown away.
  return { type: outcome._tag === "success" && run.phase === "open" ? "success" : "interrupt" };
};

const end = (run: Run, outcome: Outcome): void => {
  if (progressByRun.get(run)?.hasOutcome) return;
  if (!progressByRun.has(run)) {
    // It was skipped, or stopped before its turn.
    if (outcome._tag === "idle") return;
    // Its function threw, and so gave no program to start.
    if (isDefect(outcome)) begin(run);
  }
  progressOf(run).hasOutcome = true;
  tell(run, changeFor(run, outcome));
};

const close = (run: Run): void => {
  const progress = progressByRun.get(run);
  if (!progress) return;
  // One that was waiting for its services closes before its runtime gives an outcome.
  if (!progress.hasOutcome) tell(run, { type: "interrupt" });
  progress.hasOutcome = true;
  tell(run, { type: "close" });
};

const reasonForSetUp: Tracer["reasonForSetUp"] = (task) => {
  const earlier = (task as Task).slot.lastRead?.owner ?? task;
  if (earlier === task) return "mount";
  return earlier.env === task.env ? "deps" : "services";
};

const trace = (run: Run, outcome?: Outcome): void =>
  guarded(() => {
    if (outcome) end(run, outcome);
    else if (run.phase === "closed") close(run);
    else begin(run);
  });

/** Adds a watcher, and gives the way to remove it. */
export const watchRuns = (watcher: Watcher): (() => void) => {
  watchers.add(watcher);
  setTracer(Object.assign(trace, { reasonForSetUp }));
  return () => {
    if (!watchers.delete(watcher) || watchers.size) return;
    setTracer(undefined);
    progressByRun = new WeakMap();
    lastServices = new WeakMap();
  };
};
