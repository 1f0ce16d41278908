import { contentKey } from "./content-key.js";

// The dehydrated format. Pages that were cached with one version must open in all later releases.
const VERSION = 1;

export interface Entry {
  readonly key: unknown;
  readonly value?: unknown;
  /** How many atoms it read, if any. */
  readonly inputs?: number | undefined;
  /** It was loaded after rendering began, so only Suspense readers were rendered with it. */
  readonly late?: true | undefined;
}

const isJson = (value: unknown, holder: unknown): boolean => {
  if (value === undefined) return !Array.isArray(holder);
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  const prototype = value && Object.getPrototypeOf(value);
  return !prototype || Array.isArray(value) || !Object.getPrototypeOf(prototype);
};

/** Refuses what JSON would quietly change, such as a Date or a Map. */
function onlyJson(this: Record<string, unknown>, name: string): unknown {
  const value = this[name];
  if (isJson(value, this)) return value;
  throw new TypeError(`"${name}" holds a ${(value as object)?.constructor?.name ?? "gap"}`);
}

const toJson = (value: unknown, what: string, fix: string): string => {
  try {
    return JSON.stringify(value, onlyJson);
  } catch (cause) {
    throw new Error(
      `effect-micro-hooks: ${what} is not JSON: ${(cause as Error).message}. ${fix}`,
      { cause },
    );
  }
};

const keyToJson = (key: unknown): string =>
  toJson(key, "an atom's key", "Use strings, numbers, arrays and plain objects.");

/** The same for a key before and after its trip through JSON, which drops absent properties. */
export const nameOf = (key: unknown): string => contentKey(JSON.parse(keyToJson(key)));

const stringifyEntry = (entry: Entry): string =>
  toJson(
    entry,
    `the value of the atom with the key ${keyToJson(entry.key)}`,
    "Give the atom encode and decode options.",
  );

/** JSON with nothing in it that could end a script element or open a comment there. */
export const stringify = (entries: readonly Entry[]): string =>
  `{"version":${VERSION},"atoms":[${entries.map(stringifyEntry)}]}`.replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const malformed = (cause?: unknown): Error =>
  new Error("hydrate: this is not dehydrated state. Pass the text from dehydrate, unchanged.", {
    cause,
  });

export const parse = (text: unknown): readonly Entry[] => {
  let payload: { version?: unknown; atoms?: unknown } | null;
  try {
    payload = JSON.parse(text as string);
  } catch (cause) {
    throw malformed(cause);
  }
  if (typeof payload?.version === "number" && payload.version > VERSION) {
    throw new Error(
      `hydrate: the state has version ${payload.version}, and this release reads up to ${VERSION}. Update effect-micro-hooks in the browser's bundle.`,
    );
  }
  const atoms = payload?.version === VERSION && payload.atoms;
  if (!Array.isArray(atoms) || atoms.some((entry) => entry?.key === undefined)) throw malformed();
  return atoms;
};
