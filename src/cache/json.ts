type Holder = Record<string, unknown>;

/**
 * A replacer for `JSON.stringify` that refuses what JSON would quietly change, such as a Date or a
 * Set. It reads the holder, as the replacer's own argument has been through `toJSON`.
 */
export function onlyJson(this: Holder, name: string): unknown {
  const value = this[name];
  const prototype = value && Object.getPrototypeOf(value);
  // Arrays and plain objects are told by their shape, whichever realm made them.
  const isJson =
    typeof value === "object"
      ? !(prototype && Object.getPrototypeOf(prototype)) || Array.isArray(value)
      : value === undefined
        ? !Array.isArray(this)
        : typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (isJson) return value;
  throw new TypeError(`"${name}" holds a ${(value as object)?.constructor?.name ?? "gap"}`);
}

/** JSON that is the same for values which differ only in `undefined` fields or the order of fields. */
export const canonicalJson = (value: unknown): string =>
  JSON.stringify(value, function (this: Holder, name) {
    const part = onlyJson.call(this, name);
    return part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  });
