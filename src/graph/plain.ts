import { batch } from "../cache/batch.js";
import { type Cache, type Definition, Entry, type Origin } from "../cache/cache.js";
import type { Overlay, ValueEntry } from "../cache/value-entry.js";
import { inDevelopment } from "../core/development.js";
import { type Success, succeeded } from "../core/state.js";
import { type Cell, cellsIn } from "./cells.js";
import { doubtInactiveNodes } from "./version.js";

/**
 * A plain atom in one cache. What the app sets goes into the cell, which may outlast the cache. A
 * value from a payload goes only into the entry, and so ends with the cache.
 */
export class PlainEntry extends Entry implements ValueEntry {
  cached: Success<unknown>;
  overlay: Overlay | undefined;
  protected readonly cell: Cell;
  /** The state of the cell that it last followed. */
  #followed: Success<unknown>;

  /** A storage atom passes its own `cell`. */
  constructor(
    atom: Definition,
    cache: Cache,
    readonly initial: unknown,
    cell?: Cell,
  ) {
    super(atom, cache);
    const { byAtom } = cellsIn(cache, atom.options.acrossUsers);
    this.cell = cell ??
      byAtom.get(atom) ?? { state: succeeded(initial), listeners: new Set(), entryCount: 0 };
    byAtom.set(atom, this.cell);
    this.cell.entryCount++;
    this.value = (this.cached = this.#followed = this.cell.state).value;
    // A hot reload makes a file's atoms anew. One that has a key takes over from the one that had it.
    inDevelopment(() => {
      if (this.cell.entryCount > 1 || atom.key === undefined || !cache.hasMounted) return;
      const { written } = cellsIn(cache, atom.options.acrossUsers);
      const isReplaced = (other: Definition): boolean =>
        other !== atom &&
        other.kind === "plain" &&
        JSON.stringify(other.key) === JSON.stringify(atom.key);
      // Each reload leaves one more, and the last has the newest value.
      const set = [...written].reverse().find(isReplaced);
      const sent = [...cache.kept].reverse().find((other) => isReplaced(other.atom)) as
        | PlainEntry
        | undefined;
      if (set) this.amend(byAtom.get(set)?.state.value);
      else if (sent && !Object.is(sent.cached.value, sent.initial)) this.accept(sent.cached);
    });
  }

  /** Whether the app has set the atom. If so, no payload may replace the value. */
  get isWritten(): boolean {
    return cellsIn(this.cache, this.atom.options.acrossUsers).written.has(this.atom);
  }

  override read(): unknown {
    this.#follow();
    return super.read();
  }

  accept(state: Success<unknown>, origin: Origin = {}): void {
    if (this.overlay?.holdBack(state, origin)) return;
    this.cached = state;
    this.setKept(true);
    this.announce("accept", origin);
    this.repaint();
  }

  amend(value: unknown): void {
    const { written } = cellsIn(this.cache, this.atom.options.acrossUsers);
    // One that has a key is sent to the browser once it has been set, whatever its value.
    if (Object.is(value, this.initial) && this.atom.key === undefined) written.delete(this.atom);
    else written.add(this.atom);
    batch(() => {
      this.setCell((this.cached = this.#followed = succeeded(value)));
      this.repaint();
    });
  }

  repaint(): void {
    const shown = this.overlay ? this.overlay.shown : this.cached.value;
    if (!Object.is(shown, this.value)) this.publish(shown);
  }

  override release(): void {
    super.release();
    this.cell.listeners.delete(this.#follow);
    if (!this.overlay && this.cached === this.cell.state) this.setKept(false);
  }

  protected override onJoin(isFirst: boolean): void {
    this.cell.listeners.add(this.#follow);
    super.onJoin(isFirst);
  }

  protected setCell(state: Success<unknown>): void {
    this.cell.state = state;
    // An inactive entry of another cache is not told, so its dependents must ask.
    if (this.cell.entryCount > 1) doubtInactiveNodes();
    for (const listener of this.cell.listeners) listener();
  }

  readonly #follow = (): void => {
    const { state } = this.cell;
    if (state === this.#followed) return;
    // The other writer, such as another tab, has seen none of this cache's patches. So the value
    // counts as arriving at moment 0, before any call was sent.
    this.accept((this.#followed = state), { arrivedAt: 0 });
    this.releaseIfUnused();
  };
}
