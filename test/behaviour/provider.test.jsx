import * as Context from "effect/Context";
import { describe, expect, test, vi } from "vitest";
import {
  EffectRuntimeProvider,
  idle,
  pending,
  success,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useEffectState,
  useEffectStream,
  useOptimisticEffect,
  useRunEffect,
} from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { HOOKS, mountRunning, WRITES } from "../support/every-hook.js";
import { Boundary, flush, gate, mount, mountHook, resource } from "../support/harness.jsx";
import { gates, inOrder, NO_ERRORS, note, routes, throwing } from "../support/observe.js";

const User = makeTag("User");
const Theme = makeTag("Theme");
const user = service(User);

const noteUser = (log) => Fx.flatMap(user, (name) => note(log, `use ${name}`));

/** Scoped services for a user, which log their life. */
const session = (log, name, { opening = Fx.void, closing } = {}) =>
  inOrder(resource(log, name, closing), opening, Fx.succeed(Context.make(User, name)));

const Show = ({ program }) => {
  const [state] = useEffectResult(program, []);
  return `[${state.value ?? state._tag}]`;
};

describe.each(HOOKS)("$name", (kind) => {
  test("renders at once, and its run waits for the services", async () => {
    const log = [];
    const opening = gate();
    const services = session(log, "ada", { opening: opening.program });
    const hook = await mountRunning(kind, () => noteUser(log), { provider: { services } });
    expect(hook.commits).not.toEqual([]);
    expect(log).toEqual(["open ada"]);
    await opening.succeed();
    expect(log).toEqual(["open ada", "use ada"]);
  });

  test("has the services until its own finalizers have ended", async () => {
    const log = [];
    const closing = gate();
    const build = () => Fx.addFinalizer(() => inOrder(closing.program, note(log, "run closed")));
    const hook = await mountRunning(kind, build, { provider: { services: session(log, "ada") } });
    await hook.unmount();
    expect(log).toEqual(["open ada"]);
    await closing.succeed();
    expect(log).toEqual(["open ada", "run closed", "close ada"]);
  });

  test("keeps its functions when the services change", async () => {
    const provider = { services: Context.make(User, "ada") };
    const hook = await mountRunning(kind, () => user, { provider });
    const { functions } = hook.current;
    await hook.setProvider({ services: Context.make(User, "bob") });
    // Only `setAsEffect` is new, as a write of the last user's may still hold the old one.
    const areSame = hook.current.functions.map((each, index) => each === functions[index]);
    expect(areSame).toEqual(
      kind.name === "useEffectState" ? [true, false] : functions.map(() => true),
    );
  });
});

describe.each(WRITES)("the write $name", (kind) => {
  const mountSaving = async () => {
    const log = [];
    const save = gate();
    const hook = await mountRunning(kind, () => inOrder(save.program, noteUser(log)), {
      provider: { services: session(log, "ada") },
    });
    return [hook, save, log];
  };

  test("holds the services past the provider's unmount, queue included", async () => {
    const [hook, save, log] = await mountSaving();
    hook.current.start();
    await hook.unmount();
    await save.succeed();
    expect(log).toEqual(["open ada", "use ada", "use ada", "close ada"]);
  });

  test("finishes with the services that it was called with", async () => {
    const [hook, save, log] = await mountSaving();
    const { start } = hook.current;
    await hook.setProvider({ services: Context.make(User, "bob") });
    expect(hook.current.pending).toBeFalsy();
    await save.succeed();
    start();
    await flush();
    expect(log).toEqual(["open ada", "use ada", "close ada", "use bob"]);
  });
});

describe("services", () => {
  const useUser = () => useEffectCallback(() => user);

  test("are built once, are live for a later action, and are released once", async () => {
    const log = [];
    const hook = await mountHook(useUser, { provider: { services: session(log, "ada") } });
    expect(await hook.current[1]()).toEqual(success("ada"));
    await hook.remove();
    expect(log).toEqual(["open ada"]);
    await hook.unmount();
    expect(log).toEqual(["open ada", "close ada"]);
  });

  test("are live for a write that is called after they were released", async () => {
    const log = [];
    const hook = await mountHook(() => useEffectCallback(() => noteUser(log)), {
      provider: { services: session(log, "ada") },
    });
    await hook.unmount();
    await hook.current[1]();
    await flush();
    expect(log).toEqual(["open ada", "close ada", "open ada", "use ada", "close ada"]);
  });

  test("that are still building are interrupted at unmount", async () => {
    const log = [];
    const opening = gate();
    const services = session(log, "ada", { opening: opening.program });
    const hook = await mountHook(() => useRunEffect(noteUser(log), []), { provider: { services } });
    await hook.unmount();
    expect(opening.aborts).toBe(1);
    expect(log).toEqual(["open ada", "close ada"]);
    expect(routes(hook)).toEqual(NO_ERRORS);
  });

  test("go on building after unmount for a write that waits, but not a cancelled one", async () => {
    const log = [];
    const opening = gate();
    const useSave = () => useEffectCallback(() => noteUser(log));
    const hook = await mountHook(() => [useSave(), useSave()], {
      provider: { services: session(log, "ada", { opening: opening.program }) },
    });
    const [kept, cancelled] = hook.current.map(([, run]) => run());
    hook.current[1][2]();
    expect(await cancelled).toEqual(idle());
    await hook.unmount();
    await opening.succeed();
    expect(await kept).toEqual(success(undefined));
    expect(log).toEqual(["open ada", "use ada", "close ada"]);
  });

  test("have their failing finalizers reported", async () => {
    const bug = new Error("a bug");
    const services = session([], "ada", { closing: Fx.die(bug) });
    const hook = await mountHook(useUser, { provider: { services } });
    await hook.unmount();
    expect(routes(hook)).toEqual({ caught: [], reported: [bug] });
  });

  test("that fail after unmount are reported, and the waiting write settles", async () => {
    const opening = gate();
    const hook = await mountHook(useUser, { provider: { services: opening.program } });
    const result = hook.current[1]();
    await hook.unmount();
    await opening.fail("no");
    expect(await result).toEqual(idle());
    expect(hook.reported).toEqual(["no"]);
  });

  test.each(["fail", "die"])("that %s go to the boundary above, and build again", async (end) => {
    const log = [];
    const errors = { caught: [], reported: [] };
    const error = new Error("no connection");
    const attempts = gates();
    let count = 0;
    const services = session(log, "ada", { opening: Fx.suspend(() => attempts[count++].program) });
    const app = (key) => (
      <Boundary key={key} onCatch={(caught) => errors.caught.push(caught)}>
        <EffectRuntimeProvider services={services} onError={(lost) => errors.reported.push(lost)}>
          <Boundary fallback="the inner boundary">
            <Show program={user} />
          </Boundary>
        </EffectRuntimeProvider>
      </Boundary>
    );
    const { container, rerender } = mount(app(1));
    await attempts[0][end](error);
    expect(container.textContent).toBe("crashed");
    expect(log).toEqual(["open ada", "close ada"]);
    rerender(app(2));
    await attempts[1].succeed();
    expect(container.textContent).toBe("[ada]");
    expect(errors).toEqual({ caught: [error], reported: [] });
  });
});

describe("new services", () => {
  test("restart reads, and no commit shows anything of the last user", async () => {
    const opening = gate();
    const useEverything = () => ({
      result: useEffectResult(user, []),
      stream: useEffectStream((emit) => Fx.map(user, emit), []),
      state: useEffectState("nobody"),
      callback: useEffectCallback(() => user),
      action: useActionStateEffect(() => user),
      reducer: useEffectReducer(() => user, "nobody"),
      optimistic: useOptimisticEffect("nobody"),
    });
    const hook = await mountHook(useEverything, { provider: { services: session([], "ada") } });
    const { state, callback, action, reducer, optimistic } = hook.current;
    state[1](user);
    for (const [, call] of [callback, action, reducer]) call();
    optimistic[1]("somebody", user);
    await flush();
    const showing = (name) =>
      Object.keys(hook.current).filter((key) => JSON.stringify(hook.current[key]).includes(name));
    expect(showing("ada")).toEqual(Object.keys(hook.current));

    hook.commits.length = 0;
    await hook.setProvider({ services: session([], "bob", { opening: opening.program }) });
    expect(hook.current.result[0]).toStrictEqual(pending());
    await opening.succeed();
    expect(showing("bob")).toEqual(["result", "stream", "state"]);
    expect(JSON.stringify(hook.commits)).not.toContain("ada");
  });

  test("do not show the result of a write that began with the old ones", async () => {
    const save = gate();
    const hook = await mountHook(() => useEffectCallback(() => save.program), {
      provider: { services: Context.make(User, "ada") },
    });
    hook.current[1]();
    await hook.setProvider({ services: Context.make(User, "bob") });
    await save.fail("ada's");
    expect(hook.current[0]).toEqual(idle());
    expect(hook.reported).toEqual(["ada's"]);
  });

  test("release the old ones after the old reads", async () => {
    const log = [];
    const feed = Fx.flatMap(user, (name) => resource(log, `feed of ${name}`));
    const hook = await mountHook(() => useRunEffect(feed, []), {
      provider: { services: session(log, "ada") },
    });
    await hook.setProvider({ services: Context.make(User, "bob") });
    expect(log.filter((entry) => entry !== "open feed of bob")).toEqual([
      "open ada",
      "open feed of ada",
      "close feed of ada",
      "close ada",
    ]);
    expect(log.indexOf("open feed of bob")).toBeGreaterThan(log.indexOf("close feed of ada"));
  });

  test("are not what a new onError means", async () => {
    const log = [];
    const work = gate();
    const onError = vi.fn();
    const services = session(log, "ada");
    const hook = await mountHook(() => useRunEffect(work.program, []), { provider: { services } });
    await hook.setProvider({ services, onError });
    await work.fail("no");
    expect([work.starts, log]).toEqual([1, ["open ada"]]);
    expect([hook.reported, onError.mock.calls]).toEqual([[], [["no"]]]);
  });
});

describe("a nested provider", () => {
  const both = Fx.zipWith(user, service(Theme), (name, theme) => `${name} ${theme}`);
  const outer = { services: Context.add(Context.make(User, "ada"), Theme, "light") };
  const nested = (outerProps, innerProps, child, sibling) => (
    <EffectRuntimeProvider {...outerProps}>
      <EffectRuntimeProvider {...innerProps}>{child}</EffectRuntimeProvider>
      {sibling}
    </EffectRuntimeProvider>
  );

  test.each([
    ["inherits services", {}, "[ada light]"],
    ["overrides those it is given", { services: Context.make(Theme, "dark") }, "[ada dark]"],
    [
      "builds with its parent's",
      { services: Fx.map(user, (name) => Context.make(Theme, `${name}'s`)) },
      "[ada ada's]",
    ],
  ])("%s, for its own children alone", async (_, inner, text) => {
    const child = <Show program={both} />;
    const { container } = mount(nested(outer, inner, child, child));
    await flush();
    expect(container.textContent).toBe(`${text}[ada light]`);
  });

  test("builds after its parent, again for a new one, and is released before it", async () => {
    const log = [];
    const themed = (name) =>
      inOrder(resource(log, `${name}'s`), Fx.succeed(Context.make(Theme, name)));
    const inner = { services: Fx.flatMap(user, themed) };
    const app = (name) => nested({ services: session(log, name) }, inner, <Show program={both} />);
    const { container, rerender, unmount } = mount(app("ada"));
    await flush();
    rerender(app("bob"));
    await flush();
    expect(container.textContent).toBe("[bob bob]");
    unmount();
    await flush();
    for (const name of ["ada", "bob"]) {
      const life = [`open ${name}`, `open ${name}'s`, `close ${name}'s`, `close ${name}`];
      expect(log.filter((entry) => entry.includes(name))).toEqual(life);
    }
  });

  const Failing = () => useRunEffect(Fx.fail("no"), []) ?? null;
  test.each([
    ["inherits onError", { services: Context.empty() }, ["no"]],
    ["overrides onError", { onError: () => {} }, []],
    ["passes up what its onError throws", { onError: throwing("oops") }, ["no", "oops"]],
  ])("%s", async (_, inner, expected) => {
    const reported = [];
    mount(nested({ onError: (error) => reported.push(error) }, inner, <Failing />));
    await flush();
    expect(reported).toEqual(expected);
  });
});
