// Programs over every export of the modules that `microOnly` allows, as text. `$kind` stands for any
// line of that kind. `@kind` does too, as the argument that a data-last call takes separately.
// A kind's first four lines are its simplest, which end the nesting.
export const lines = (text) => text.trim().split(/\s*\n\s*/);
export const each = (names, template) =>
  names.split(" ").map((name) => template.replaceAll("NAME", name));

const micro = [
  ...lines(`
    Micro.succeed($value)
    Micro.fail($error)
    Micro.sync(() => log($number))
    Micro.as(Micro.sleep($number), $value)
    Micro.Do.pipe(Micro.bind("a", () => $micro), Micro.let("b", ({ a }) => [a]))
    Micro.bindTo(@micro, "a")
    Micro.gen(function* () { log(yield* $micro); return yield* $micro; })
    Micro.gen(function* () { yield* new (Micro.TaggedError("A"))({ id: $number }); })
    Micro.acquireUseRelease($micro, $toMicro, $toMicro)
    Micro.scoped(Micro.acquireRelease($micro, $toMicro))
    Micro.scoped(Micro.andThen(Micro.addFinalizer($toMicro), $micro))
    Micro.scoped(Micro.flatMap(Micro.forkScoped($micro), Micro.fiberJoin))
    Micro.scoped(Micro.flatMap(Micro.scope, (scope) => Micro.asVoid(Micro.forkIn(@micro, scope))))
    Micro.flatMap(Micro.scopeMake, (s) => Micro.andThen(s.addFinalizer($toMicro), s.close($exit)))
    Micro.provideScope(Micro.asVoid(Micro.service(Micro.MicroScope)), Micro.scopeUnsafeMake())
    Micro.all([$micro, $micro], $concurrency)
    Micro.all({ a: $micro, b: $micro }, $concurrency)
    Micro.async((resume) => void setTimeout(() => resume($micro), $number))
    Micro.catchCauseIf(@micro, Micro.causeIsDie, $toMicro)
    Micro.catchIf(@micro, $test, $toMicro)
    Micro.catchTag(@micro, "A", $toMicro)
    Micro.context()
    Micro.failCause($cause)
    Micro.failCauseSync(() => $cause)
    Micro.flatMap(Micro.fork($micro), Micro.fiberAwait)
    Micro.flatMap(Micro.forkDaemon($micro), Micro.fiberInterrupt)
    Micro.flatMap(Micro.fork($micro), (fiber) => Micro.fiberInterruptAll([fiber]))
    Micro.filter($items, (x) => Micro.succeed(($test)(x)))
    Micro.filterMap($items, () => Micro.succeed($option))
    Micro.filterOrFail(@micro, $test, () => $error)
    Micro.filterOrFailCause(@micro, $test, () => $cause)
    Micro.flatten(Micro.succeed($micro))
    Micro.forEach($items, $toMicro, $concurrency)
    Micro.timeout(Micro.forever(Micro.delay(Micro.sync(() => log(1)), 4)), 10)
    Micro.timeoutOption(Micro.never, $number)
    Micro.timeoutOrElse(@micro, { duration: $number, onTimeout: () => $micro })
    Micro.fromEither($either)
    Micro.fromOption($option)
    Micro.mapErrorCause(@micro, () => $cause)
    Micro.onExitIf(@micro, Micro.exitIsFail, $toMicro)
    Micro.promise(async () => $value)
    Micro.try({ try: () => JSON.parse($json), catch: () => $error })
    Micro.tryPromise({ try: async (signal) => JSON.parse(log($json, signal.aborted)), catch: () => $error })
    Micro.provideContext(@micro, $context)
    Micro.provideService(@micro, $tag, $value)
    Micro.provideServiceEffect(@micro, $tag, $micro)
    Micro.updateContext(@micro, Context.add($tag, $value))
    Micro.updateContext(Micro.andThen(Micro.yieldNow, $micro), () => Context.empty())
    Micro.updateContext(Micro.flatMap(Micro.fork($micro), Micro.fiberJoin), () => $context)
    Micro.provideService(Micro.all([$micro, $micro]), Micro.MaxOpsBeforeYield, 5)
    Micro.updateService(@micro, Micro.MaxOpsBeforeYield, () => 20)
    Micro.withConcurrency(Micro.service(Micro.CurrentConcurrency), 2)
    Micro.withMicroFiber((f) => Micro.succeed(f.getRef(Micro.CurrentScheduler).shouldYield(f)))
    Micro.repeatExit(@micro, { while: Micro.exitIsFailure, times: 2 })
    Micro.replicateEffect(@micro, 2)
    Micro.all(Micro.replicate(@micro, 2))
    Micro.suspend(() => $micro)
    Micro.tapErrorCauseIf(@micro, Micro.causeIsFail, $toMicro)
    Micro.uninterruptibleMask((restore) => restore($micro))
    Micro.when(@micro, () => $number > 1)
    ((n) => Micro.whileLoop({ while: () => n-- > 0, body: () => $micro, step: log }))(2)
    Micro.withTrace(@micro, "traced")
    Micro.yieldNowWith(1)
    Micro.zipWith(@micro, $micro, (a, b) => [a, b], { concurrent: $number > 1 })
    $exit`),
  ...each("void interrupt succeedNone yieldFlush yieldNow", "Micro.NAME"),
  ...each("die succeedSome", "Micro.NAME($value)"),
  ...each("failSync", "Micro.NAME(() => $error)"),
  ...each("service serviceOption", "Micro.NAME($tag)"),
  ...each("asSome asVoid either exit flip ignore ignoreLogged option", "Micro.NAME($micro)"),
  ...each("orDie sandbox interruptible uninterruptible", "Micro.NAME($micro)"),
  ...each("andThen flatMap tap catchAll catchAllCause", "Micro.NAME(@micro, $toMicro)"),
  ...each("catchAllDefect onError onExit", "Micro.NAME(@micro, $toMicro)"),
  ...each("tapDefect tapError tapErrorCause", "Micro.NAME(@micro, $toMicro)"),
  ...each("map mapError orElseSucceed", "Micro.NAME(@micro, $toValue)"),
  ...each("ensuring onInterrupt race raceFirst zip", "Micro.NAME(@micro, $micro)"),
  ...each("raceAll raceAllFirst", "Micro.NAME(new Set([$micro, $micro]))"),
  ...each("delay timeout", "Micro.NAME(@micro, $number)"),
  ...each("repeat retry", "Micro.NAME(@micro, { times: 2, schedule: $schedule })"),
  ...each("match matchCause", "Micro.NAME(@micro, { onFailure: $toValue, onSuccess: $toValue })"),
  ...each(
    "matchEffect matchCauseEffect",
    "Micro.NAME(@micro, { onFailure: $toMicro, onSuccess: $toMicro })",
  ),
];

const option = [
  ...lines(`
    Option.some($value)
    Option.none()
    Option.fromNullable($value)
    Option.void
    Option.Do.pipe(Option.bind("a", () => $option), Option.let("b", ({ a }) => [a]))
    Option.bindTo(@option, "a")
    Option.gen(function* () { return [yield* $option, yield* $option]; })
    Option.ap(Option.some($toValue), $option)
    Option.as(@option, $value)
    Option.asVoid($option)
    Option.composeK(Option.some, () => $option)($value)
    Option.filter(@option, $test)
    Option.flatten(Option.some($option))
    Option.fromIterable($items)
    Option.lift2((a, b) => [a, b])($option, $option)
    Option.liftPredicate($test)($value)
    Option.liftNullable($toValue)($value)
    Option.liftThrowable(JSON.parse)($json)
    Option.productMany($option, [$option])
    Option.product($option, $option)
    Context.getOption(@context, $tag)`),
  ...each("all firstSomeOf", "Option.NAME([$option, $option])"),
  ...each(
    "andThen filterMap flatMap tap orElse orElseEither",
    "Option.NAME(@option, () => $option)",
  ),
  ...each("map flatMapNullable orElseSome", "Option.NAME(@option, $toValue)"),
  ...each("zipLeft zipRight", "Option.NAME(@option, $option)"),
  ...each("zipWith", "Option.NAME(@option, $option, (a, b) => [a, b])"),
  ...each("mergeWith", "Option.NAME((a, b) => [a, b])($option, $option)"),
  ...each("Option.getLeft Option.getRight Either.getLeft Either.getRight", "NAME($either)"),
];

const either = [
  ...lines(`
    Either.right($value)
    Either.left($error)
    Either.fromNullable(@value, () => $error)
    Either.try({ try: () => JSON.parse($json), catch: () => $error })
    Either.void
    Either.Do.pipe(Either.bind("a", () => $either), Either.let("b", ({ a }) => [a]))
    Either.bindTo(@either, "a")
    Either.gen(function* () { return [yield* $either, yield* $either]; })
    Either.all({ a: $either, b: $either })
    Either.ap(Either.right($toValue), $either)
    Either.filterOrLeft(@either, $test, $toValue)
    Either.flip($either)
    Either.fromOption(@option, () => $error)
    Either.liftPredicate(@value, $test, $toValue)
    Either.mapBoth(@either, { onLeft: $toValue, onRight: $toValue })
    Either.transposeMapOption(@option, () => $either)
    Either.transposeOption(Option.some($either))
    Either.zipWith(@either, $either, (a, b) => [a, b])`),
  ...each("andThen flatMap orElse", "Either.NAME(@either, () => $either)"),
  ...each("map mapLeft", "Either.NAME(@either, $toValue)"),
];

/** What the other kinds do not nest. */
const result = [
  ...lines(`
    Micro.runFork($micro, { scheduler: new Micro.MicroSchedulerDefault() }).unsafePoll()
    Micro.runSyncExit(Micro.map(Micro.succeed($value), $toValue))
    Micro.runSync(Micro.either(Micro.fromOption($option)))
    Micro.causeSquash($cause)
    [Micro.TypeId, Micro.MicroCauseTypeId, Micro.MicroExitTypeId, Micro.MicroFiberTypeId]
    [Micro.MicroScopeTypeId, Option.TypeId, Either.TypeId]
    [Context.TagTypeId, Context.ReferenceTypeId]
    Context.getOrElse(@context, $tag, () => $value)
    Option.containsWith((a, b) => typeof a === typeof b)(Option.some($value), $value)
    Option.contains(Option.some($any), $any)
    ((make) => Option.contains(Option.some(make()), make()))(() => $any)
    ((make) => Option.contains(make())(Option.some(make())))(() => Option.some($any))
    ((make) => make().map((a) => make().map((b) => +Option.contains(Option.some(a), b)).join("")))(() => [1, { id: 1 }, new Date(1)].flatMap((v) => $lookalikes))
    Option.exists(@option, $test)
    Option.getEquivalence(Object.is)($option, $option)
    Option.getOrder(() => 1)($option, $option)
    Option.match(@option, { onNone: $toValue, onSome: $toValue })
    Option.partitionMap(@option, () => $either)
    Option.reduceCompact([$option, $option], [], (all, one) => [...all, one])
    Option.toRefinement(() => $option)($value)
    Either.getEquivalence({ left: Object.is, right: Object.is })($either, $either)
    Either.match(@either, { onLeft: $toValue, onRight: $toValue })
    [Fn.constFalse(), Fn.constNull(), Fn.constTrue(), Fn.constUndefined(), Fn.constVoid()]
    [Fn.SK(1, 2), Fn.apply(1)($toValue), Fn.constant(1)(), Fn.satisfies()(1)]
    [Fn.tupled(Math.max)([1, 2]), Fn.untupled(log)(1, 2), Fn.flip((a) => (b) => [a, b])(1)(2)]
    [Fn.compose($toValue, $toValue)(1), Fn.flow($toValue, $toValue, $toValue)(1)]
    [0, 1, 2, 5, 9, 12].map((count) => Fn.pipe($value, ...Array(count).fill($toValue)))
    [0, 1, 2, 5, 9, 12].map((count) => Micro.succeed(1).pipe(...Array(count).fill(Micro.asSome)))
    [2, 3, 4, 5, 6, (all) => all.length > 1].map((arity) => Fn.dual(arity, Array.of)).map((f) => [f.length, f(1)(2), f(1, 2, 3, 4, 5, 6, 7)])
    [Micro.map.length, Context.add.length, Micro.retry.length, Option.contains.length, Fn.pipe.length]
    Fn.dual(1, log)`),
  ...each("runPromise runPromiseExit", "Micro.NAME($micro)"),
  ...each("causeIsFail causeIsInterrupt", "Micro.NAME($cause)"),
  ...each("exitIsDie exitIsInterrupt exitIsSuccess", "Micro.NAME($exit)"),
  ...each("Micro.isMicro Micro.isMicroCause Micro.isMicroExit Option.isOption", "NAME($any)"),
  ...each("Either.isEither Context.isContext Context.isReference Context.isTag", "NAME($any)"),
  ...each("absurd hole identity isFunction unsafeCoerce", "Fn.NAME($value)"),
  ...each("get unsafeGet", "Context.NAME(@context, $tag)"),
  ...each("getOrNull getOrThrow getOrUndefined isNone isSome toArray", "Option.NAME($option)"),
  ...each("getOrNull getOrThrow getOrUndefined isLeft isRight merge", "Either.NAME($either)"),
  ...each("getOrElse getOrThrowWith", "Option.NAME(@option, $toValue)"),
  ...each("getOrElse getOrThrowWith", "Either.NAME(@either, $toValue)"),
];

export const GRAMMAR = {
  micro,
  option,
  either,
  result,
  any: ["$error", "$exit", "$option", "$either", "$context", "$cause", "$tag", "$value", "$micro"],
  /** Values that each hold `v`, and differ in one way or another. */
  lookalikes: [
    `[v, Option.some(v), Option.none(), Either.left(v), Either.right(v), Micro.succeed(v), Micro.fail(v),
      Micro.exitInterrupt, Micro.sync(v), Context.GenericTag("a"), Context.empty(),
      Context.make(Context.GenericTag("a"), v), Context.make(Context.GenericTag("b"), v),
      new Micro.Error({ v }), new Micro.Error({ v, w: 1 }), new Micro.Error({ w: 1, v }),
      new Micro.Error(), new (Micro.TaggedError("A"))({ v }), new (Micro.TaggedError("B"))({ v }),
      { [Symbol.for("effect/Equal")]: (that) => that.v === v, [Symbol.for("effect/Hash")]: () => 1, v }]`,
  ],
  number: ["0", "1", "2", "5"],
  json: [`"[1]"`, `"{"`],
  value: [
    "$number",
    '"text"',
    "null",
    "undefined",
    "NaN",
    "new Date($number)",
    "{ a: $option }",
    "$option",
  ],
  items: ["[]", "[1, 2, 3]", "new Set([1, 2])", '"ab"'],
  test: ["Boolean", "(x) => x !== 1"],
  toValue: ["(x) => [x]", "(x) => log(x)", "() => $value"],
  toMicro: [
    "(x) => Micro.sync(() => log(x))",
    "(x) => Micro.fail(x)",
    "Micro.succeed",
    "() => Micro.void",
    "() => $micro",
  ],
  concurrency: ["undefined", "{ concurrency: 2 }", '{ concurrency: "inherit", discard: true }'],
  error: lines(`
    "failed"
    ({ _tag: "A", id: $number })
    new (Micro.TaggedError("A"))({ id: $number })
    new Error("failed")
    new Micro.Error({ message: "failed", at: $value })
    new Micro.NoSuchElementException()
    new Micro.TimeoutException()`),
  cause: lines(`
    Micro.causeFail($error)
    Micro.causeDie($value)
    Micro.causeInterrupt()
    Micro.causeFail($value)
    Micro.causeWithTrace(@cause, "traced")`),
  exit: lines(`
    Micro.exitSucceed($value)
    Micro.exitFail($error)
    Micro.exitVoid
    Micro.exitInterrupt
    Micro.exitDie($value)
    Micro.exitFailCause($cause)
    Micro.exitVoidAll([$exit, $exit])`),
  tag: lines(`
    Context.GenericTag("a")
    Context.GenericTag("b")
    (class extends Context.Tag("a")() {})
    (class extends Context.Reference()("c", { defaultValue: () => 1 }) {})`),
  context: lines(`
    Context.empty()
    Context.make($tag, $value)
    $tag.context($value)
    Context.unsafeMake(new Map([["a", $number]]))
    Context.add(@context, $tag, $value)
    Context.merge(@context, $context)
    Context.mergeAll($context, $context)
    Context.omit($tag)($context)
    Context.pick($tag)($context)`),
  schedule: [
    ...each("scheduleRecurs scheduleSpaced scheduleExponential", "Micro.NAME($number)"),
    "Micro.scheduleExponential(1, 3)",
    "Micro.scheduleAddDelay(@schedule, () => $number)",
    ...each("scheduleWithMaxDelay scheduleWithMaxElapsed", "Micro.NAME(@schedule, $number)"),
    ...each("scheduleUnion scheduleIntersect", "Micro.NAME(@schedule, $schedule)"),
  ],
};
