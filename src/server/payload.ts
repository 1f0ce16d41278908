// A payload is a dehydrated text that has been parsed.
import type { Entry, ValueEntry } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import { inDevelopment } from "../core/development.js";
import type { UserId } from "../core/generation.js";
import { later } from "../core/later.js";
import { type Success, succeeded } from "../core/state.js";
import { type Facts, type Item, type Text, VERSION } from "./format.js";

/** An item with its facts, ready to use. */
export interface Sent extends Item, Facts {
  /** The sender's clock. An item of the first release has none, and no facts. */
  readonly clock: number | undefined;
  readonly payloadId: number;
  /** The names of its sources, with the fingerprints that they had for the sender. */
  readonly fingerprints: ReadonlyMap<string, number | null>;
  /** Its value for an atom. It is decoded once, so that every cache gets the same objects. */
  readonly stateFor: (entry: Entry) => Success<unknown> | undefined;
}

export interface Payload {
  /** The same for the same text. */
  readonly id: number;
  readonly byName: ReadonlyMap<string | undefined, Sent>;
  readonly user?: UserId;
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

const read = ({ version, atoms, about, user, failed }: Text, id: number): Payload => {
  if (version !== VERSION || atoms.some(({ key }) => key === undefined)) throw new TypeError();
  // Whoever has taken items out of a text, or put them in, has left the facts out of step.
  if (about?.atoms?.length !== atoms.length) about = undefined;
  const items = atoms.map((item, index): [string, Sent] => {
    const facts = about?.atoms[index];
    return [
      canonicalJson(item.key),
      {
        ...facts,
        ...item,
        tags: [...(facts?.tags ?? [])],
        clock: about?.clock,
        payloadId: id,
        fingerprints: new Map(facts?.reads?.map(([key, hash]) => [canonicalJson(key), hash])),
        stateFor: decodeOnce(item),
      },
    ];
  });
  return { id, user, byName: new Map(items), failedNames: failed?.map(canonicalJson) };
};

const explain = (version: unknown): string => {
  const isNewer = typeof version === "number" && version > VERSION;
  let fix = "";
  inDevelopment(() => {
    fix = isNewer
      ? ` This release reads up to ${VERSION}. Update effect-micro-hooks in the browser's bundle.`
      : " Pass the text from dehydrate, unchanged.";
  });
  return `hydrate: ${isNewer ? `the state has version ${version}` : "this is not dehydrated state"}.${fix}`;
};

export const parse = (given: string | null | undefined): Payload => {
  const id = hashOf(String(given));
  let text: Text | undefined;
  try {
    // A file may have gained a byte order mark, which `trim` removes.
    return read((text = JSON.parse((given as string).trim())), id);
  } catch (cause) {
    return { id, byName: new Map(), error: new Error(explain(text?.version), { cause }) };
  }
};
