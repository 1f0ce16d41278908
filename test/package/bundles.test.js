// What each import brings into a bundle. test/install repeats a part of it with Vite and webpack.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bundle } from "../../size/bundles.mjs";
import { HOOKS, modulesOf, ownPath, partsOf, RUNTIME_PARTS } from "../install/support/contents.js";

const modulesFor = async (names, entry, effect) => {
  const source = `export ${names} from "effect-micro-hooks${entry}"`;
  const { metafile } = await bundle(
    // "effect-3" is the root's own install.
    {
      source,
      effect: effect === "effect-3" ? undefined : effect,
      external: ["react", "react-dom"],
    },
    // A name that one version of Effect lacks would otherwise build, and crash when it is used.
    { logOverride: { "import-is-undefined": "error" } },
  );
  return Object.values(metafile.outputs).flatMap(modulesOf);
};

test.each(HOOKS)("%s brings Micro, and no full runtime, other hook or store", async (hook) => {
  const parts = partsOf(await modulesFor(`{ ${hook} }`, ""));
  expect(parts).toEqual(new Set([hook, ...RUNTIME_PARTS.micro]));
});

test("atoms bring Micro, and no full runtime, provider or hook but their own", async () => {
  const parts = partsOf(await modulesFor("{ atomFamily, effectAtom, useAtomValue }", ""));
  expect(parts).toEqual(new Set(["atoms", ...RUNTIME_PARTS.micro]));
});

describe("each floor and feature of the store comes only with its import", () => {
  const PLACES = /^(graph|offline|(server|features)\/[^/.]+)/;
  const placesOf = async (names) => {
    const modules = await modulesFor(`{ query, useAtomValue, latestValue, ${names} }`, "");
    return modules.flatMap((path) => ownPath(path)?.split("dist/react/")[1] ?? []);
  };

  test.each([
    ["EffectRuntimeProvider", []],
    ["infiniteQuery, useInfiniteAtom", ["features/pages"]],
    ["useAtomSuspense", ["features/suspense"]],
    ["useAtomMutation, mutation, useMutationCalls", ["features/mutations"]],
    ["refreshOnFocus", ["features/page-events", "features/triggers", "features/with-extension"]],
    // Effect atoms carry hydration's code for their inputs, so that an app with only queries lacks it.
    ["effectAtom, atomFamily", ["graph", "server/entry-values", "server/sent-inputs"]],
  ])("queries with %s bring %j", async (names, expected) => {
    // A write must find the plain atoms that have been set, which takes no part of the graph's work.
    const paths = (await placesOf(names)).filter((path) => path !== "graph/cells.js");
    const places = new Set(paths.flatMap((path) => PLACES.exec(path)?.[0] ?? []));
    expect(places).toEqual(new Set(expected));
  });

  test("an inline write holds no list of calls", async () => {
    const list = "features/mutations/mutation.js";
    expect(await placesOf("mutation")).toContain(list);
    expect(await placesOf("useAtomMutation")).not.toContain(list);
  });
});

test("a plain atom brings no runtime", async () => {
  expect(partsOf(await modulesFor("{ atom, useAtom }", ""))).toEqual(new Set(["atoms"]));
});

test.each([
  ["", "effect-3"],
  ["/compat", "effect-3"],
  ["", "effect-3-oldest"],
])("all of effect-micro-hooks%s holds none of the full runtime (%s)", async (entry, effect) => {
  const parts = partsOf(await modulesFor("*", entry, effect));
  expect([...parts]).toEqual(expect.arrayContaining([...HOOKS, ...RUNTIME_PARTS.micro]));
  for (const part of [...RUNTIME_PARTS.effect, "embed", "preact/compat"]) {
    expect(parts).not.toContain(part);
  }
});

test.each(["", "/effect"])(
  "the helpers of effect-micro-hooks%s bring no runtime",
  async (entry) => {
    const modules = await modulesFor("{ match, success, isPending, handleSubmit }", entry);
    expect([modules.filter((path) => !ownPath(path)), partsOf(modules)]).toEqual([[], new Set()]);
    for (const path of modules)
      expect(readFileSync(path, "utf8")).not.toMatch(/"use client"|from "react/);
  },
);

test.each([
  ["embed", "{ defineWidget }", "/embed"],
  ["embed", "{ mountWidget }", "/compat/embed"],
  ["atoms", "{ createStore }", ""],
  ["EffectRuntimeProvider", "{ EffectRuntimeProvider }", "/compat"],
])(
  "%s is recognised in %s, so its absence elsewhere means something",
  async (part, names, entry) => {
    expect(partsOf(await modulesFor(names, entry))).toContain(part);
  },
);

describe("effect-micro-hooks/effect", () => {
  test.each(["effect-3", "effect-3-oldest", "effect-4", "effect-4-oldest"])(
    "uses only names that Effect exports (%s)",
    async (effect) => {
      const parts = partsOf(await modulesFor("*", "/effect", effect));
      expect([...parts]).toEqual(expect.arrayContaining(RUNTIME_PARTS.effect));
      expect(parts).not.toContain("Micro adapter");
    },
  );

  test("on Effect 4, no hook brings Layer or Stream: only the provider and fromStream do", async () => {
    const heavy = async (names) =>
      (await modulesFor(`{ ${names} }`, "/effect", "effect-4")).flatMap(
        (path) => /\/dist\/(Layer|Stream)\.js$/.exec(path)?.[1] ?? [],
      );
    expect(await heavy(HOOKS)).toEqual([]);
    expect(await heavy("EffectRuntimeProvider")).toEqual(["Layer"]);
    expect(await heavy("fromStream")).toContain("Stream");
  });
});
