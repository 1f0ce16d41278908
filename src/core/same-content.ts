const contents = (value: object): Record<string, unknown> | undefined => {
  if (value instanceof Date) return { time: +value };
  if (value instanceof Map || value instanceof Set) return [...value] as never;
  // An object that hides its content, such as a File or a URL, has only its identity.
  const isPlain = Array.isArray(value) || value.constructor === Object;
  return isPlain || Object.keys(value).length ? (value as never) : undefined;
};

/** `ancestors` are being compared further up, so meeting one again is a cycle and no difference. */
export const sameContent = (a: unknown, b: unknown, ancestors: unknown[] = []): boolean => {
  if (Object.is(a, b) || ancestors.includes(a)) return true;
  if (!a || !b || typeof a !== "object" || a.constructor !== b.constructor) return false;
  const left = contents(a);
  const right = contents(b);
  if (!left || !right) return false;
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => key in right && sameContent(left[key], right[key], [...ancestors, a]))
  );
};
