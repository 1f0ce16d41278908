// The Micro entry and the /effect entry in one tree.
import { readFileSync } from "node:fs";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Logger from "effect/Logger";
import * as Micro from "effect/Micro";
import { describe, expect, test, vi } from "vitest";
import * as full from "#effect-entry";
import * as micro from "#micro-entry";
import { Boundary, flush, gate, mount, mountHook, resource } from "../support/harness.jsx";

const { failure, idle, success } = micro;
const Name = Context.GenericTag("Name");
const services = Context.make(Name, "a");
const provider = { layer: Layer.succeed(Name, "a") };

const microResource = (log, name) =>
  Micro.acquireRelease(
    Micro.sync(() => log.push(`open ${name}`)),
    (_, exit) => Micro.sync(() => log.push(`close ${name}`, exit._tag)),
  );

describe.each([
  ["a Micro", Micro, Micro.service(Name)],
  ["a full Effect", Effect, Name],
])("beneath the /effect provider, the Micro entry runs %s", (_, Kind, name) => {
  test("in every hook, with the layer's services", async () => {
    const seen = [];
    const hook = await mountHook(
      () => ({
        ran: micro.useRunEffect(() => Kind.map(name, (value) => seen.push(value)), []),
        result: micro.useEffectResult(name, [])[0],
        stream: micro.useEffectStream((emit) => Kind.map(name, emit), []),
        callback: micro.useEffectCallback(() => name),
        transition: micro.useTransitionEffect(),
        action: micro.useActionStateEffect(() => name),
        optimistic: micro.useOptimisticEffect(""),
        state: micro.useEffectState(""),
        reducer: micro.useEffectReducer(() => name, ""),
        runtime: micro.useEffectRuntime(),
      }),
      { provider },
    );
    const before = hook.current;
    before.action[1]();
    before.optimistic[1]("guess", name);
    before.state[1](name);
    before.reducer[1]();
    const calls = [before.callback[1](), before.transition[1](name), before.runtime.run(name)];
    await flush();

    const { result, stream, action, optimistic, state, reducer } = hook.current;
    const states = [...(await Promise.all(calls)), result, stream, action[0]];
    expect(states).toEqual(Array(6).fill(success("a")));
    expect([...seen, optimistic[0], state[0], reducer[0]]).toEqual(Array(4).fill("a"));
  });

  test("in an effect atom", async () => {
    const nameAtom = micro.effectAtom(() => name);
    const hook = await mountHook(() => micro.useAtomValue(nameAtom), { provider });
    expect(hook.current).toEqual(success("a"));
  });

  test("in a scope, which closes after the interruption and before the layer", async () => {
    const log = [];
    const note = (text) => Kind.sync(() => log.push(text));
    const program = Kind.gen(function* () {
      yield* Kind.acquireRelease(note("open"), () => note("close"));
      yield* Kind.promise(
        (signal) => new Promise(() => signal.addEventListener("abort", () => log.push("abort"))),
      );
    });
    const layer = Layer.scopedDiscard(resource(log, "layer"));
    const hook = await mountHook(() => micro.useRunEffect(program, []), { provider: { layer } });
    await hook.unmount();
    expect(log).toEqual(["open layer", "open", "abort", "close", "close layer"]);
    expect(hook.reported).toEqual([]);
  });

  test("with a failure as state, and a defect at the boundary", async () => {
    const error = new Error("no");
    const load = (program) => mountHook(() => micro.useEffectResult(program, [])[0], { provider });
    expect((await load(Kind.fail(error))).current).toEqual(failure(error));
    expect((await load(Kind.die(error))).caught[0]).toBe(error);
  });
});

test("a full Effect that yields Micros has both kinds of scope", async () => {
  const log = [];
  const waiting = gate();
  const program = Effect.gen(function* () {
    yield* microResource(log, yield* Micro.service(Name));
    yield* resource(log, "effect");
    yield* waiting.program;
  });
  const hook = await mountHook(() => micro.useEffectCallback(() => program), { provider });
  const result = hook.current[1]();
  await flush();
  hook.current[2]();
  expect(await result).toEqual(idle());
  await flush();
  expect(log).toEqual(["open a", "open effect", "close effect", "close a", "Failure"]);
  expect(waiting.aborts).toBe(1);
});

test("one hook moves between the kinds, closing each scope before it opens the next", async () => {
  const log = [];
  const hook = await mountHook((program) => micro.useRunEffect(program, [program]), {
    props: resource(log, "effect"),
    provider,
  });
  await hook.setProps(microResource(log, "micro"));
  await hook.unmount();
  expect(log).toEqual(["open effect", "close effect", "open micro", "close micro", "Success"]);
});

test("a full Effect in a Micro hook gets the layer's logger", async () => {
  const lines = [];
  const logger = Logger.make(({ message }) => lines.push(...message));
  await mountHook(() => micro.useRunEffect(Effect.log("hello"), []), {
    provider: { layer: Logger.replace(Logger.defaultLogger, logger) },
  });
  expect(lines).toEqual(["hello"]);
});

/** Mounts one entry's `useEffectResult` inside `providers`, the outermost first. */
const readBeneath = async (providers, entry, program) => {
  const caught = [];
  const Reader = () => entry.useEffectResult(program, [])[0].value ?? "";
  const tree = providers.reduceRight(
    (children, [{ EffectRuntimeProvider }, props]) => (
      <EffectRuntimeProvider {...props}>{children}</EffectRuntimeProvider>
    ),
    <Reader />,
  );
  const { container } = mount(<Boundary onCatch={(error) => caught.push(error)}>{tree}</Boundary>);
  await flush();
  return caught[0]?.message ?? container.textContent;
};

test.each([
  ["the /effect provider inside a Micro one", [[micro, { services }], [full]]],
  ["a Micro provider inside the /effect one", [[full], [micro, { services }]]],
])("%s gives both entries' hooks both kinds of program", async (_, providers) => {
  for (const entry of [micro, full]) {
    for (const program of [Micro.service(Name), Name]) {
      expect(await readBeneath(providers, entry, program)).toBe("a");
    }
  }
});

// It quotes each of the messages below.
const manual = readFileSync("docs/full-effect.md", "utf8");

describe.each(["development", "production"])("errors in %s", (mode) => {
  const errorFor = async (...args) => {
    vi.stubEnv("NODE_ENV", mode);
    const message = await readBeneath(...args);
    expect(manual).toContain(message);
    return message;
  };

  test("a full Effect with no adapter names the import", async () => {
    const program = Effect.sync(() => "ran");
    const cause = mode === "production" ? /Not a Micro.*\/effect"/ : /full Effect.*\/effect"/;
    expect(await errorFor([], micro, program)).toMatch(cause);
    expect(await errorFor([[micro, { services }]], micro, program)).toMatch(/\/effect"/);
  });

  test("an /effect hook beneath a Micro provider's services names the provider", async () => {
    const message = await errorFor([[micro, { services }]], full, Name);
    expect(message).toMatch(/EffectRuntimeProvider from "[\w-]*\/effect"/);
  });
});

test("a Micro that needs its scope finds none in an /effect hook", async () => {
  const message = await readBeneath([], full, microResource([], "a"));
  for (const text of [message, manual]) {
    expect(text).toContain("Service not found: effect/Micro/MicroScope");
  }
});
