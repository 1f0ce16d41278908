// Each long text is dropped from production builds.

const describe = (value: unknown): string =>
  value instanceof Promise ? "a promise" : typeof value;

export const explainNotAMicro = (program: unknown): string =>
  (program as { pipe?: unknown } | undefined)?.pipe
    ? 'effect-micro-hooks: this hook runs Micro programs and was given a full Effect. Import the hook from "effect-micro-hooks/effect" ("effect-micro-hooks/compat/effect" on Preact), or render it beneath the EffectRuntimeProvider from there.'
    : `effect-micro-hooks: expected a program and got ${describe(program)}. Return a Micro, such as Micro.succeed(value) or Micro.promise(() => work()).`;

export const notAnEffect = (program: unknown): Error =>
  new Error(
    process.env.NODE_ENV === "production"
      ? "Not an Effect."
      : `effect-micro-hooks: expected a program and got ${describe(program)}. Return an Effect, such as Effect.succeed(value) or Effect.promise(() => work()).`,
  );

export const noEffectProvider = (): Error =>
  new Error(
    process.env.NODE_ENV === "production"
      ? 'Add the EffectRuntimeProvider from "/effect".'
      : 'effect-micro-hooks: a hook from "/effect" is beneath a Micro provider that has services. Render it inside the EffectRuntimeProvider from "effect-micro-hooks/effect" ("effect-micro-hooks/compat/effect" on Preact), which inherits them.',
  );

export const notAContext = (): Error =>
  new Error(
    process.env.NODE_ENV === "production"
      ? "services must give a Context."
      : "effect-micro-hooks: the provider's `services` must be a Context, or a program that gives one. Wrap the service in Context.make(Tag, service).",
  );
