import type { PropKind } from "./types.js";

/** The attribute of a prop: `productId` has `product-id`. */
export const attributeOf = (prop: string): string => prop.replace(/[A-Z]/g, "-$&").toLowerCase();

/** Gives `undefined`, or throws, for text that is not of this kind. */
const parse = (kind: PropKind, text: string, attribute: string): unknown => {
  const word = text.trim();
  if (kind === Number) return word && !Number.isNaN(+word) ? +word : undefined;
  if (kind === Boolean) {
    return word === "false" ? false : ["", "true", attribute].includes(word) || undefined;
  }
  // JSON holds no function, so text never becomes code.
  if (kind === Object || kind === Array || kind === Function) {
    const value: unknown = JSON.parse(text);
    return value instanceof kind ? value : undefined;
  }
  return (kind as (text: string) => unknown)(text);
};

const advice = (kind: PropKind): string =>
  new Map<unknown, string>([
    [Number, "Write a number, such as 5."],
    [Boolean, 'Write the bare attribute, "true" or "false".'],
    [Object, "Write a JSON object, or set the element's property to an object."],
    [Array, "Write a JSON array, or set the element's property to an array."],
    [Function, "Set the element's property to a function."],
  ]).get(kind) ?? "Write text that this prop's parser accepts.";

/**
 * The value of a prop, from its attribute or its property. Text is parsed in both, because
 * frameworks set a property, where there is one, for what their templates write as an attribute.
 * Text that does not parse is logged and counts as absent: a typo should not take a widget down.
 */
export const toProp = (tag: string, prop: string, kind: PropKind, given: unknown): unknown => {
  if (typeof given !== "string") return given ?? undefined;
  const attribute = attributeOf(prop);
  let cause: unknown;
  try {
    const value = parse(kind, given, attribute);
    if (value !== undefined) return value;
  } catch (error) {
    cause = error;
  }
  const problem = `<${tag} ${attribute}="${given}"> does not parse`;
  console.error(
    new Error(
      process.env.NODE_ENV !== "production"
        ? `effect-micro-hooks: ${problem}. ${advice(kind)}`
        : problem,
      { cause },
    ),
  );
  return undefined;
};
