// What the cuts take out of a bundle, and what they must leave in.
import { slimEffect } from "effect-micro-hooks/plugin";
import { describe, expect, onTestFinished, test } from "vitest";
import { bundle } from "../../size/bundles.mjs";
import { createApp } from "./support/app.js";

describe("microOnly", () => {
  const codeOf = async (more) => {
    const source = `export { useEffectResult } from "effect-micro-hooks"; ${more}`;
    return (await bundle({ source, slim: { microOnly: true } })).outputFiles[0].text;
  };
  const DEFAULT_SCHEDULER = "afterScheduled";

  test("drops the default scheduler, runFork's options and tags from an app of hooks", async () => {
    const code = await codeOf('export { provideService, fork } from "effect/Micro"');
    expect(code).not.toContain(DEFAULT_SCHEDULER);
    expect(code).not.toContain('"abort"');
    expect(code).not.toContain("effect/Context/Tag");
  });

  test.each(["runPromise", "updateContext", "CurrentScheduler"])(
    "keeps the default scheduler for %s",
    async (name) => {
      expect(await codeOf(`export { ${name} } from "effect/Micro"`)).toContain(DEFAULT_SCHEDULER);
    },
  );

  describe("a program from another bundle", () => {
    const outputOf = async (...otherPlugins) => {
      const app = await createApp("effect-3");
      onTestFinished(app.remove);
      const program = `import { Micro } from "effect";
        const child = Micro.onInterrupt(Micro.never, Micro.sync(() => console.log("stopped")));
        export default Micro.gen(function* () {
          yield* Micro.fork(child);
          yield* Micro.sleep(1);
          return "done";
        });`;
      const other = await app.bundle("other.js", program, { plugins: otherPlugins });
      await app.write("other.mjs", other.code);
      const host = `import { Micro } from "effect"; import program from "./other.mjs";
        Micro.runPromise(program).then(console.log, (cause) => console.log(cause.message));`;
      const plugins = [slimEffect.esbuild({ microOnly: true })];
      const { code } = await app.bundle("main.js", host, { plugins, external: ["./other.mjs"] });
      return app.execute(code);
    };

    test("runs if that has microOnly too", async () => {
      expect(await outputOf(slimEffect.esbuild({ microOnly: true }))).toBe("stopped\ndone");
    });

    test("otherwise dies before its first step", async () => {
      expect(await outputOf()).toContain("Not a valid effect");
    });
  });

  test("keeps the text of exits, errors, Option and Either, and a missing service's name", async () => {
    const app = await createApp("effect-3");
    onTestFinished(app.remove);
    const source = `import { Context, Either, Micro, Option } from "effect";
      const missing = Micro.runSyncExit(Micro.service(Context.GenericTag("Api"))).cause.defect;
      const values = [Micro.exitSucceed(1), new (Micro.TaggedError("A"))({ id: 1 }), Option.some(1),
        Either.left(1), Micro.causeFail({ id: 1 }), missing.message.slice(0, 22)];
      console.log(values.map(String).join(), JSON.stringify(values));`;
    const outputWith = async (...plugins) =>
      app.execute((await app.bundle("main.js", source, { plugins })).code);
    const expected = await outputWith();
    expect(expected).toContain("Service not found: Api");
    expect(await outputWith(slimEffect.esbuild({ microOnly: true }))).toBe(expected);
  });
});

test("Effect 4 loses Node's hooks only in a bundle for a browser", async () => {
  const app = await createApp("effect-4");
  onTestFinished(app.remove);
  const source = `import { Effect } from "effect";
    const storage = new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
    let resume;
    const waiting = Effect.callback((given) => void (resume = given));
    const program = Effect.map(waiting, () => console.log(storage.getStore()));
    storage.run("own", () => Effect.runFork(program));
    storage.run("other", () => resume(Effect.void));`;
  const codeFor = async (options) =>
    (await app.bundle("main.js", source, { ...options, plugins: [slimEffect.esbuild()] })).code;

  expect(await codeFor()).not.toMatch(/AsyncResource|nodejs\.util|_A:|Invalid arity|stackProbe/);
  for (const options of [{ platform: "node" }, { conditions: ["workerd"] }]) {
    expect(await app.execute(await codeFor(options))).toBe("own");
  }
});
