// For development only: where each query was defined. A dev server runs an edited file again, and
// only this tells that query's new edition from a different query that has the same name.
import { later } from "../core/later.js";

interface Named {
  readonly queryName: string;
  readonly build: object;
  readonly options: { readonly serialize?: boolean | undefined };
}

interface Site {
  /** It is unknown where a bundler has put many files in one. */
  readonly file: string | undefined;
  /** Queries that one run of a file defines share this. */
  readonly turn: object;
}

/** By a query's `build`, which its wrappers' copies share. */
const sites = /* @__PURE__ */ new WeakMap<object, Site>();
/** The files that have defined each name. */
export const filesByName = /* @__PURE__ */ new Map<string, Set<string>>();
let turn: object | undefined;

/** The nearest file on the stack that is the app's. A dev server's `?t=` is left out. */
function callingFile(): string | undefined {
  const frames = `${new Error().stack}`.matchAll(/(?:\(|at |@)(\S+?\.[cm]?[jt]sx?)[?:]/g);
  const [own = "", ...files] = [...frames].map(([, file]) => file as string);
  const library = own.replace(/cache.query-sites\.\w+$/, "");
  // Any other stack names chunks, and a hot reload may run one file from another chunk.
  const namesFiles = library !== own || own.includes("/.vite/deps/");
  if (!namesFiles) return;
  return files.find((file) => !file.startsWith(library) && !file.includes("node_modules"));
}

function note(name: string, build: object): void {
  if (sites.has(build)) return;
  if (!turn) later(() => (turn = undefined));
  const file = callingFile();
  sites.set(build, { file, turn: (turn ??= {}) });
  const files = filesByName.get(name) ?? new Set();
  if (!file || files.has(file)) return;
  const [first] = files;
  filesByName.set(name, files.add(file));
  if (!first) return;
  console.warn(
    `effect-micro-hooks: a query named "${name}" is defined in ${first} and in ${file}. Values that are sent or stored find their query by its name, so give each its own.`,
  );
}

// These two do not use `inDevelopment`, which would leave what they call in a production build. There
// they are empty, and minifiers drop them along with their calls.

export function noteSite(query: Named): void {
  try {
    if (process.env.NODE_ENV !== "production" && query.options.serialize !== false)
      note(query.queryName, query.build);
  } catch {
    // There is no `process`, and no bundler has replaced it.
  }
}

/** Whether two queries of one name come from two runs of one file. */
export function areEditions(build: object, other: object): boolean | void {
  try {
    if (process.env.NODE_ENV !== "production") {
      const [a, b] = [sites.get(build), sites.get(other)];
      return a?.file === b?.file && a?.turn !== b?.turn;
    }
  } catch {
    // With no bundler there is no hot reload.
  }
}
