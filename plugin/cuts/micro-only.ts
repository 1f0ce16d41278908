// Cuts to Effect 3 that hold only while an app keeps to Micro, Context, Option, Either and Function.
import {
  type Cuts,
  dropMembers,
  type Edit,
  inTurn,
  nodesOf,
  replaceAll,
  replaceWith,
} from "./edit.js";

const EQUALITY = ["Equal.symbol", "Hash.symbol"];
const INSPECT = "NodeInspectSymbol";
/** What only the full runtime reads. */
const OP = "_op";

const COMPARE_BY_CONTENT = `
const contentOf = (value) => {
  const is = (kind) => Symbol.for("effect/" + kind) in Object(value);
  const tagged = (content) => new Map([[value._tag, content]]);
  if (is("Option")) return ["Option", tagged(value.value)];
  if (is("Either")) return ["Either", tagged(value._tag === "Left" ? value.left : value.right)];
  if (is("Micro/MicroExit")) return ["Exit", tagged(value._tag === "Success" ? value.value : value.cause)];
  if (is("Context")) return ["Context", value.unsafeMap];
  if (is("Micro") && value instanceof Error) return ["Error", new Map(Object.entries(value))];
  return [];
};
const sameContent = (self, that) => {
  const [kind, left] = contentOf(self);
  const [otherKind, right] = contentOf(that);
  return !!kind && kind === otherKind && left.size === right.size &&
    [...left].every(([key, value]) => right.has(key) && compareBoth(value, right.get(key)));
};`;

/**
 * Of the allowed exports only `Option.contains` compares values. So equality moves from every
 * prototype, where each app would pay for it, into the function that `contains` calls.
 */
const compareByContent: Edit = (compareBoth, text) => {
  const [body] = nodesOf(compareBoth, "BlockStatement");
  const last = body?.body.at(-1);
  if (last) replaceWith("return !isEqual(self) && sameContent(self, that);")(last, text);
  text.append(COMPARE_BY_CONTENT);
};

/** Only Utils can open a structural region. */
const dropRegion = replaceAll(/^structuralRegionState\.enabled$/, "false");

/** Only the full runtime's logger turns redaction on. */
const stringifyUnredacted = replaceWith(`(obj, whitespace) => {
  const seen = new Set();
  return JSON.stringify(obj, (_key, value) => Object(value) === value
    ? seen.has(value) ? undefined : seen.add(value) && value
    : value, whitespace);
}`);

/** No `gen` closes an iterator early or throws into it. */
const keepOnlyNext = dropMembers("return", "throw", "Symbol.iterator");

/** What a `gen` reads of a SingleShotGen. A generator would be five times as slow. */
const iterateWithoutClass = replaceAll(
  /^\[Symbol\.iterator\]\(\)/,
  `[Symbol.iterator]() {
    let steps = 0;
    return { next: value => ({ value: steps ? value : [this], done: !!steps++ }) };
  }`,
);

export const MICRO_ONLY: Cuts = {
  Equal: { compareBoth: inTurn(dropRegion, compareByContent) },
  Hash: { hash: dropRegion },
  // As calls, these two would keep Equal and Hash in every bundle from Turbopack.
  Option: {
    _equivalence: replaceWith("(self, that) => Equal.equals(self, that)"),
    contains: replaceWith(
      "function (self, value) { return containsWith(_equivalence).apply(this, arguments); }",
    ),
  },
  Inspectable: { toJSON: replaceAll(/^redact\(x\)$/, "x"), stringifyCircular: stringifyUnredacted },
  Utils: { SingleShotGen: keepOnlyNext },
  "internal/effectable": {
    effectVariance: dropMembers("_V"),
    EffectPrototype: inTurn(
      dropMembers("StreamTypeId", "SinkTypeId", "ChannelTypeId", ...EQUALITY),
      iterateWithoutClass,
    ),
    StructuralPrototype: dropMembers(...EQUALITY),
  },
  "internal/context": {
    TagProto: dropMembers("STMTypeId", OP, INSPECT),
    ContextProto: dropMembers(...EQUALITY, INSPECT),
  },
  "internal/option": {
    CommonProto: dropMembers(INSPECT),
    SomeProto: dropMembers(...EQUALITY, OP),
    NoneHash: replaceWith("0"),
    NoneProto: dropMembers(...EQUALITY, OP),
  },
  "internal/either": {
    CommonProto: dropMembers(INSPECT),
    RightProto: dropMembers(...EQUALITY, OP),
    LeftProto: dropMembers(...EQUALITY, OP),
  },
  Micro: {
    MicroProto: dropMembers(OP, INSPECT),
    makeExit: dropMembers(...EQUALITY),
    YieldableError: dropMembers(INSPECT),
    // The same number of steps, without `matchCause`.
    exit: replaceWith(`self => matchCauseEffect(self, {
      onFailure: cause => succeed(failCause(cause)),
      onSuccess: value => succeed(succeed(value))
    })`),
  },
};
