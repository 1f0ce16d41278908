/** A map that keeps no value alive, where the runtime has `FinalizationRegistry`. */
export class WeakValues<Value extends object> {
  readonly refs = new Map<unknown, { deref(): Value | undefined }>();
  readonly #freed: FinalizationRegistry<unknown> | undefined =
    globalThis.FinalizationRegistry &&
    new FinalizationRegistry((key) => this.get(key) || this.refs.delete(key));

  get(key: unknown): Value | undefined {
    return this.refs.get(key)?.deref();
  }

  set(key: unknown, value: Value): Value {
    this.#freed?.register(value, key);
    this.refs.set(key, this.#freed ? new WeakRef(value) : { deref: () => value });
    return value;
  }
}
