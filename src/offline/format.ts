// What is kept in IndexedDB. Later releases must open it, so a change needs a new FORMAT and a
// fixture. docs/formats.md describes it.
import { type AnyState, failure, PENDING } from "../core/state.js";

export const FORMAT = 1;

export const UNREADABLE = "A stored record is damaged, or from a later release.";

/** A user as JSON, because `null` cannot be part of a key. */
export type UserKey = string;

/** The key of the user who last opened the database, in any tab. */
export const PRESENT_USER = "user";

/** `id` is random for a call. For a value it is the atom's key, as JSON. */
export type RecordKey = [kind: "call" | "value", user: UserKey, id: string];

/** The keys that begin with `prefix`. An array sorts after every string. */
export const keysUnder = (...prefix: string[]): IDBKeyRange =>
  IDBKeyRange.bound(prefix, [...prefix, []]);

export interface CallRecord {
  readonly format: typeof FORMAT;
  readonly name: string;
  readonly args: unknown[];
  /** A user's calls are sent in the order of this. */
  readonly place: number;
  /** Only on a call that has failed. */
  readonly failure?: FailureRecord | undefined;
}

export interface ValueRecord {
  readonly format: typeof FORMAT;
  /** The boundary's `version`. */
  readonly version: unknown;
  /** This device's time when the value was loaded. */
  readonly savedAt: number;
  readonly value: unknown;
  /** For an effect atom that has inputs: a text that stands for them. */
  readonly inputs?: string | undefined;
}

/** IndexedDB drops an Error's own fields, such as `_tag`, so they are kept beside its message. */
export interface FailureRecord {
  /** The error itself, less what cannot be cloned. */
  readonly error: unknown;
  /** Only for an Error. */
  readonly message?: string | undefined;
  /** The entries of the error's `headers`. */
  readonly headers?: [string, string][] | undefined;
}

/** A copy of `value` that can be stored or posted, or `undefined` if there is none. */
export const cloneIfPossible = (value: unknown): unknown => {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
};

/**
 * A copy of `value`, as IndexedDB would give it back. It throws where that would differ: for a
 * function, and for an instance of any class but the platform's own.
 */
export const copyOf = <A>(value: A): A => {
  const parts = new Set<unknown>([value]);
  for (const part of parts) {
    const isObject = {}.toString.call(part) === "[object Object]";
    if (isObject && Object.getPrototypeOf(Object.getPrototypeOf(part) ?? Object.prototype))
      throw new TypeError(`A ${(part as object).constructor.name} is not plain data.`);
    if (isObject || Array.isArray(part) || part instanceof Map || part instanceof Set)
      for (const inner of isObject ? Object.values(part as object) : (part as unknown[]))
        parts.add(inner);
  }
  return structuredClone(value);
};

export const encodeFailure = (error: unknown): FailureRecord => {
  if (Object(error) !== error || Array.isArray(error)) return { error: cloneIfPossible(error) };
  // A class may keep `name` and `_tag` on its prototype.
  const { name, _tag, headers } = error as Record<string, unknown>;
  const fields = Object.entries({ name, _tag, ...(error as object) })
    .map(([field, value]) => [field, value instanceof Headers ? undefined : cloneIfPossible(value)])
    .filter(([, value]) => value !== undefined);
  return {
    error: Object.fromEntries(fields),
    message: error instanceof Error ? error.message : undefined,
    headers: headers instanceof Headers ? [...headers] : undefined,
  };
};

/** How a stored call stands. It throws if the record cannot be read. */
export const stateIn = (record: CallRecord): AnyState => {
  if (record.format !== FORMAT || !Array.isArray(record.args) || !(record.place > 0)) throw record;
  if (!record.failure) return PENDING;
  const { message, error, headers } = record.failure;
  const decoded = message === undefined ? error : Object.assign(new Error(message), error);
  if (headers) (decoded as { headers: Headers }).headers = new Headers(headers);
  return failure(decoded);
};
