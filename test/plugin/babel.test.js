import { join } from "node:path";
import { transformSync } from "@babel/core";
import importByName from "effect-micro-hooks/babel";
import { expect, test } from "vitest";
import { effectFolder } from "../../size/bundles.mjs";

const rewritten = (code, { envName = "production", effect = "effect-3", syntax = [] } = {}) =>
  transformSync(code, {
    filename: join(effectFolder(effect), "app.js"),
    envName,
    configFile: false,
    plugins: [importByName],
    parserOpts: { plugins: syntax },
  }).code.split("\n");

test.each(["", "/effect", "/inspector", "/offline"])(
  "each export of effect-micro-hooks%s is the same value from a module of its own",
  async (entry) => {
    const exported = await import(`effect-micro-hooks${entry}`);
    const names = Object.keys(exported);
    const statements = rewritten(`import { ${names} } from "effect-micro-hooks${entry}";`);
    expect(statements).toHaveLength(names.length);
    for (const [index, name] of names.entries()) {
      const [, path] = /"(.*)"/.exec(statements[index]);
      expect({ ...(await import(path)) }).toEqual({ [name]: exported[name] });
    }
  },
);

test("an alias and a re-export are kept, and a type or an unknown name stays with the entry", () => {
  const code = `import { query as q, type Atom, Query, nothing } from "effect-micro-hooks";
    export { match as when, type Store } from "effect-micro-hooks/effect";`;
  expect(rewritten(code, { syntax: ["typescript"] })).toEqual([
    'import { query as q } from "effect-micro-hooks/by-name/index/query";',
    'import { type Atom, Query, nothing } from "effect-micro-hooks";',
    'export { match as when } from "effect-micro-hooks/by-name/effect/match";',
    'export { type Store } from "effect-micro-hooks/effect";',
  ]);
});

test.each(["effect-3", "effect-4"])("the barrel of %s becomes subpaths", (effect) => {
  expect(rewritten('import { Option as O, pipe } from "effect";', { effect })).toEqual([
    'import * as O from "effect/Option";',
    'import { pipe } from "effect/Function";',
  ]);
});

test.each([
  'import * as Hooks from "effect-micro-hooks";',
  'export * from "effect-micro-hooks";',
  'export * as Hooks from "effect-micro-hooks";',
  'import type { query } from "effect-micro-hooks";',
  'import { query } from "effect-micro-hooks/compat";',
  'import { query } from "another";',
  "export const query = 1;",
])("%s stays as it is", (code) => {
  expect(rewritten(code, { syntax: ["typescript"] })).toEqual([code]);
});

test("under a test runner imports stay, so that a mock of the entry works", () => {
  const code = 'import { query } from "effect-micro-hooks";';
  expect(rewritten(code, { envName: "test" })).toEqual([code]);
});
