import { type Failure, PENDING, type Success } from "../core/state.js";
import { delayAfter } from "../http/transient.js";
import { type Database, offlineError } from "./database.js";
import type { Queue, QueuedCall } from "./queue.js";

/**
 * How one attempt ended, unless it was interrupted.
 * - `success`, `failure`: that is the call's outcome.
 * - `stall`: it met an error that every tab should wait out.
 * - `pass`: this tab leaves the call to another, for now.
 */
export type Attempt =
  | Success<unknown>
  | Failure<unknown, unknown>
  | { readonly _tag: "stall" | "pass"; readonly error?: unknown }
  | undefined;

export interface SenderHost {
  /** Runs a call once. */
  attempt(call: QueuedCall): Promise<Attempt>;
  /** Whether this tab may send for its user just now. */
  maySend(): boolean;
  /** The calls cannot go on for now. */
  onStall(): void;
}

/**
 * Sends a queue's calls, in order. Every tab has a sender, and the one that holds the Web Lock
 * works. Any tab with a pending call asks for the lock, so one takes over when the holder closes.
 */
export class Sender {
  readonly #database: Database;
  readonly #queue: Queue;
  readonly #host: SenderHost;
  /** Whether the queue may hold a call that the present round, if any, will not reach. */
  #needsRound = false;
  /** Whether a failed call has been retried, and so goes ahead of the rest of the present round. */
  #isOrderOutdated = false;
  #isBusy = false;
  /** Set while waiting after a stall. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stalls = 0;
  #hasReported = false;

  constructor(database: Database, queue: Queue, host: SenderHost) {
    this.#database = database;
    this.#queue = queue;
    this.#host = host;
  }

  get isWaiting(): boolean {
    return !!this.#timer;
  }

  /** Sends what is pending, unless the sender is waiting after a stall. */
  async send(): Promise<void> {
    this.#needsRound = true;
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#needsRound && this.#isReady()) await this.#withLock(() => this.#round());
    this.#isBusy = false;
  }

  /** Sends without waiting any longer, as the server may be within reach again. */
  sendNow(): void {
    this.#stalls = 0;
    this.stopWaiting();
    this.send();
  }

  /** Starts again from the oldest pending call, once any attempt under way has ended. */
  sendFromOldest(): void {
    this.#isOrderOutdated = true;
    this.sendNow();
  }

  /** Waits out a stall, this tab's or another's. */
  wait(delay: number): void {
    this.stopWaiting();
    this.#stalls++;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.send();
    }, delay);
    this.#host.onStall();
  }

  stopWaiting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #isReady(): boolean {
    return !this.#timer && this.#host.maySend();
  }

  async #withLock(work: () => Promise<void>): Promise<void> {
    const { name, report } = this.#database;
    const safely = (): Promise<void> => work().catch(report);
    try {
      await navigator.locks.request(`${name}:${this.#queue.userKey}`, safely);
    } catch (cause) {
      if (!this.#hasReported)
        report(offlineError("With no Web Locks, two tabs may send one call. Use HTTPS.", cause));
      this.#hasReported = true;
      await safely();
    }
  }

  async #round(): Promise<void> {
    if (!this.#isReady()) return;
    this.#needsRound = this.#isOrderOutdated = false;
    const queue = this.#queue;
    for (const call of await queue.inOrder()) {
      if (call.state === PENDING && (await queue.isDue(call))) {
        if (!this.#isReady()) return;
        const attempt = await this.#host.attempt(call);
        if (!attempt) return void (this.#needsRound = true);
        if (attempt._tag !== "success" && attempt._tag !== "failure") {
          const delay = delayAfter(attempt.error, this.#stalls);
          if (attempt._tag === "stall") queue.announceStall(delay);
          return this.wait(delay);
        }
        this.#stalls = 0;
        await (attempt._tag === "success" ? queue.end(call, attempt) : queue.mark(call, attempt));
      }
      if (this.#isOrderOutdated) return;
    }
  }
}
