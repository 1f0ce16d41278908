export type Fields = Record<PropertyKey, unknown>;

const kinds = /* @__PURE__ */ new WeakMap<object, number>();
let kindCount = 0;

/**
 * Whether a getter of the object's class reads something other than its fields, such as a private
 * one. Such a getter fails on a copy of the fields, or finds nothing there.
 */
const hasHiddenField = (value: Fields, prototype: object): boolean => {
  const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(value));
  try {
    for (let owner = prototype; owner; owner = Object.getPrototypeOf(owner)) {
      for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
        if (get && copy[name] === undefined && value[name] !== undefined) return true;
    }
  } catch {
    return true;
  }
  return false;
};

/**
 * What an object holds, as a list of parts: its kind, what it keeps outside its fields, and then
 * the name and value of each field that the caller counts. Two objects have the same content if
 * their parts do.
 *
 * A primitive, a function or an instance that hides some of its content, such as a `File`
 * or a `Redacted`, has no parts.
 */
export const contentOf = (
  value: unknown,
  fieldsOf: (value: Fields) => PropertyKey[],
): unknown[] | undefined => {
  if (!value || typeof value !== "object") return;
  let prototype = Object.getPrototypeOf(value);
  let inner: unknown;
  // Arrays and plain objects are each of one kind, whichever realm made them.
  if (Array.isArray(value)) prototype = Array;
  else if (!prototype || !Object.getPrototypeOf(prototype)) prototype = Object;
  else if (value instanceof Date) inner = +value;
  else if (value instanceof Map || value instanceof Set) inner = [...value];
  // On Effect 4 its label is a field.
  else if ("~effect/Redacted" in value) return;
  // `Option.none()` has no fields, and nothing to hide.
  else if (!Object.keys(value).length && (value as Fields)._tag !== "None") {
    // Reading an iterator would use it up.
    if (!(Symbol.iterator in value) || "next" in value) return;
    inner = [...(value as Iterable<unknown>)];
  } else if (!ArrayBuffer.isView(value) && hasHiddenField(value as Fields, prototype)) return;
  if (!kinds.has(prototype)) kinds.set(prototype, kindCount++);
  const parts = [kinds.get(prototype), inner];
  for (const name of fieldsOf(value as Fields)) parts.push(name, (value as Fields)[name]);
  return parts;
};
