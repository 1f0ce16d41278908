// What is kept in IndexedDB, and what tabs tell each other. Later releases must open it and earlier
// ones may be open beside it, so a change needs a fixture. docs/formats.md describes it.
import { type AnyState, failure, PENDING } from "../core/state.js";
import { cloneIfPossible } from "./plain-data.js";

export const FORMAT = 1;

export const UNREADABLE = "A stored record is damaged, or from a later release.";

/** A user as JSON, because `null` cannot be part of a key. */
export type UserKey = string;

/** The key of the user who last opened the boundary, in any tab. */
export const PRESENT_USER = "user";

/** The key of a random text. A database that has been cleared has another, or none. */
export const DATABASE_ID = "id";

/** `id` is random for a call. For a value it is the atom's key, as JSON. */
export type RecordKey = [kind: "call" | "value", user: UserKey, id: string];

/** The keys that begin with `prefix`. An array sorts after every string. */
export const keysUnder = (...prefix: string[]): IDBKeyRange =>
  IDBKeyRange.bound(prefix, [...prefix, []]);

export const randomId = (): string => `${Math.random()}${Math.random()}`.replace(/\D/g, "");

/** A call that has ended: as a `success`, or as `idle` if it was discarded. */
export type Ended = [name: string, args: unknown[], state: AnyState, hasWholeReply?: boolean];

/** A call that has succeeded, and this device's time then. It stays until its edits have been stored. */
export type DoneRecord = [endedAt: number, ...Ended];

/** With no `id`, it says that `user` has opened the boundary. With no `ended`, to read a call again. */
export type News = [user: UserKey, id?: string, ended?: Ended | false];

export interface CallRecord {
  readonly format: typeof FORMAT;
  readonly name: string;
  readonly args: unknown[];
  /** A user's calls are sent in the order of this. */
  readonly place: number;
  /** Only on a call that has been retried: the place that it had when it was made. */
  readonly firstPlace?: number | undefined;
  /** Only on a call that has failed. */
  readonly failure?: FailureRecord | undefined;
}

/** Why a pending call is not being sent, and for how long. */
export interface Wait<E = unknown> {
  readonly error: E;
  /** This device's time when the wait began. */
  readonly since: number;
  readonly ms: number;
  /** The server has asked for the wait, so a reconnect does not end it. */
  readonly isAsked?: boolean;
  /** How many waits the call has had. Of two tabs' waits, the one with the higher count is newer. */
  readonly count: number;
}

/** The wait of the call that has this `place`. It is apart, as a call's own record may be large. */
export interface WaitRecord extends Wait<FailureRecord> {
  readonly place: number;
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
  /** This device's time when the value was last loaded or edited. Release 0.2.0 wrote none. */
  readonly changedAt?: number;
  /** The session that wrote it, and two of its moments: when the value came, and when it was written. */
  readonly writer?: readonly [sessionId: string, arrivedAt: number, editedAt: number];
}

export const changedAtOf = (record: ValueRecord): number => record.changedAt ?? record.savedAt;

/** IndexedDB drops an Error's own fields, such as `_tag`, so they are kept beside its message. */
export interface FailureRecord {
  /** The error itself, less what cannot be cloned. */
  readonly error: unknown;
  /** Only for an Error. */
  readonly message?: string | undefined;
  /** The entries of the error's `headers`. */
  readonly headers?: [string, string][] | undefined;
}

/** Effect's RPC errors are three deep. The limit also ends an error that is its own cause. */
const DEEPEST_ERROR = 4;

/** What can be stored of a part of an error, or `undefined` if nothing can. */
const storablePartOf = (part: unknown, depth: number): unknown => {
  if (part instanceof Error) return { message: part.message, ...storableFieldsOf(part, depth + 1) };
  return part instanceof Headers ? undefined : cloneIfPossible(part);
};

const storableFieldsOf = (error: object, depth = 1): object => {
  // A class may keep these on its prototype.
  const { name, _tag, cause, request, response } = error as Record<string, { status?: number }>;
  // The request that one of Effect's errors holds has the user's credentials in its headers.
  const exchange = Object(request).headers && {
    request: undefined,
    response: response && { status: response.status },
  };
  return Object.fromEntries(
    Object.entries(depth > DEEPEST_ERROR ? {} : { name, _tag, cause, ...error, ...exchange })
      .map(([field, part]) => [field, storablePartOf(part, depth)])
      .filter(([, part]) => part !== undefined),
  );
};

export const encodeFailure = (error: unknown): FailureRecord => {
  if (Object(error) !== error || Array.isArray(error)) return { error: cloneIfPossible(error) };
  const { headers } = error as { headers?: unknown };
  return {
    error: storableFieldsOf(error as object),
    message: error instanceof Error ? error.message : undefined,
    headers: headers instanceof Headers ? [...headers] : undefined,
  };
};

/** It throws if the record cannot be read. */
export const decodeFailure = ({ message, error, headers }: FailureRecord): unknown => {
  const decoded = message === undefined ? error : Object.assign(new Error(message), error);
  if (headers) (decoded as { headers: Headers }).headers = new Headers(headers);
  return decoded;
};

/** How a stored call stands. It throws if the record cannot be read. */
export const stateIn = (record: CallRecord): AnyState => {
  if (record.format !== FORMAT || !Array.isArray(record.args) || !(record.place > 0)) throw record;
  return record.failure ? failure(decodeFailure(record.failure)) : PENDING;
};
