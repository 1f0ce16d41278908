import { asAtom, type Cache, type Definition, type Origin } from "../../cache/cache.js";
import { WeakValues } from "../../cache/weak-values.js";
import { inDevelopment } from "../../core/development.js";
import type { UserId } from "../../core/generation.js";
import { later } from "../../core/later.js";
import { type Success, succeeded } from "../../core/state.js";
import { type Cell, cellsIn } from "../../graph/cells.js";
import { PlainEntry } from "../../graph/plain.js";
import { doubtInactiveNodes } from "../../graph/version.js";
import { isMatchingServer, watchHydration } from "../../host/hydration.js";
import type { OwnedCaches } from "../../store/owned-caches.js";
import { resetWatchers } from "../../store/reset-watchers.js";
import type { WritableAtom } from "../../types/atoms.js";
import type { StorageAtomOptions } from "../../types/reads.js";
import { type AnyOptions, nameFor, StorageItem } from "./item.js";

declare module "../../cache/cache.js" {
  interface Definition {
    /** A storage atom's key. */
    readonly storageKey?: string;
  }
}

interface Declared {
  readonly storageKey: string;
  readonly storageOptions: AnyOptions;
}

type StorageDefinition = Definition & Declared;

/** Every storage atom that is still in memory. */
const declared = /* @__PURE__ */ new WeakValues<Declared>();
/**
 * By key, the storage atoms that have had a stored value. A reset must remove that value even after
 * a family has freed the atom.
 */
const seenInStorage = /* @__PURE__ */ new Map<string, Declared>();

/** A server's storage, if it has one, would be every request's. */
const hasStorage = (cache: Cache): boolean => cache.isLongLived && !cache.isSnapshot;

const removeValuesOf = (cache: Cache, user: UserId): void => {
  const inMemory = [...declared.refs.keys()].flatMap((key) => declared.get(key) ?? []);
  for (const { storageKey, storageOptions } of [...inMemory, ...seenInStorage.values()]) {
    const item = new StorageItem(nameFor(storageKey, storageOptions, user), storageOptions);
    // Storage that is blocked holds nothing, and has been reported if it was ever used.
    if (hasStorage(cache) && !storageOptions.acrossUsers) item.save(undefined, () => {});
  }
};

/** The cell holds the storage item, so that the text last seen lasts as long as the value. */
interface StoredCell extends Cell {
  item: StorageItem;
}

/** A plain atom that saves what is written to it, and takes whatever others save. */
class StoredEntry extends PlainEntry {
  declare readonly atom: StorageDefinition;
  declare protected readonly cell: StoredCell;
  #stopListening: (() => void) | undefined;

  /** A store from `createStore` may be read before any render. Any other cache is made by one. */
  get #isFirstRender(): boolean {
    const { hasMounted, env, owner } = this.cache;
    return !hasMounted && !!(env.provider ?? !(owner as Partial<OwnedCaches>).inForce);
  }

  /** With no listener for storage's events, an inactive entry looks there on each read. */
  override read(): unknown {
    if (!this.isActive) {
      this.#catchUp();
      // An inactive entry hears no storage event, so a dependent must ask again next time.
      later(doubtInactiveNodes);
    }
    const value = super.read();
    // Only ever on Preact, which hydrates from the live cache, as it has no server snapshot.
    if (!isMatchingServer(this.#isFirstRender)) return value;
    later(() => this.publish(this.value));
    return this.initial;
  }

  /** A snapshot is offered the store's value, and must not show it. */
  override accept(state: Success<unknown>, origin?: Origin): void {
    if (!this.cache.isSnapshot) super.accept(state, origin);
  }

  /** Another tab's event may still be on its way, and an updater must see its write. */
  beforeWrite(): void {
    this.#catchUp();
  }

  override amend(value: unknown): void {
    // JSON has no `undefined`, so that removes the text, and leaves what other readers will find.
    super.amend(value === undefined ? this.initial : value);
    if (hasStorage(this.cache)) this.cell.item.save(value, this.cache.env.report);
    this.#noteText();
    doubtInactiveNodes();
  }

  override release(): void {
    super.release();
    this.#stopListening?.();
    this.#stopListening = undefined;
    doubtInactiveNodes();
  }

  protected override onJoin(isFirst: boolean): void {
    super.onJoin(isFirst);
    this.#catchUp();
    this.#stopListening?.();
    this.#stopListening = this.cell.item.listen(this.#catchUp);
  }

  readonly #catchUp = (): void => {
    const { cache, cell, initial } = this;
    const { storageKey, storageOptions } = this.atom;
    const name = nameFor(storageKey, storageOptions, cache.env.user);
    // A store from `createStore` may be read before its provider says who the user is.
    if (name !== cell.item.name) {
      cell.item = new StorageItem(name, storageOptions);
      this.setCell(succeeded(initial));
    }
    const found = hasStorage(cache) && cell.item.fetchIfChanged(initial, cache.env.report);
    if (!found) return;
    this.#noteText();
    this.setCell(found);
    super.read();
  };

  #noteText(): void {
    const { storageKey, storageOptions } = this.atom;
    if (this.cell.item.text !== null) seenInStorage.set(storageKey, { storageKey, storageOptions });
  }
}

/**
 * A plain atom that is kept as JSON under `key`, by default in `localStorage`, and apart for each
 * `user`. Tabs, stores and widgets agree on its value. A server, and hydration, show `initial`.
 */
export const storageAtom = <A>(
  key: string,
  initial: A,
  options: StorageAtomOptions<NoInfer<A>> = {},
): WritableAtom<A> => {
  inDevelopment(() => {
    if (typeof key !== "string") {
      throw new Error(
        `effect-micro-hooks: storageAtom needs a string for its key, and got ${typeof key}. Pass the key first, and then the initial value.`,
      );
    }
  });
  watchHydration();
  resetWatchers.add(removeValuesOf);
  const storageOptions = options as AnyOptions;
  const { acrossUsers } = options;
  const definition: StorageDefinition = {
    kind: "plain",
    options: { label: key, acrossUsers },
    storageKey: key,
    storageOptions,
    createEntry(cache) {
      const name = nameFor(key, storageOptions, cache.env.user);
      const known = cellsIn(cache, acrossUsers).byAtom.get(this) as StoredCell | undefined;
      // Plain atoms stay when someone signs in, but this one's name changes.
      const cell: StoredCell =
        known?.item.name === name
          ? known
          : {
              state: succeeded(initial),
              listeners: new Set(),
              entryCount: 0,
              item: new StorageItem(name, storageOptions),
            };
      return new StoredEntry(this, cache, initial, cell);
    },
  };
  declared.set({}, definition);
  return asAtom(definition);
};
