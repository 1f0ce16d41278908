// Programs on Effect 4, written as in grammar.js. The plugin edits every module in the same few ways,
// so these reach each kind of `dual`, the fiber's loop, stack frames and the values that are printed.
import { each, lines } from "./grammar.js";

const effect = [
  ...lines(`
    Effect.succeed($value)
    Effect.fail($error)
    Effect.sync(() => log($number))
    Effect.as(Effect.sleep($number), $value)
    Effect.Do.pipe(Effect.bind("a", () => $effect), Effect.let("b", ({ a }) => [a]))
    Effect.gen(function* () { log(yield* $effect); return yield* $effect; })
    Effect.gen(function* () { yield* new (Data.TaggedError("A"))({ id: $number }); })
    Effect.fn("traced")(function* (x) { log(x); return yield* $effect; })($value)
    Effect.fnUntraced(function* () { return yield* $effect; }, Effect.asSome)()
    Effect.map($effect, () => JSON.parse($json))
    Effect.acquireUseRelease($effect, $toEffect, $toEffect)
    Effect.scoped(Effect.acquireRelease($effect, $toEffect))
    Effect.scoped(Effect.andThen(Effect.addFinalizer($toEffect), $effect))
    Effect.scoped(Effect.flatMap(Effect.forkScoped($effect), Fiber.join))
    Effect.flatMap(Scope.make(), (s) => Effect.andThen(Scope.addFinalizer(s, Effect.ignoreCause($effect)), Scope.close(s, $exit)))
    Effect.all([$effect, $effect], $concurrency)
    Effect.all({ a: $effect, b: $effect }, { mode: "result" })
    Effect.callback((resume) => void setTimeout(() => resume($effect), $number))
    Effect.catchCauseIf(@effect, Cause.hasDies, $toEffect)
    Effect.catchIf(@effect, $test, $toEffect)
    Effect.catchTag(@effect, "A", $toEffect)
    Effect.catchTag(@effect, ["A", "B"], $toEffect, $toEffect)
    Effect.catchTags(@effect, { A: $toEffect })
    Effect.failCause($cause)
    Effect.flatMap(Effect.forkChild($effect), Fiber.await)
    Effect.flatMap(Effect.forkChild(@effect, { startImmediately: true }), Fiber.join)
    Effect.flatMap(Effect.forkDetach($effect), Fiber.interrupt)
    Effect.filter(@items, $test)
    Effect.filterOrFail(@effect, $test, () => $error)
    Effect.forEach(@items, $toEffect, $concurrency)
    Effect.timeout(Effect.forever(Effect.delay(Effect.sync(() => log(1)), 4)), 10)
    Effect.timeoutOption(Effect.never, $number)
    Effect.fromResult($either)
    Effect.fromOption($option)
    Effect.promise(async () => $value)
    Effect.try({ try: () => JSON.parse($json), catch: () => $error })
    Effect.tryPromise({ try: async (signal) => JSON.parse(log($json, signal.aborted)), catch: () => $error })
    Effect.provide(@effect, $context)
    Effect.provide(@effect, $layer)
    Effect.provide(Effect.service($tag), [$layer, $layer])
    Effect.provideService(@effect, $tag, $value)
    Effect.flatMap(Effect.cached($effect), (once) => Effect.zip(once, once))
    Effect.withSpan(@effect, "traced")
    Effect.catchCause(Effect.withSpan($effect, "traced"), (cause) => Effect.succeed(Cause.pretty(cause)))
    Effect.annotateLogs(Effect.log($value), "key", $number)
    Effect.suspend(() => $effect)
    Effect.uninterruptibleMask((restore) => restore($effect))
    Effect.zipWith(@effect, $effect, (a, b) => [a, b], { concurrent: $number > 1 })
    Effect.flatMap(Ref.make($number), (ref) => Ref.updateAndGet(ref, $toValue))
    Effect.flatMap(Deferred.make(), (d) => Effect.andThen(Effect.forkChild(Deferred.complete(d, $effect)), Deferred.await(d)))
    Effect.flatMap(Queue.unbounded(), (q) => Effect.andThen(Effect.forkChild(Queue.offer(q, $value)), Queue.take(q)))
    Stream.runCollect($stream)
    Stream.runForEach(@stream, $toEffect)
    $exit`),
  ...each("void interrupt succeedNone yieldNow", "Effect.NAME"),
  ...each("service serviceOption", "Effect.NAME($tag)"),
  ...each("die succeedSome", "Effect.NAME($value)"),
  ...each("asVoid result exit flip ignore option orDie sandbox timed", "Effect.NAME($effect)"),
  ...each("andThen flatMap tap catch catchCause catchDefect", "Effect.NAME(@effect, $toEffect)"),
  ...each("onError onExit onInterrupt tapError tapCause", "Effect.NAME(@effect, $toEffect)"),
  ...each("map mapEager mapError", "Effect.NAME(@effect, $toValue)"),
  ...each("ensuring race raceFirst zip", "Effect.NAME(@effect, $effect)"),
  ...each("delay timeout", "Effect.NAME(@effect, $number)"),
  ...each("repeat retry", "Effect.NAME(@effect, { times: 2, schedule: $schedule })"),
  ...each("match matchCause", "Effect.NAME(@effect, { onFailure: $toValue, onSuccess: $toValue })"),
  "Effect.matchEffect(@effect, { onFailure: $toEffect, onSuccess: $toEffect })",
];

/** What the other kinds do not nest. */
const result = [
  ...lines(`
    Effect.runPromise($effect)
    Effect.runSyncExit(Effect.map(Effect.succeed($value), $toValue))
    Effect.runFork($effect).pollUnsafe()
    Cause.squash($cause)
    Cause.prettyErrors($cause).map(String)
    Context.getOrElse(@context, $tag, () => $value)
    ((make) => [Equal.equals(make(), make()), Equal.equals(make(), $data)])(() => $data)
    HashMap.get(HashMap.make([Option.some($number), $value]), Option.some($number))
    [Redacted.make("secret"), Duration.millis($number), Fn.constUndefined(), Fn.constVoid()]
    Schema.decodeUnknownExit(Schema.Struct({ a: Schema.Number }))({ a: $value })
    [0, 1, 2, 5, 9, 12].map((count) => Fn.pipe($value, ...Array(count).fill($toValue)))
    [2, 3, 4, 5, 6, (all) => all.length > 1].map((arity) => Fn.dual(arity, Array.of)).map((f) => [f.length, f(1)(2), f(1, 2, 3, 4, 5, 6, 7)])
    Fn.dual(1, log)
    [Effect.withSpan($effect, "traced"), Error.stackTraceLimit][1]`),
  ...each("Effect.isEffect Exit.isExit Option.isOption Context.isContext", "NAME($any)"),
];

export const GRAMMAR_4 = {
  effect,
  result,
  any: ["$data", "$context", "$tag", "$effect", "$layer", "$stream"],
  data: ["$option", "$either", "$exit", "$cause", "$value"],
  number: ["0", "1", "2", "5"],
  json: [`"[1]"`, `"{"`],
  value: ["$number", '"text"', "null", "undefined", "new Date($number)", "{ a: $option }"],
  items: ["[]", "[1, 2, 3]", "new Set([1, 2])"],
  test: ["Boolean", "(x) => x !== 1"],
  toValue: ["(x) => [x]", "(x) => log(x)", "() => $value"],
  toEffect: [
    "(x) => Effect.sync(() => log(x))",
    "(x) => Effect.fail(x)",
    "(x) => Effect.succeed(x)",
    "() => Effect.void",
    "() => $effect",
  ],
  concurrency: ["{}", "{ concurrency: 2 }", '{ concurrency: "unbounded", discard: true }'],
  option: lines(`
    Option.some($value)
    Option.none()
    Option.fromNullishOr($value)
    Option.void
    Option.gen(function* () { return [yield* $option, yield* $option]; })
    Option.map(@option, $toValue)
    Option.zipWith(@option, $option, (a, b) => [a, b])`),
  either: lines(`
    Result.succeed($value)
    Result.fail($error)
    Result.fromOption(@option, () => $error)
    Result.try({ try: () => JSON.parse($json), catch: () => $error })
    Result.flatMap(@either, () => $either)`),
  error: lines(`
    "failed"
    ({ _tag: "A", id: $number })
    new (Data.TaggedError("A"))({ id: $number })
    new Error("failed")
    new Cause.NoSuchElementError()`),
  cause: lines(`
    Cause.fail($error)
    Cause.die($value)
    Cause.interrupt($number)
    Cause.fail($value)
    Cause.combine(@cause, $cause)`),
  exit: lines(`
    Exit.succeed($value)
    Exit.fail($error)
    Exit.void
    Exit.failCause($cause)
    Exit.map(@exit, $toValue)`),
  tag: lines(`
    Context.Service("a")
    Context.Service("b")
    (class extends Context.Service()("a") {})
    Context.Reference("c", { defaultValue: () => 1 })`),
  context: lines(`
    Context.empty()
    Context.make($tag, $value)
    Context.make($tag, $number)
    Context.makeUnsafe(new Map([["a", $number]]))
    Context.add(@context, $tag, $value)
    Context.merge(@context, $context)`),
  layer: lines(`
    Layer.empty
    Layer.succeed($tag, $number)
    Layer.effect($tag, $effect)
    Layer.succeedContext($context)
    Layer.merge(@layer, $layer)
    Layer.provideMerge(@layer, $layer)`),
  stream: lines(`
    Stream.make(1, 2, 3)
    Stream.fromIterable($items)
    Stream.fail($error)
    Stream.fromEffect($effect)
    Stream.map(@stream, $toValue)
    Stream.mapEffect(@stream, $toEffect, $concurrency)
    Stream.concat(@stream, $stream)
    Stream.merge(@stream, $stream)`),
  schedule: each("recurs spaced exponential", "Schedule.NAME($number)"),
};
