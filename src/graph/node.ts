import { batch, enqueue } from "../cache/batch.js";
import type { Entry, EntryEvent, GraphLinks } from "../cache/cache.js";
import type { Defect } from "../core/runtime.js";
import { reportUndelivered } from "../core/undelivered.js";
import { CYCLE, pull } from "./pull.js";
import { doubtInactiveNodes, version } from "./version.js";

/** Says whether an input has changed in a way that matters to its dependent. */
export type Check = () => boolean;

/**
 * Why a node has an input.
 * - A `Check`: its value was made from that input.
 * - `awaited`: it has asked for the input, and has taken nothing from it yet.
 * - `retired`: an earlier computation read it. It is kept running, in case this one does too.
 */
export type Edge = Check | "awaited" | "retired";

export const isCheck = (edge: Edge | undefined): edge is Check => typeof edge === "function";

/** The node of an entry. One that has no inputs gets its node when it first becomes an input. */
export const nodeOf = (entry: Entry): Node => (entry.node ??= new Node(entry)) as Node;

/**
 * An entry's inputs and observers. It knows nothing of programs or caching.
 *
 * Only while an entry is active do its inputs know of it. So a write marks just what depends on it,
 * and nothing keeps an unused entry in memory. An inactive one checks its inputs when it is read.
 */
export class Node<Of extends Entry = Entry> implements GraphLinks {
  isUpdating = false;
  readonly inputs = new Map<Node, Edge>();
  /** The active nodes that have this one for an input. Each counts as one of its entry's readers. */
  readonly observers = new Set<Node>();
  #mustCompute = false;
  /** An input may have changed. The observers of such a node are suspect too. */
  #isSuspect = false;
  #checkedAt = version;
  #hasInactiveDependent = false;

  constructor(readonly entry: Of) {}

  get isCyclic(): boolean {
    return this.entry.value === CYCLE;
  }

  /** Whether an active node still has this one for an input. */
  get isObserved(): boolean {
    return [...this.observers].some((by) => by.inputs.get(this) !== "retired");
  }

  /** The value is pulled through its inputs, so no reader ever sees half an update. */
  makeCurrent(): Defect | undefined {
    const isCurrent =
      !(this.#mustCompute || this.#isSuspect || this.isUpdating || this.isCyclic) &&
      (this.entry.isActive || this.#checkedAt === version);
    return isCurrent ? undefined : pull(this);
  }

  /** Checks the inputs, and computes if one has changed. Only `pull` calls this. */
  update(): void {
    this.#isSuspect = false;
    this.#checkedAt = version;
    // A cycle's last edge is never made, so only computing again shows whether it is still there.
    this.#mustCompute ||= this.isCyclic;
    for (const edge of this.inputs.values()) this.#mustCompute ||= isCheck(edge) && edge();
    if (this.#mustCompute) this.compute();
    this.#mustCompute = false;
  }

  onPublish(): void {
    // While this node is updating, each of its dependents is being checked or has been marked.
    if (!this.isUpdating) this.#markDependents();
  }

  outdate(): void {
    this.#mustCompute = true;
    batch(() => this.#markDependents());
  }

  hear(event: EntryEvent): void {
    const { entry } = this;
    if (event === "release") this.pruneInputs();
    // A dependent that has retired the entry may never read its failure.
    if (event === "settle" && entry.readerCount === this.observers.size && !this.isObserved)
      reportUndelivered(entry.value);
  }

  activate(): Entry[] {
    const joined = new Set<Node>([this]);
    for (const node of joined) {
      if (node.entry.isActive) continue;
      node.entry.isActive = true;
      for (const input of node.inputs.keys()) {
        if (!input.entry.isActive || !input.entry.readerCount) joined.add(input);
        input.observers.add(node);
        input.entry.countReader();
      }
    }
    return [...joined].map(({ entry }) => entry);
  }

  /** Retired inputs do not count. */
  upstream(): Entry[] {
    const reached = new Set<Node>([this]);
    for (const node of reached)
      for (const [input, edge] of node.inputs) if (edge !== "retired") reached.add(input);
    return [...reached].slice(1).map(({ entry }) => entry);
  }

  /**
   * Makes `entry` an input, which may start it. `checkFor` gets its value from after that, and gives
   * the check for a change from that value. Without one, the input is only `awaited`.
   */
  dependOn<A>(entry: Entry<A>, checkFor?: (value: A | Defect) => Check): A | Defect {
    return batch(() => {
      const input = nodeOf(entry);
      // Nodes that observed each other would never be released.
      if (entry.read() === CYCLE && input.isUpdating) return CYCLE;
      if (!this.entry.isActive) input.#hasInactiveDependent = true;
      else if (!input.observers.has(this)) {
        entry.addReader(true);
        input.observers.add(this);
      }
      const value = entry.read();
      const edge = this.inputs.get(input);
      this.inputs.set(input, checkFor?.(value) ?? (isCheck(edge) ? edge : "awaited"));
      return value;
    });
  }

  /** Depends on the value that `entry` has now. */
  follow<A>(entry: Entry<A>): A | Defect {
    return this.dependOn(entry, (seen) => () => !Object.is(entry.read(), seen));
  }

  /** A cycle that runs through a program is never on the stack, where `pull` would see it. */
  refuseCycle(entry: Entry): void {
    const input = nodeOf(entry);
    const edge = this.inputs.get(input);
    if (this.isUpdating || (edge && edge !== "retired")) return;
    entry.read();
    // An active input can reach only a node that is observed. This spares a long chain its search.
    const mayReach = this.isObserved || !entry.isActive;
    if (input === this || (mayReach && input.upstream().includes(this.entry))) throw CYCLE.error;
  }

  retireInputs(): void {
    for (const input of this.inputs.keys()) this.inputs.set(input, "retired");
  }

  /** Drops the retired inputs. An inactive node also stops waiting, and observes none. */
  pruneInputs(): void {
    for (const [input, edge] of this.inputs) {
      if (this.entry.isActive && edge !== "retired") continue;
      if (isCheck(edge)) input.#hasInactiveDependent = true;
      else this.inputs.delete(input);
      if (input.observers.delete(this)) input.entry.removeReader();
    }
  }

  /** Gives the entry a value that is made from the inputs as they are now. */
  protected compute(): void {}

  #markDependents(): void {
    const marked: Node[] = [this];
    for (const node of marked) {
      if (node.#hasInactiveDependent) doubtInactiveNodes();
      if (node.entry.isActive || node.entry.listeners.size) enqueue(node.entry);
      for (const observer of node.observers) {
        if (observer.#isSuspect || !isCheck(observer.inputs.get(node))) continue;
        observer.#isSuspect = true;
        marked.push(observer);
      }
    }
  }
}
