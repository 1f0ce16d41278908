import { expect, test } from "vitest";
import { buildLazyRoute } from "../../examples/lazy-route/start.mjs";
import { modulesOf, partsOf, RUNTIME_PARTS } from "../install/support/contents.js";
import { attempt, root, TYPESCRIPT } from "../install/support/run.js";

test("the lazy route example compiles under strict", async () => {
  const { output } = await attempt(
    root,
    process.execPath,
    TYPESCRIPT[7],
    "-p",
    "examples/lazy-route",
  );
  expect(output).toBe("");
});

test("its first load has Micro, and only the lazy chunk has the full runtime", async () => {
  const { outputs } = (await buildLazyRoute()).metafile;
  const first = new Set(["dist/main.js"]);
  for (const chunk of first) {
    for (const { path, kind } of outputs[chunk].imports) {
      if (kind !== "dynamic-import") first.add(path);
    }
  }
  const partsIn = (chunks) => partsOf(chunks.flatMap((chunk) => modulesOf(outputs[chunk])));

  expect(partsIn([...first])).toEqual(
    new Set(["EffectRuntimeProvider", "atoms", ...RUNTIME_PARTS.micro]),
  );
  expect(partsIn(Object.keys(outputs).filter((chunk) => !first.has(chunk)))).toEqual(
    new Set(["useEffectResult", ...RUNTIME_PARTS.effect]),
  );
});
