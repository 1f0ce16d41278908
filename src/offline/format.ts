// What is kept in IndexedDB. Later releases must open it, so a change needs a new FORMAT and a
// fixture. docs/offline.md describes it.
import { type Failure, failure } from "../core/state.js";

export const FORMAT = 1;

/** A user as JSON, because `null` cannot be part of a key. */
export type UserKey = string;

/** The key of the user who last opened the database, in any tab. */
export const PRESENT_USER = "user";

/** A user's calls are sent in the order of `place`. A place may be used again, but never an id. */
export type CallKey = [kind: "call", user: UserKey, place: number, id: string];

/** The atom's key is JSON, so the members of one query begin with the same text. */
export type ValueKey = [kind: "value", user: UserKey, atomKey: string];

/** The keys that begin with `prefix`. An array sorts after every number and string. */
export const keysUnder = (...prefix: string[]): IDBKeyRange =>
  IDBKeyRange.bound(prefix, [...prefix, []]);

export interface CallRecord {
  readonly format: typeof FORMAT;
  readonly name: string;
  readonly args: readonly unknown[];
  /** Only on a call that has failed. */
  readonly failure?: FailureRecord;
}

export interface ValueRecord {
  readonly format: typeof FORMAT;
  /** The boundary's `version`. */
  readonly version: unknown;
  /** This device's time when the value was loaded or changed. */
  readonly savedAt: number;
  readonly value: unknown;
  /** For an effect atom that has inputs: a text that stands for them. */
  readonly inputs?: string;
}

/** IndexedDB drops an Error's own fields, such as `_tag`, so they are kept beside its message. */
interface FailureRecord {
  /** Only for an Error. */
  readonly message?: string;
  /** The error itself, less what cannot be cloned. */
  readonly error: unknown;
  /** The entries of the error's `headers`. */
  readonly headers?: [string, string][];
}

export const isUserKey = (user: unknown): user is UserKey =>
  typeof user === "string" && /^(null|".*")$/s.test(user);

export const isCallRecord = (record: unknown): record is CallRecord =>
  (record as CallRecord | undefined)?.format === FORMAT &&
  typeof (record as CallRecord).name === "string" &&
  Array.isArray((record as CallRecord).args);

export const isValueRecord = (record: unknown): record is ValueRecord =>
  (record as ValueRecord | undefined)?.format === FORMAT &&
  typeof (record as ValueRecord).savedAt === "number" &&
  "value" in (record as ValueRecord);

/**
 * Whether IndexedDB would give a value back as it is. It refuses a function, and makes a plain object
 * of an instance of any class but the platform's own.
 */
export const isData = (value: unknown): boolean => {
  const parts = new Set([value]);
  for (const part of parts) {
    if (typeof part === "function" || typeof part === "symbol") return false;
    if (!part || typeof part !== "object") continue;
    const isObject = Object.prototype.toString.call(part) === "[object Object]";
    if (isObject && Object.getPrototypeOf(Object.getPrototypeOf(part) ?? Object.prototype))
      return false;
    const isCollection = Array.isArray(part) || part instanceof Map || part instanceof Set;
    if (isObject || isCollection)
      for (const inner of isCollection ? part : Object.values(part)) parts.add(inner);
    else if (!cloneIfPossible(part)) return false;
  }
  return true;
};

/** A copy of `value` that can be stored or posted, or `undefined` if there is none. */
export const cloneIfPossible = (value: unknown): unknown => {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
};

export const encodeFailure = (error: unknown): FailureRecord => {
  if (!error || typeof error !== "object") return { error: cloneIfPossible(error) };
  const { name, message, _tag, headers } = error as Error & { _tag?: unknown; headers?: unknown };
  const isError = error instanceof Error;
  // A class may keep `name` and `_tag` on its prototype.
  const fields = Object.entries({
    ...error,
    ...(isError && { name }),
    ...(!!_tag && { _tag }),
  }).filter(([, value]) => !(value instanceof Headers));
  return {
    error: Object.fromEntries(fields.map(([field, value]) => [field, cloneIfPossible(value)])),
    ...(isError && { message }),
    ...(headers instanceof Headers && { headers: [...headers] }),
  };
};

export const decodeFailure = (record: FailureRecord): Failure<never, unknown> => {
  const { message, error, headers } = record;
  const decoded = message === undefined ? error : Object.assign(new Error(message), error);
  if (headers) (decoded as { headers: Headers }).headers = new Headers(headers);
  return failure(decoded) as Failure<never, unknown>;
};
