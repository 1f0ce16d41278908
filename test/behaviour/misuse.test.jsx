import { describe, expect, test, vi } from "vitest";
import { EffectRuntimeProvider, useEffectCallback } from "#hooks";
import { Fx } from "#programs";
import { HOOKS, mountRunning, READS_WITH_DEPS } from "../support/every-hook.js";
import { Boundary, flush, mount, mountHook, setup } from "../support/harness.jsx";

const module = setup.programs === "micro" ? "Micro" : "Effect";
const hookNamed = (name) => HOOKS.find((kind) => kind.name === name);

const messageOf = async (kind, notAProgram) => {
  const hook = await mountRunning(kind, () => notAProgram);
  await hook.done;
  expect([hook.caught, hook.reported]).toEqual([[expect.any(Error)], []]);
  return hook.caught[0].message;
};

describe("what is not a program", () => {
  test.each(HOOKS.filter((kind) => !kind.takesNoBuilder))(
    "gets an error from $name that names the fix",
    async (kind) => {
      expect(await messageOf(kind, 42)).toMatch(new RegExp(`number.*${module}\\.succeed`));
    },
  );

  test("is told how to wrap a promise", async () => {
    const message = await messageOf(hookNamed("useEffectResult"), Promise.resolve(1));
    expect(message).toMatch(new RegExp(`a promise.*${module}\\.promise`));
  });

  test.each(["useEffectCallback", "useActionStateEffect", "useEffectReducer"])(
    "includes nothing at all, for %s",
    async (name) => {
      expect(await messageOf(hookNamed(name), undefined)).toContain("undefined");
    },
  );

  test("gets a short error in production", async () => {
    vi.stubEnv("NODE_ENV", "production");
    const message = await messageOf(hookNamed("useRunEffect"), 42);
    expect(message).toContain(module);
    expect(message.length).toBeLessThan(70);
  });
});

test.each(READS_WITH_DEPS)("$name without deps says to pass them", async ({ useHook }) => {
  const { caught } = await mountHook(useHook, { props: { build: () => Fx.void, deps: null } });
  expect(caught[0].message).toMatch(/deps.*\[\]/);
});

test("an unknown concurrency is named beside the known ones", async () => {
  const hook = await mountHook(() => useEffectCallback(() => Fx.void, { concurrency: "last" }));
  expect(hook.current[1]).toThrow(/"last".*"latest"/);
});

test.each([
  ["development", "a plain object", /Context\.make/, { user: "ada" }],
  ["development", "a program of one", /Context\.make/, Fx.succeed({ user: "ada" })],
  ["production", "a plain object", /^.{0,40}Context.{0,20}$/, { user: "ada" }],
])(
  "in %s, services that are %s get an error that names Context",
  async (mode, _, fix, services) => {
    vi.stubEnv("NODE_ENV", mode);
    const onCatch = vi.fn();
    mount(
      <Boundary onCatch={onCatch}>
        <EffectRuntimeProvider services={services} />
      </Boundary>,
    );
    await flush();
    expect(onCatch.mock.calls.map(([error]) => error.message)).toEqual([
      expect.stringMatching(fix),
    ]);
  },
);
