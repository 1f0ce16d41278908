// No real key is nested this deep, so one that is must contain itself.
const MAX_DEPTH = 100;

/** A string that two values share only if they have the same content. */
export const contentKey = (value: unknown, depth = 0): string => {
  const keyOf = (part: unknown): string => contentKey(part, depth + 1);
  // With its length in front, no text can pass for the end of one part and the start of another.
  if (typeof value === "string") return `${value.length}:${value}`;
  if (value instanceof Date) return `Date${+value}`;
  if (Object(value) !== value) {
    if (typeof value !== "symbol") return typeof value + value;
  } else if (depth < MAX_DEPTH) {
    if (Array.isArray(value)) return `[${[...value].map(keyOf)}]`;
    const prototype = Object.getPrototypeOf(value);
    if (!prototype || !Object.getPrototypeOf(prototype)) {
      const entryKey = (name: PropertyKey): string => keyOf([name, (value as never)[name]]);
      return `{${Reflect.ownKeys(value as object)
        .map(entryKey)
        .sort()}}`;
    }
  }
  throw new Error(
    process.env.NODE_ENV === "production"
      ? "Atom keys must be plain data."
      : `effect-micro-hooks: ${depth < MAX_DEPTH ? `a ${(value as object).constructor?.name}` : "a value that contains itself"} cannot be compared by content, so it cannot be in a family's arguments or an atom's key. Use primitives, dates, arrays and plain objects, such as an id.`,
  );
};
