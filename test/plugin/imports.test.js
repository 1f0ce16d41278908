import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { rewriteImports } from "../../dist/plugin/transform.js";
import { effectFolder } from "../../size/bundles.mjs";
import { hostIn } from "./support/host.js";

const fileOn = (version) => join(effectFolder(version), "app.tsx");
const rewritten = async (code, version = "effect-3") =>
  (await rewriteImports(code, fileOn(version), {}, hostIn(effectFolder(version))))?.code;

const BARREL = 'import { Micro } from "effect"';
const SUBPATH = 'import * as Micro from "effect/Micro"';

describe("the barrel becomes subpaths", () => {
  test.each([
    ["an alias", "import{Micro as M}from'effect'", 'import * as M from "effect/Micro"'],
    [
      "a function",
      'import { pipe as p } from "effect"',
      'import { pipe as p } from "effect/Function"',
    ],
    ["a re-export", 'export { Micro as M } from "effect";', 'export * as M from "effect/Micro";'],
    [
      "a type",
      'import { Micro, type Effect as E } from "effect"',
      `${SUBPATH}; import type { Effect as E } from "effect"`,
    ],
    [
      "an unknown name",
      'import { Micro, Mikro } from "effect"',
      `${SUBPATH}; import { Mikro } from "effect"`,
    ],
    [
      "comments, keeping line numbers",
      'import {\n  Micro, // a, b\n} from "effect";\nf()',
      `${SUBPATH}\n\n;\nf()`,
    ],
  ])("with %s", async (_, code, expected) => expect(await rewritten(code)).toBe(expected));

  test.each([
    [
      "in TSX",
      `"use client";\nimport type { A } from "./a";\nimport "./b.css";\n${BARREL};\nconst a: A = <p>it's</p>;`,
    ],
    ["in TypeScript with no semicolons", `#!/bin/node\nexport { a }\n${BARREL}\nconst a: 1 = 1`],
    ["below other JavaScript", `const a = /'/;\n${BARREL};`],
  ])("%s", async (_, code) => expect(await rewritten(code)).toBe(code.replace(BARREL, SUBPATH)));

  test.each(["effect-3", "effect-4"])(
    "for every name of %s, with the same value",
    async (version) => {
      const { resolve } = createRequire(fileOn(version));
      const load = (path) => import(pathToFileURL(resolve(path).replace("cjs", "esm")));
      const barrel = await load("effect");
      const code = await rewritten(`import { ${Object.keys(barrel)} } from "effect"`, version);
      const imports = [...code.matchAll(/import (\* as|\{) (\w+)[ }]+from "(effect\/\w+)"/g)];
      expect(imports.map(([, , name]) => name)).toEqual(Object.keys(barrel));
      for (const [, form, name, path] of imports) {
        const module = await load(path);
        const [own, theirs] =
          form === "{" ? [module[name], barrel[name]] : [module, barrel[name]].map(Object.keys);
        expect(own).toEqual(theirs);
      }
    },
  );
});

test.each([
  ["a string", `const sample = '${BARREL}';`],
  ["a template in TypeScript", `const sample: string = \`\n${BARREL}\n\`;`],
  ["a comment", `/*\n${BARREL}\n*/`],
  ["JSX text", `export default <pre>\n${BARREL}\n</pre>;`],
  ["an import of types", 'import type { Micro } from "effect";'],
  ["the whole namespace", 'import * as All from "effect";'],
  ["another package", 'import { Micro } from "effect-x"; import { Option } from "./effect";'],
])("%s stays as it is", async (_, code) => expect(await rewritten(code)).toBeUndefined());
