// For Metro, which drops no unused code: has each import name only the module that it needs.
import { readdirSync } from "node:fs";
import { type Origin, originsIn } from "./barrel.js";
import { EFFECT_FILE, installFor } from "./install.js";

// The least of Babel's types that is used here, so that they need not be installed.
interface Name {
  readonly name?: string;
}

interface Specifier {
  readonly type: string;
  readonly local: Name;
  readonly imported?: Name;
  readonly importKind?: string | null;
  readonly exported?: Name;
  readonly exportKind?: string | null;
}

interface Declaration {
  readonly source?: { readonly value: string } | null;
  readonly importKind?: string | null;
  readonly exportKind?: string | null;
  readonly specifiers: readonly Specifier[];
}

interface Path {
  readonly node: Declaration;
  replaceWithMultiple(nodes: readonly unknown[]): unknown;
}

interface ObjectPath {
  readonly node: { readonly properties: readonly { type: string; kind?: string }[] };
  replaceWith(node: unknown): unknown;
}

interface Babel {
  env(name: string): boolean;
  readonly template: {
    readonly statement: { ast(code: string): unknown };
    expression(code: string): (parts: object) => unknown;
  };
}

const OWN_ENTRY = /^effect-micro-hooks(?:\/(effect|inspector|offline))?$/;

/** Where a name that `source` exports can be imported alone, if that is known. */
const originOf = (source: string, name: string, importer: string): Origin | undefined => {
  if (source === "effect") {
    const install = installFor(importer);
    return install && originsIn(install, "index").get(name);
  }
  const [isOwn, entry = "index"] = OWN_ENTRY.exec(source) ?? [];
  // By the list, as some file systems would find query.js for the type `Query`.
  const isValue =
    isOwn &&
    readdirSync(new URL(`../react/by-name/${entry}`, import.meta.url)).includes(`${name}.js`);
  return isValue
    ? { path: `effect-micro-hooks/by-name/${entry}/${name}`, isNamespace: false }
    : undefined;
};

/** A statement that imports or re-exports one name from its own module. */
const statementFor = (source: string, given: Specifier, importer: string): string | undefined => {
  const isImport = given.type === "ImportSpecifier";
  const [name, alias] = isImport
    ? [given.imported?.name, given.local.name]
    : [given.local?.name, given.exported?.name];
  if (!name || !alias || (given.importKind ?? given.exportKind) === "type") return undefined;
  const origin = originOf(source, name, importer);
  if (!origin) return undefined;
  const names = origin.isNamespace ? `* as ${alias}` : `{ ${name} as ${alias} }`;
  return `${isImport ? "import" : "export"} ${names} from "${origin.path}";`;
};

/**
 * A Babel plugin that keeps what an app does not import, from this library and from the `effect`
 * barrel, out of a Metro bundle.
 *
 * @example
 * module.exports = { presets: ["babel-preset-expo"], plugins: ["effect-micro-hooks/babel"] };
 */
export default function importByName(api: object): { name: string; visitor: object } {
  const { env, template } = api as Babel;

  const rewrite = (path: Path, { filename = "" }: { filename?: string }): void => {
    const { node } = path;
    const source = node.source?.value;
    if (!source || (node.importKind ?? node.exportKind) === "type") return;
    const statements = node.specifiers.map((given) => statementFor(source, given, filename));
    if (!statements.some(Boolean)) return;
    // A type or an unknown name stays as it was written, for another tool to remove or report.
    const specifiers = node.specifiers.filter((_, index) => !statements[index]);
    path.replaceWithMultiple([
      ...statements.flatMap((text) => (text ? [template.statement.ast(text)] : [])),
      ...(specifiers.length ? [{ ...node, specifiers }] : []),
    ]);
  };

  const withAccessors = template.expression(
    "Object.defineProperties(%%start%%, Object.getOwnPropertyDescriptors(%%rest%%))",
  );

  /**
   * For Jest and older engines, React Native's presets turn a spread into `Object.assign`, which
   * reads each getter once. Every Micro would then succeed with `undefined`.
   */
  const keepAccessors = (path: ObjectPath, { filename = "" }: { filename?: string }): void => {
    const { node } = path;
    const afterSpread = node.properties.map(({ type }) => type).lastIndexOf("SpreadElement") + 1;
    const rest = node.properties.slice(afterSpread);
    const hasAccessor = rest.some(({ kind }) => kind === "get" || kind === "set");
    if (!afterSpread || !hasAccessor || !EFFECT_FILE.test(filename)) return;
    const start = { ...node, properties: node.properties.slice(0, afterSpread) };
    path.replaceWith(withAccessors({ start, rest: { ...node, properties: rest } }));
  };

  return {
    name: "effect-micro-hooks",
    visitor: {
      ObjectExpression: keepAccessors,
      // A test may mock the entry that the app names.
      ...(!env("test") && { ImportDeclaration: rewrite, ExportNamedDeclaration: rewrite }),
    },
  };
}
