/** An instance that hides its content, such as a File or a URL, has no parts: only its identity. */
const partsOf = (value: object): unknown[] | undefined => {
  const keys = Object.keys(value).sort();
  if (keys.length || (value.constructor ?? Object) === Object)
    return keys.flatMap((key) => [key, (value as never)[key]]);
  if (value instanceof Date) return [+value];
  // A Map, a Set or an empty array.
  if (Symbol.iterator in value) return [...(value as Set<unknown>)];
};

/** `ancestors` are being compared further up, so meeting one again is a cycle and no difference. */
export const sameContent = (a: unknown, b: unknown, ancestors: unknown[] = []): unknown => {
  if (Object.is(a, b) || ancestors.includes(a)) return true;
  if (a && b && typeof a === "object" && a.constructor === b.constructor) {
    const left = partsOf(a);
    const right = partsOf(b as object);
    return (
      left?.length === right?.length &&
      left?.every((part, index) => sameContent(part, right?.[index], [...ancestors, a]))
    );
  }
};
