import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as ManagedRuntime from "effect/ManagedRuntime";
import { describe, expect, test } from "vitest";
import {
  EffectRuntimeProvider,
  pending,
  success,
  useEffectCallback,
  useEffectResult,
  useEffectRuntime,
} from "#hooks";
import { makeTag } from "#programs";
import { renderToString } from "#ui";
import { Boundary, flush, gate, mount, mountHook, resource, setup } from "../support/harness.jsx";

const Name = makeTag("Name");
const Place = makeTag("Place");
const scopedLayer = setup.kind === "effect-3" ? Layer.scoped : Layer.effect;

/** A layer that gives `name`, after opening a resource of that name and waiting for `ready`. */
const nameLayer = (log, name, ready = Effect.void) =>
  scopedLayer(Name, Effect.as(Effect.andThen(resource(log, name), ready), name));

const useName = () => useEffectResult(Name, [])[0];

const Show = ({ program }) => {
  const [state] = useEffectResult(program, [program]);
  return <p>{state.value ?? state._tag};</p>;
};

/** Mounts a reader of `Name` beneath a provider with `props`, beneath a boundary. */
const mountGuarded = async (props) => {
  const caught = [];
  const view = mount(
    <Boundary onCatch={(error) => caught.push(error)}>
      <EffectRuntimeProvider {...props}>
        <Show program={Name} />
      </EffectRuntimeProvider>
    </Boundary>,
  );
  await flush();
  return { caught, text: view.container.textContent };
};

describe("layer", () => {
  test("children render at once, and runs wait for the one build", async () => {
    const log = [];
    const ready = gate();
    const layer = nameLayer(log, "a", ready.program);
    const hook = await mountHook(() => [useName(), useName()], { provider: { layer } });
    expect(hook.current).toEqual([pending(), pending()]);

    await ready.succeed();
    expect(hook.current).toEqual([success("a"), success("a")]);
    expect(log).toEqual(["open a"]);
    await hook.unmount();
    expect(log).toEqual(["open a", "close a"]);
  });

  test("is released after a write that outlives the provider", async () => {
    const log = [];
    const saving = gate();
    const save = () => Effect.andThen(resource(log, "write"), Effect.andThen(saving.program, Name));
    const hook = await mountHook(() => useEffectCallback(save), {
      provider: { layer: nameLayer(log, "a") },
    });
    const saved = hook.current[1]();
    await hook.unmount();
    expect(log).toEqual(["open a", "open write"]);

    await saving.succeed();
    expect(await saved).toEqual(success("a"));
    expect(log.slice(2)).toEqual(["close write", "close a"]);
  });

  test("unmounting in mid-build interrupts the build and releases what it has opened", async () => {
    const log = [];
    const ready = gate();
    const hook = await mountHook(useName, {
      provider: { layer: nameLayer(log, "a", ready.program) },
    });
    await hook.unmount();
    expect([ready.aborts, log, hook.reported]).toEqual([1, ["open a", "close a"], []]);
  });

  test("a failure reaches the boundary above, and a remount builds again", async () => {
    const log = [];
    const error = new Error("offline");
    let online = false;
    const connect = Effect.suspend(() => (online ? Effect.void : Effect.fail(error)));
    const layer = nameLayer(log, "a", connect);

    const first = await mountGuarded({ layer });
    expect(first.text).toBe("crashed");
    expect(first.caught[0]).toBe(error);
    expect(log).toEqual(["open a", "close a"]);

    online = true;
    expect((await mountGuarded({ layer })).text).toBe("a;");
  });

  test("a finalizer that dies is reported, and the others still run", async () => {
    const log = [];
    const error = new Error("cannot close");
    const layer = nameLayer(log, "a", resource(log, "b", Effect.die(error)));
    const hook = await mountHook(useName, { provider: { layer } });
    await hook.unmount();
    expect(hook.reported).toEqual([error]);
    expect(log).toEqual(["open a", "open b", "close a"]);
  });

  test("only a new identity restarts reads, with nothing left of the old layer", async () => {
    const log = [];
    const ready = gate();
    const layer = nameLayer(log, "a");
    const hook = await mountHook(useName, { provider: { layer } });
    await hook.setProvider({ layer, onError: () => {} });
    expect(log).toEqual(["open a"]);

    await hook.setProvider({ layer: nameLayer(log, "b", ready.program) });
    expect(hook.current).toStrictEqual(pending());
    await ready.succeed();
    expect(hook.current).toEqual(success("b"));
    expect(log.toSorted()).toEqual(["close a", "open a", "open b"]);
  });

  test("a nested one builds on its parent, overrides it and is released first", async () => {
    const log = [];
    const both = Effect.map(Effect.all([Name, Place]), (parts) => parts.join(" in "));
    const outer = Layer.merge(nameLayer(log, "a"), Layer.succeed(Place, "town"));
    const inner = scopedLayer(
      Name,
      Effect.flatMap(Name, (name) => Effect.as(resource(log, "b"), `child of ${name}`)),
    );
    const view = mount(
      <EffectRuntimeProvider layer={outer}>
        <Show program={both} />
        <EffectRuntimeProvider layer={inner}>
          <Show program={both} />
        </EffectRuntimeProvider>
      </EffectRuntimeProvider>,
    );
    await flush();
    expect(view.container.textContent).toBe("a in town;child of a in town;");
    view.unmount();
    await flush();
    expect(log).toEqual(["open a", "open b", "close b", "close a"]);
  });

  test("is not built on a server", async () => {
    const log = [];
    const html = renderToString(
      <EffectRuntimeProvider layer={nameLayer(log, "a")}>
        <Show program={Name} />
      </EffectRuntimeProvider>,
    );
    await flush();
    expect(html).toContain("pending");
    expect(log).toEqual([]);
  });
});

describe("runtime", () => {
  test("the caller owns it: it is built once and outlives its providers", async () => {
    const log = [];
    const runtime = ManagedRuntime.make(nameLayer(log, "a"));
    for (let round = 0; round < 2; round++) {
      const hook = await mountHook(() => [useName(), useEffectRuntime().runtime], {
        provider: { runtime },
      });
      expect(hook.current[0]).toEqual(success("a"));
      expect(hook.current[1]).toBe(runtime);
      await hook.unmount();
    }
    expect(log).toEqual(["open a"]);
    await runtime.dispose();
    expect(log).toEqual(["open a", "close a"]);
  });

  test("unmounting interrupts a read and closes its scope, with no dispose", async () => {
    const log = [];
    const load = gate();
    const program = Effect.andThen(resource(log, "read"), load.program);
    const hook = await mountHook(() => useEffectResult(program, []), {
      provider: { runtime: ManagedRuntime.make(Layer.empty) },
    });
    await hook.unmount();
    expect([load.aborts, log]).toEqual([1, ["open read", "close read"]]);
  });

  test("a provider that unmounts in mid-build leaves the runtime usable", async () => {
    const ready = gate();
    const runtime = ManagedRuntime.make(nameLayer([], "a", ready.program));
    await (await mountHook(useName, { provider: { runtime } })).unmount();
    const second = await mountHook(useName, { provider: { runtime } });
    await ready.succeed();
    expect(second.current).toEqual(success("a"));
  });

  test("a failed one stays failed on remount, as ManagedRuntime keeps its failure", async () => {
    const error = new Error("offline");
    const log = [];
    const runtime = ManagedRuntime.make(nameLayer(log, "a", Effect.fail(error)));
    expect((await mountGuarded({ runtime })).caught[0]).toBe(error);
    expect((await mountGuarded({ runtime })).caught[0]).toBe(error);
    expect(log).toEqual(["open a", "close a"]);
  });

  test("a disposed one reaches the boundary and leaves nothing pending", async () => {
    const runtime = ManagedRuntime.make(nameLayer([], "a"));
    await runtime.runPromise(Name);
    await runtime.dispose();
    const { caught, text } = await mountGuarded({ runtime });
    expect(text).toBe("crashed");
    expect(String(caught[0])).toContain("ManagedRuntime disposed");
  });

  test("a new identity restarts reads and disposes of neither", async () => {
    const log = [];
    const [a, b] = ["a", "b"].map((name) => ManagedRuntime.make(nameLayer(log, name)));
    const hook = await mountHook(useName, { provider: { runtime: a } });
    const before = hook.commits.length;
    await hook.setProvider({ runtime: b });
    expect(hook.current).toEqual(success("b"));
    expect(JSON.stringify(hook.commits.slice(before))).not.toContain('"a"');
    expect(log).toEqual(["open a", "open b"]);
  });

  test("`layer` builds on `runtime`, and `services` on both", async () => {
    const log = [];
    const provider = {
      runtime: ManagedRuntime.make(nameLayer(log, "a")),
      layer: scopedLayer(
        Place,
        Effect.flatMap(Name, (name) => Effect.as(resource(log, "place"), `${name}'s town`)),
      ),
      services: Effect.map(Place, (place) => Context.make(Name, `mayor of ${place}`)),
    };
    const hook = await mountHook(useName, { provider });
    expect(hook.current).toEqual(success("mayor of a's town"));
    await hook.unmount();
    expect(log).toEqual(["open a", "open place", "close place"]);
  });
});

test.each([
  ["layer", Context.make(Name, "a"), "`layer` must be a Layer. A Context goes in `services`."],
  ["runtime", Layer.empty, "`runtime` must be a ManagedRuntime or a Runtime. A Layer goes in"],
  ["services", Layer.empty, "`services` must be a Context, or a program that gives one."],
])(
  "the wrong kind of value in `%s` gets an error that names the fix",
  async (prop, value, text) => {
    expect((await mountGuarded({ [prop]: value })).caught[0].message).toContain(text);
  },
);

test("a nested provider builds a layer that its parent also has, with its own inputs", async () => {
  const greeting = Layer.effect(
    Place,
    Effect.map(Name, (name) => `home of ${name}`),
  );
  const layerFor = (name) => Layer.provide(greeting, Layer.succeed(Name, name));
  const Home = () => useEffectResult(Place, [])[0].value ?? "";
  const { container } = mount(
    <EffectRuntimeProvider layer={layerFor("guest")}>
      <Home />,
      <EffectRuntimeProvider layer={layerFor("member")}>
        <Home />
      </EffectRuntimeProvider>
    </EffectRuntimeProvider>,
  );
  await flush();
  expect(container.textContent).toBe("home of guest,home of member");
});
