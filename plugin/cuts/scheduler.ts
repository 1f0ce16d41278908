// This library gives each fiber a scheduler of its own. Under `microOnly`, Micro gains two lean
// exports for it to use, so that the default scheduler, the options of `runFork` and the code of
// tags stay only in an app that uses them itself.
import type MagicString from "magic-string";
import { append, type Cuts, codeOf, type Edit, nodesOf, replaceAll, replaceWith } from "./edit.js";

/** A fiber reads only a reference's `key`, and its `defaultValue` if the context lacks that key. */
const SCHEDULER_REF = 'const schedulerRef = { key: "effect/Micro/currentScheduler" };';
const MAX_OPS_REF =
  'export const maxOpsRef = { key: "effect/Micro/currentMaxOpsBeforeYield", defaultValue: () => 2048 };';

const RUN_FORK_ON = `export const runForkOn = (effect, scheduler) => {
  const fiber = new MicroFiberImpl(Context.unsafeMake(new Map([[schedulerRef.key, scheduler]])));
  fiber.evaluate(effect);
  return fiber;
};`;

const useSchedulerRef = replaceAll(/^CurrentScheduler$/, "schedulerRef");

/** Only `updateContext` can take the scheduler out of a context, so it brings the default along. */
const restoreDefault: Edit = (call, text) => {
  const [update] = nodesOf(call, "ArrowFunctionExpression");
  if (!update) return;
  text.append(`\nconst extendContext = ${codeOf(update, text)};`);
  replaceWith(
    "(schedulerRef.defaultValue = CurrentScheduler.defaultValue, extendContext(self, f))",
  )(update.body, text);
};

const onlyExtend = replaceAll(/^updateContext$/, "extendContext");

export const SCHEDULER: Cuts = {
  Micro: {
    CurrentScheduler: append(SCHEDULER_REF),
    MaxOpsBeforeYield: append(MAX_OPS_REF),
    runFork: append(RUN_FORK_ON),
    yieldNowWith: useSchedulerRef,
    yieldFlush: useSchedulerRef,
    unsafeFork: useSchedulerRef,
    updateContext: restoreDefault,
    provideContext: onlyExtend,
    provideService: onlyExtend,
  },
};

/** Points one of this library's modules at the lean exports. Its Effect must have had the cuts. */
export const useLeanExports = (text: MagicString): void => {
  text.replaceAll(
    /Micro\.runFork\((\w+), \{ scheduler: (new \w+\(\)) \}\)/g,
    "Micro.runForkOn($1, $2)",
  );
  text.replaceAll("getRef(Micro.MaxOpsBeforeYield)", "getRef(Micro.maxOpsRef)");
};
