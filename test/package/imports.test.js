// The source is built in floors. Imports of types count, as a reader must follow them too.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, test } from "vitest";

const { dirname, join } = posix;
const root = join(import.meta.dirname, "../..");

/** From the ground up. A file imports from its own floor, and from those below. */
const FLOORS = [
  ["host", "core", "types"],
  ["hooks", "http"],
  ["cache"],
  ["graph"],
  ["store"],
  ["features"],
  ["server"],
  ["offline"],
];

/** What stands beside the floors, with the folders that it may import besides the lowest floor's. */
const WINGS = {
  runtimes: ["hooks", "http"],
  embed: ["hooks"],
  inspector: ["hooks", "cache", "graph", "store", "features"],
  bindings: [...FLOORS.flat(), "runtimes"],
};

const allowedFor = (folder) =>
  WINGS[folder]
    ? [folder, ...FLOORS[0], ...WINGS[folder]]
    : FLOORS.slice(0, FLOORS.findIndex((floor) => floor.includes(folder)) + 1).flat();

/** Each file's imports. A later folder's file takes the place of an earlier one's. */
const importsIn = (folders) =>
  new Map(
    folders.flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true })
        .filter((file) => file.endsWith(".ts"))
        .map((file) => {
          const code = readFileSync(join(root, folder, file), "utf8");
          const paths = [...code.matchAll(/\b(?:from |import ?\(?)"(\.[^"]+)\.js"/g)];
          return [file, paths.map(([, path]) => join(dirname(file), `${path}.ts`))];
        }),
    ),
  );

const circlesIn = (imports) => {
  const circles = [];
  const visited = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const imported of imports.get(file)) visit(imported, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
};

const folderOf = (file) => file.split("/")[0];

describe.each([
  ["React", ["src"]],
  ["Preact", ["src", "compat"]],
])("the source for %s", (_ui, folders) => {
  const imports = importsIn(folders);

  test("has no circle of imports", () => {
    expect(imports.get("cache/query-entry.ts")).toContain("cache/cache.ts");
    expect(circlesIn(imports)).toEqual([]);
  });

  test("imports only downward", () => {
    // The files at the top are the entries, which pass on names from every floor.
    const upward = [...imports]
      .filter(([file]) => file.includes("/"))
      .flatMap(([file, paths]) =>
        paths
          .filter((path) => !allowedFor(folderOf(file)).includes(folderOf(path)))
          .map((path) => `${file} > ${path}`),
      );
    expect(upward).toEqual([]);
  });
});

test("a circle is recognised", () => {
  const imports = new Map(Object.entries({ a: ["b"], b: ["c", "d"], c: [], d: ["b"] }));
  expect(circlesIn(imports)).toEqual(["b > d > b"]);
});
