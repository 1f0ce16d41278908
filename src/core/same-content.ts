import { contentOf } from "./content.js";

/**
 * An `undefined` field counts, because a component can list it. So do an error's `message` and
 * `cause`, which are not enumerable.
 */
const partsOf = (value: unknown): unknown[] | undefined =>
  contentOf(value, (object) =>
    Object.keys(object)
      .sort()
      .concat(object instanceof Error ? ["message", "cause"] : []),
  );

/**
 * Whether two values have the same content. What has no parts compares by `Object.is`.
 *
 * Two objects are joined in one group as their comparison begins, since any difference ends it all.
 * So no pair from one group is compared again, and cycles and shared parts cost nothing more.
 */
export const sameContent = (a: unknown, b: unknown): boolean => {
  const joinedTo = new Map<unknown, unknown>();
  const groupOf = (value: unknown): unknown => {
    while (joinedTo.has(value)) {
      const next = joinedTo.get(value);
      // Halves the path, for the next search.
      joinedTo.set(value, (value = joinedTo.get(next) ?? next));
    }
    return value;
  };

  const pairs = [[a, b]];
  for (const pair of pairs) {
    const [left, right] = pair.map(groupOf);
    if (Object.is(left, right)) continue;
    const leftParts = partsOf(left);
    const rightParts = partsOf(right);
    if (!leftParts || leftParts.length !== rightParts?.length) return false;
    joinedTo.set(left, right);
    leftParts.forEach((part, index) => {
      if (!Object.is(part, rightParts[index])) pairs.push([part, rightParts[index]]);
    });
  }
  return true;
};
