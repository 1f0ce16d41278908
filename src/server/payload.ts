// A payload is a dehydrated text that has been parsed.
import type { Entry } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { inDevelopment } from "../core/development.js";
import type { UserId } from "../core/generation.js";
import { later } from "../core/later.js";
import { type Success, succeeded } from "../core/state.js";
import { type About, type Item, type Text, VERSION } from "./format.js";

/** An item with what its text says about it, ready to use. */
export interface Sent extends Item, About {
  /** The sender's clock. An item of the first release has none, and nothing is said about it. */
  readonly clock: number | undefined;
  /**
   * When it was loaded, by the sender's time. With no clock this is `NaN`, which is neither older
   * nor newer than any stamp.
   */
  readonly stamp: number;
  /** It comes from storage, and so is no part of a page that a server has just rendered. */
  readonly isRestored?: true;
  readonly payloadId: number;
  /** The names of its upstream atoms, with the fingerprints that they had for the sender. */
  readonly fingerprints: ReadonlyMap<string, number | null>;
  /** Its value for an atom. It is decoded once, so that every cache gets the same objects. */
  readonly stateFor: (entry: Entry) => Success<unknown> | undefined;
}

/** An item that has reached a cache. */
export interface Received extends Sent {
  /** By the cache's `now`. */
  readonly receivedAt: number;
  /** By `nextMoment`. */
  readonly arrivedAt: number;
  /** A moment that its text was requested after, by this cache's mark. With no such mark it is 0. */
  readonly markedAt: number;
  /** Its text came with the document, and not from a later navigation. */
  readonly isOfDocument: boolean;
  cancelExpiry?: (() => void) | undefined;
  /** A later text may say that it is out of date. */
  invalid?: boolean | undefined;
}

export interface Payload {
  /** The same for the same text. */
  readonly id: number;
  readonly byName: Map<string | undefined, Sent>;
  readonly user?: UserId;
  /** The marks that the text echoes. */
  readonly mark?: string | undefined;
  readonly failedNames?: readonly string[] | undefined;
  /** Why the text could not be read, if it could not. */
  readonly error?: Error;
}

/** A number that two values are very unlikely to share. It has 53 bits, from two FNV-like lanes. */
export const hashOf = (json: unknown): number => {
  const text = JSON.stringify(json) ?? "";
  let low = 0x811c9dc5;
  let high = low;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (low >>> 15), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
};

/** The hash that an item with this entry's value would have, if it has a value. */
export const fingerprintOf = ({ atom: { options }, cached }: ValueEntry): number | undefined => {
  try {
    return cached && hashOf(options.encode ? options.encode(cached.value) : cached.value);
  } catch {
    return 0;
  }
};

const decodeOnce = ({ key, value }: Item): Sent["stateFor"] => {
  let isDecoded = false;
  let state: Success<unknown> | undefined;
  return ({ atom: { options }, cache }) => {
    try {
      if (!isDecoded) state = succeeded(options.decode ? options.decode(value) : value);
    } catch (cause) {
      const error = new Error(`hydrate: could not decode ${JSON.stringify(key)}.`, { cause });
      // This may be a render, and `onError` may set state.
      later(() => cache.env.report(error));
    }
    isDecoded = true;
    return state;
  };
};

export const parse = (given: string | null | undefined): Payload => {
  const id = hashOf(`${given}`);
  try {
    // A file may have gained a byte order mark, which `trim` removes.
    const { version, atoms, about, user, mark, failed }: Text = JSON.parse(
      (given as string).trim(),
    );
    if (version !== VERSION) throw { version };
    // Ignore `about` if the app has added or removed items, because its indexes no longer match.
    const { clock, atoms: abouts } = (about?.atoms?.length === atoms.length && about) || {};
    const items = atoms.map((item, index): [string, Sent] => {
      if (item.key === undefined) throw item;
      const { at, tags = [], reads } = abouts?.[index] ?? {};
      const sent = {
        ...abouts?.[index],
        ...item,
        tags: [...tags],
        clock,
        stamp: Number(clock) + Number(at),
        payloadId: id,
        fingerprints: new Map(reads?.map(([key, hash]) => [canonicalJson(key), hash])),
        stateFor: decodeOnce(item),
      };
      return [canonicalJson(item.key), sent];
    });
    return { id, user, mark, byName: new Map(items), failedNames: failed?.map(canonicalJson) };
  } catch (cause) {
    const error = new Error("hydrate: this is not dehydrated state of version 1.", { cause });
    inDevelopment(() => {
      const { version } = Object(cause);
      error.message +=
        typeof version === "number" && version > VERSION
          ? ` It has version ${version}. Update effect-micro-hooks in the browser's bundle.`
          : " Pass the text from dehydrate, unchanged.";
    });
    return { id, byName: new Map(), error };
  }
};
