// Runs a bundle of programs on a clock of its own, and writes down all that can be seen of each.
import { setImmediate as settled } from "node:timers/promises";
import { runInNewContext } from "node:vm";

/** Stack frames name places in a bundle, which differ between any two builds. */
const withoutFrames = (text) =>
  text
    .replace(/(\\+n|\n) +at (?!traced)[^\n"]*/g, "")
    .replace(/ \((defined at|eval at) [^\n"]*/g, "");

const attempt = (action) => {
  try {
    return action();
  } catch (error) {
    return `threw ${error?.name}`;
  }
};

const describe = (value, depth = 0) => {
  if (typeof value === "string") return withoutFrames(value);
  if (Object(value) !== value) return `${typeof value} ${String(value)}`;
  if (typeof value === "function" && !value.key) return "a function";
  if (depth > 4) return "deep";
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const fields = entries.map(([key, field]) => [key, describe(field, depth + 1)]);
  if (Array.isArray(value)) return fields;
  const texts = [attempt(() => String(value)), attempt(() => JSON.stringify(value))];
  const jsonKeys = attempt(() => Object.keys(value.toJSON?.() ?? {}).join());
  const inherited = [
    value._tag,
    value.name === value._tag,
    value.message,
    value.value,
    value.cause,
  ];
  return [fields, ...[...texts, jsonKeys, ...inherited].map((part) => describe(part, depth + 1))];
};

/** The constructors and namespaces that Effect reads from `globalThis`. */
const LANGUAGE = Object.fromEntries(
  Object.getOwnPropertyNames(runInNewContext("globalThis")).map((name) => [name, globalThis[name]]),
);

const createClock = () => {
  const timers = new Set();
  let now = 0;
  const setTimeout = (task, delay = 0) => {
    const timer = { task, due: now + delay };
    timers.add(timer);
    return timer;
  };
  class ClockDate extends Date {
    static now = () => now;
  }
  return {
    globals: { setTimeout, clearTimeout: (timer) => timers.delete(timer), Date: ClockDate },
    async runOut() {
      for (await settled(); timers.size; await settled()) {
        const next = [...timers].reduce((first, timer) => (timer.due < first.due ? timer : first));
        timers.delete(next);
        now = next.due;
        next.task();
      }
    },
  };
};

const isMicro = (value) => Symbol.for("effect/Micro") in Object(value);

/** `code` is a CommonJS bundle. It gets its own `globalThis`, where Effect keeps shared state. */
export const observe = async (code, { isProgram = isMicro } = {}) => {
  const clock = createClock();
  let seen;
  const log = (...values) => {
    seen.push([clock.globals.Date.now(), describe(values)]);
    return values[0];
  };
  const globals = {
    ...clock.globals,
    setInterval() {},
    console: { error: log, log },
    performance: { now: clock.globals.Date.now, timeOrigin: 0 },
    // With one of these, Effect 4 would take its turns or its time from outside the clock.
    process: undefined,
    MessageChannel: undefined,
    log,
    module: {},
  };
  globals.globalThis = { ...LANGUAGE, ...globals };
  new Function(...Object.keys(globals), code)(...Object.values(globals));
  const { programs, run } = globals.module.exports;

  const traces = [];
  for (const program of programs) {
    seen = [];
    (async () => {
      const result = log(await program());
      if (isProgram(result)) log(await run(result));
    })().catch((error) => log("threw", error));
    await clock.runOut();
    traces.push(JSON.stringify(seen));
  }
  return traces;
};
