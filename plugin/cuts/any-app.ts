// Cuts to Effect 3 that suit any app: shorter code that does the same.
import { splitDual } from "./dual.js";
import {
  type Cuts,
  dropMembers,
  dropStatements,
  type Edit,
  nodesOf,
  replaceAll,
  replaceWith,
} from "./edit.js";

const replaceSwitch =
  (code: string): Edit =>
  (node, text) => {
    for (const found of nodesOf(node, "SwitchStatement")) replaceWith(code)(found, text);
  };

/** Every primitive but a number hashes as its text, and `typeof` has no other answers. */
const mergeHashCases: Edit = (node, text) => {
  for (const { test, start, end } of nodesOf(node, "SwitchCase")) {
    if (!test) text.update(start, end, "default: return string(String(self));");
    else if (!("value" in test && /^(number|function|object)$/.test(`${test.value}`))) {
      text.remove(start, end);
    }
  }
};

/** These members carry a type's variance for the compiler, and no program calls them. */
const dropVariance = dropMembers(
  ...["_A", "_E", "_R", "_In", "_L", "_Env", "_Service", "_Services", "_Identifier"],
  ...["_InErr", "_InElem", "_InDone", "_OutErr", "_OutElem", "_OutDone"],
);

/** Turbopack keeps much of Array, Iterable and Record for this one function. */
const inlineFromIterable = replaceAll(
  /^Arr\.fromIterable$/,
  "(items => Array.isArray(items) ? items : Array.from(items))",
);

/** The constructor assigns each of these fields, in the order of their declarations. */
const dropBareFields: Edit = (node, text) => {
  for (const { value, start, end } of nodesOf(node, "PropertyDefinition")) {
    if (!value) text.remove(start, end);
  }
};

/** Reflect.set too does nothing where a page has frozen Error. */
export const setLimitPlainly = replaceWith(
  'value => { Reflect.set(Error, "stackTraceLimit", value); }',
);

export const ANY_APP: Cuts = {
  Function: {
    dual: splitDual,
    constUndefined: replaceWith("() => {}"),
    pipe: replaceSwitch("for (const step of [...arguments].slice(1)) a = step(a); return a;"),
  },
  GlobalValue: {
    globalValue: replaceWith(`(id, compute) => {
      const store = globalThis[globalStoreId] ??= new Map();
      if (!store.has(id)) store.set(id, compute());
      return store.get(id);
    }`),
  },
  Pipeable: {
    pipeArguments: replaceSwitch(
      "for (let i = 0; i < args.length; i++) self = args[i](self); return self;",
    ),
  },
  Predicate: {
    isObject: replaceWith(
      'input => typeof input === "object" ? input !== null : typeof input === "function"',
    ),
  },
  Hash: { hash: mergeHashCases },
  "internal/stackTraceLimit": { setStackTraceLimit: setLimitPlainly },
  "internal/effectable": {
    effectVariance: dropVariance,
    sinkVariance: dropVariance,
    channelVariance: dropVariance,
  },
  "internal/context": { TagProto: dropVariance, ContextProto: dropVariance },
  Micro: {
    microCauseVariance: dropVariance,
    MicroCauseImpl: dropBareFields,
    Fail: dropBareFields,
    Die: dropBareFields,
    fiberVariance: dropVariance,
    microVariance: dropVariance,
    // It has the same two from EffectPrototype.
    MicroProto: dropMembers("pipe", "Symbol.iterator"),
    // The two primitives with no `eval` are frames of a fiber's stack, which no program can hold.
    makePrimitiveProto: replaceAll(/^options\.eval \?\? defaultEvaluate$/, "options.eval"),
    // Its prototype has the same three.
    makeExit: dropStatements(/^self\[\w+Cont\] = undefined;$/),
    raceAll: inlineFromIterable,
    forEach: inlineFromIterable,
  },
};
