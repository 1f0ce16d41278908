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
