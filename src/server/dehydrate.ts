import type { Cache, Entry } from "../cache/cache.js";
import { onlyJson } from "../cache/json.js";
import { isQuery } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { DEFAULT_IDLE_TTL_MS } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import type { Success } from "../core/state.js";
import type { Node } from "../graph/node.js";
import { internalsOf } from "../store/handle.js";
import { hasSharedName } from "../store/name-clashes.js";
import { nameOf } from "../store/names.js";
import type { Store } from "../types/atoms.js";
import { wasGivenText } from "./deliver.js";
import {
  differsFromInitial,
  isUnkeyedPlain,
  loadedState,
  upstreamValuesOf,
} from "./entry-values.js";
import { type About, type Item, type Text, VERSION } from "./format.js";
import { requestMarks } from "./marks.js";
import { fingerprintOf, type Received } from "./payload.js";
import { sentValuesIn } from "./sent-values.js";
import { firstRenderValues, loadedEntries } from "./snapshots.js";

/** In a key's array, `undefined` stands for an argument that was left out, and JSON writes `null`. */
function onlyJsonKey(this: Record<string, unknown>, name: string): unknown {
  return this[name] === undefined ? undefined : onlyJson.call(this, name);
}

const toJson = (value: unknown, replacer: typeof onlyJson, what: string, fix: string): string => {
  try {
    return JSON.stringify(value, replacer);
  } catch (cause) {
    throw new Error(
      `effect-micro-hooks: ${what} is not JSON: ${(cause as Error).message}. ${fix}`,
      {
        cause,
      },
    );
  }
};

/** An entry's key, as the browser will read it. */
const keyOf = ({ atom }: Entry): unknown =>
  JSON.parse(
    toJson(
      atom.key,
      onlyJsonKey,
      "an atom's key",
      "Use strings, numbers, arrays and plain objects.",
    ),
  );

const itemToJson = (item: Item): string =>
  toJson(
    item,
    onlyJson,
    `the value of the atom with the key ${JSON.stringify(item.key)}`,
    "Give the atom encode and decode options.",
  );

const unlessEmpty = <Part>(parts: readonly Part[] = []): readonly Part[] | undefined =>
  parts.length ? parts : undefined;

const aboutUpstreamOf = (entry: QueryEntry): About => {
  const upstream = upstreamValuesOf(entry);
  const unkeyed = upstream.filter(isUnkeyedPlain);
  const keyed = upstream.filter(({ atom }) => atom.key !== undefined);
  return {
    tags: [...new Set(upstream.flatMap(({ atom }) => atom.tags ?? []))],
    sourceCount: upstream.length || undefined,
    reads: unlessEmpty(keyed.map((input) => [keyOf(input), fingerprintOf(input) ?? null] as const)),
    unnamed: unkeyed.length || undefined,
    unnamedSet: unkeyed.some(differsFromInitial) || undefined,
    fromStorage: unkeyed.some(({ atom }) => atom.storageKey !== undefined) || undefined,
  };
};

/** A finer time would only make the text longer. */
const stampOf = (time: number): number => Math.round((time - performance.timeOrigin) * 1000) / 1000;

const aboutFor = (from: About, cache: Cache, loadedAt: number, isInvalid: unknown): About => ({
  tags: unlessEmpty(from.tags),
  sourceCount: from.sourceCount,
  reads: from.reads,
  unnamed: from.unnamed,
  unnamedSet: from.unnamedSet,
  fromStorage: from.fromStorage,
  at: stampOf(loadedAt),
  age: Math.round(Math.abs(cache.now - loadedAt)) || undefined,
  idleTtl: from.idleTtl,
  invalid: !!isInvalid || undefined,
});

/** On a server, the values from which the HTML was rendered. The browser must match those first. */
const earlyValues = (cache: Cache) => (cache.hasMounted ? undefined : firstRenderValues.get(cache));

const describeEntry = (entry: Entry, { value }: Success<unknown>): [Item, About] => {
  const { cache, atom } = entry;
  // If the value came from a payload, that item knows its inputs better than the graph does.
  const lastTaken = sentValuesIn(cache).takenItems.get(entry);
  const item = {
    key: keyOf(entry),
    value: atom.options.encode ? atom.options.encode(value) : value,
    inputs: lastTaken?.inputs ?? ((entry.node as Node | undefined)?.inputs.size || undefined),
    late: earlyValues(cache)?.has(atom) === false || undefined,
  };
  if (!isQuery(entry)) return [item, { at: stampOf(cache.now) }];
  const { idleTtl = DEFAULT_IDLE_TTL_MS } = atom.options;
  const from = {
    ...(lastTaken ?? aboutUpstreamOf(entry)),
    idleTtl: idleTtl < Infinity ? idleTtl : undefined,
  };
  return [item, aboutFor(from, cache, entry.loadedAt, entry.invalidatedBy || entry.isRunning)];
};

/**
 * Describes a received value that no atom has read. Any change in the store may have been meant for
 * that value, so a change marks it invalid.
 */
const describeUnread = (sent: Received, cache: Cache): [Item, About] => [
  { key: sent.key, value: sent.value, inputs: sent.inputs },
  aboutFor(sent, cache, sent.receivedAt - (sent.age ?? 0), sent.invalid || cache.owner.hasChanged),
];

/** A value that a store could send. `describe` is called only if the value is sent. */
interface Candidate {
  readonly holder: object;
  readonly value: unknown;
  readonly describe: () => readonly [Item, About];
}

/** In a browser, a hot reload leaves an unused atom with the key of the one that has replaced it. */
const keyedEntries = (cache: Cache): Entry[] => {
  const byName = new Map<string | undefined, Entry>();
  for (const entry of loadedEntries(cache)) {
    if (entry.atom.key === undefined) continue;
    const other = byName.get(nameOf(entry));
    if (other && loadedState(other) && loadedState(entry)) {
      if (!cache.hasMounted || (other.isActive && entry.isActive)) {
        throw new Error(
          `dehydrate: two atoms have the key ${JSON.stringify(keyOf(entry))}. Give each query its own name, and each atom its own key, with a family's arguments in it.`,
        );
      }
      if (other.isActive) continue;
    }
    if (!other || loadedState(entry)) byName.set(nameOf(entry), entry);
  }
  // Two queries of one name may have loaded for different arguments. The first pass finds the pair.
  for (const entry of byName.values()) hasSharedName(entry);
  return [...byName.values()].filter((entry) => !hasSharedName(entry));
};

/**
 * Whether an input shows an optimistic patch. A value that was loaded from a patch must not be
 * sent.
 */
const isFromPatch = (entry: Entry): boolean =>
  upstreamValuesOf(entry).some(({ overlay }: ValueEntry) => overlay);

const candidatesIn = (cache: Cache, entries: readonly Entry[]): Candidate[] => {
  const candidates = entries.flatMap((entry): Candidate[] => {
    const state = earlyValues(cache)?.get(entry.atom) ?? loadedState(entry);
    if (!state || isFromPatch(entry)) return [];
    return [{ holder: entry, value: state.value, describe: () => describeEntry(entry, state) }];
  });
  const names = new Set(entries.map(nameOf));
  for (const [name, item] of sentValuesIn(cache).unread) {
    // An item of the first release does not say what would make it wrong.
    if (item.clock && !names.has(name))
      candidates.push({
        holder: item,
        value: item.value,
        describe: () => describeUnread(item, cache),
      });
  }
  return candidates;
};

/** The value that each holder was last sent with. For a failure, that is its state. */
const lastSent = /* @__PURE__ */ new WeakMap<object, unknown>();

/**
 * The values of a store's queries, and of its atoms that have a `key`, as versioned JSON that is safe
 * inside a script element. It names the store's `user`, and echoes its `mark`. Of a failure it sends only the key, so the
 * browser tries that atom again. `onlyNew` leaves out what an earlier call has sent.
 */
export const dehydrate = (
  store: Store,
  options?: { readonly onlyNew?: boolean | undefined },
): string => {
  const cache = internalsOf(store).cache();
  const isChosen = (holder: object, value: unknown): boolean =>
    !(options?.onlyNew && lastSent.has(holder) && Object.is(lastSent.get(holder), value));
  const entries = keyedEntries(cache);
  const chosen = candidatesIn(cache, entries).filter(({ holder, value }) =>
    isChosen(holder, value),
  );
  const failed = entries
    .filter(isQuery)
    .filter((entry) => "error" in entry.state && isChosen(entry, entry.state));
  const described = chosen.map(({ describe }) => describe());
  const items = described.map(([item]) => itemToJson(item));
  const rest: Omit<Text, "version" | "atoms"> = {
    user: cache.env.user,
    // A value that came in another text may be from before this request.
    mark: wasGivenText(cache) ? undefined : requestMarks.get(cache.owner),
    failed: unlessEmpty(failed.map(keyOf)),
    about: items.length
      ? { clock: performance.timeOrigin, atoms: described.map(([, about]) => about) }
      : undefined,
  };
  // Only now that nothing can throw.
  for (const { holder, value } of chosen) lastSent.set(holder, value);
  for (const entry of failed) lastSent.set(entry, entry.state);

  const more = JSON.stringify(rest).slice(1, -1);
  // Nothing is left that could end a script element, or open a comment there.
  return `{"version":${VERSION},"atoms":[${items}]${more && `,${more}`}}`.replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
};
