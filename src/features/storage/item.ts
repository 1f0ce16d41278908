import { onlyJson } from "../../cache/json.js";
import type { UserId } from "../../core/generation.js";
import { later } from "../../core/later.js";
import type { Report } from "../../core/runtime.js";
import { type Success, succeeded } from "../../core/state.js";
import type { StorageAtomOptions, TextStorage } from "../../types/reads.js";

/** The `storage` event skips the page that wrote. Copies of the library tell each other with this. */
const CHANGED = "effect-micro-hooks:storage:";

export type AnyOptions = StorageAtomOptions<unknown>;

/** The name in storage. This is a stored format, so it never changes. */
export const nameFor = (key: string, { acrossUsers }: AnyOptions, user: UserId): string =>
  user == null || acrossUsers ? key : `user:${JSON.stringify(user)}:${key}`;

/** With `decode`, the app has a way back from what a value's own `toJSON` gives, as for a Date. */
function jsonOrToJson(this: Record<string, unknown>, name: string, converted: unknown): unknown {
  return Object.is(converted, this[name]) ? onlyJson.call(this, name) : converted;
}

/** One store's view of one name in storage. Nothing here throws. */
export class StorageItem {
  readonly #options: AnyOptions;
  /** The text that it last read or wrote. After a failed write, the store's value is newer. */
  text: string | null = null;
  /** It has reported that storage is blocked or full, and no write has succeeded since. */
  #hasFailed = false;

  constructor(
    readonly name: string,
    options: AnyOptions,
  ) {
    this.#options = options;
  }

  /** The stored value, or `initial` for none, if the text has changed. */
  fetchIfChanged(initial: unknown, report: Report): Success<unknown> | undefined {
    const before = this.text;
    this.#use(report, (_, text) => (this.text = text));
    if (this.text === before) return;
    try {
      if (this.text !== null) {
        const json = JSON.parse(this.text);
        return succeeded(this.#options.decode ? this.#options.decode(json) : json);
      }
    } catch (cause) {
      this.#complain(report, "is unreadable, and stays until the next write", cause);
    }
    return succeeded(initial);
  }

  /** `undefined` removes it. */
  save(value: unknown, report: Report): void {
    const { encode, decode } = this.#options;
    let text: string | null;
    try {
      const json = encode && value !== undefined ? encode(value) : value;
      text = JSON.stringify(json, decode ? jsonOrToJson : onlyJson) ?? null;
    } catch (cause) {
      // The value is at fault and not the storage, so this is reported each time.
      this.#complain(report, "is not JSON, and stays in memory. Give it encode and decode", cause);
      return;
    }
    this.#use(report, (storage) => {
      if (text === null) storage.removeItem(this.name);
      else storage.setItem(this.name, text);
      this.text = text;
      this.#hasFailed = false;
      globalThis.window?.dispatchEvent?.(new Event(CHANGED + this.name));
    });
  }

  /** Calls `listener` when the text may have changed. A page that comes Back has missed events. */
  listen(listener: () => void): () => void {
    const types = ["storage", "pageshow", CHANGED + this.name];
    const page = globalThis.window;
    for (const type of types) page?.addEventListener?.(type, listener);
    return () => {
      for (const type of types) page?.removeEventListener?.(type, listener);
    };
  }

  /** Where storage is blocked, even naming it throws. */
  #use(report: Report, work: (storage: TextStorage, text: string | null) => void): void {
    try {
      const { storage = localStorage } = this.#options;
      const opened = typeof storage === "function" ? storage() : storage;
      // Before a write too, which would replace a value that could never be read.
      const text = opened.getItem(this.name) ?? null;
      if ((text as Partial<Promise<unknown>> | null)?.then) {
        Promise.resolve(text).catch(() => {});
        throw new TypeError("it needs synchronous storage, and getItem gave a promise");
      }
      work(opened, text);
    } catch (cause) {
      if (!this.#hasFailed) this.#complain(report, "cannot be stored, and stays in memory", cause);
      this.#hasFailed = true;
    }
  }

  /** Reports in a microtask, because this may be a render, and `onError` may set state. */
  #complain(report: Report, what: string, cause: unknown): void {
    later(() => report(new Error(`storageAtom: "${this.name}" ${what}: ${cause}`, { cause })));
  }
}
