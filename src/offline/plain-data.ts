// What IndexedDB can keep. It quietly turns an instance of an app's class into something plainer.

const fieldsOf = (part: object): unknown[] => (ArrayBuffer.isView(part) ? [] : Object.values(part));

/** The objects that make up `value`. A faithful copy has its own in the same order. */
export const partsOf = (value: unknown): object[] => {
  const parts = new Set<object>([[value]]);
  for (const part of parts)
    for (const inner of part instanceof Map || part instanceof Set ? part : fieldsOf(part))
      if (Object(inner) === inner) parts.add(inner);
  return [...parts];
};

/**
 * How many prototypes an object has. They are counted and not compared, as a value may come from
 * another realm. A test's fake `Date` extends the real one, and counts as that.
 */
const depthOf = (part: object | null): number =>
  !part ? 0 : part === Date.prototype ? 2 : depthOf(Object.getPrototypeOf(part)) + 1;

/** A copy of `value`, as IndexedDB would give it back. It throws if that lacks a class or a field. */
export const copyOf = <A>(value: A): A => {
  const copy = structuredClone(value);
  const copies = partsOf(copy);
  partsOf(value).forEach((part, index) => {
    const copied = copies[index] as object;
    if (depthOf(part) > depthOf(copied) || fieldsOf(part).length > fieldsOf(copied).length)
      throw new TypeError(
        `It holds an instance of ${part.constructor.name}, which is not plain data.`,
      );
  });
  return copy;
};

/** What can be stored or posted of `value`, or `undefined` if nothing can. */
export const cloneIfPossible = (value: unknown): unknown => {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
};
