import type { Cache, Definition } from "../cache/cache.js";
import { membersBy } from "../cache/query.js";
import type { Atom } from "../types/atoms.js";
import { writtenEntries } from "./cells.js";
import { contentKey } from "./content-key.js";

/** A plain member that has been set has a value, though nothing may keep its entry. */
const keepWritten = (cache: Cache): void => {
  for (const entry of writtenEntries(cache)) entry.setKept(true);
};

const refuse = (): never => {
  throw new Error(
    "effect-micro-hooks: this atomFamily returns the members of a query or of another family, so it has none of its own to update or refresh. Pass that query or family, or one member.",
  );
};

/**
 * Makes a function that gives the same atom for arguments with the same content. A member that no
 * reader or store needs any more is freed, where the runtime has `WeakRef`.
 */
export const atomFamily = <Args extends unknown[], Member extends Atom<unknown>>(
  create: (...args: Args) => Member,
): ((...args: Args) => Member) => {
  const memberFor = membersBy(contentKey, (args): Member => {
    const member = create(...(args as Args)) as Member & Definition;
    // A family that hands on another's member has not made it.
    if (member.family) {
      family.gather = refuse;
      return member;
    }
    member.family = family;
    member.familyArgs = args;
    return member;
  });
  const family = (...args: Args): Member => memberFor(args);
  family.gather = keepWritten;
  return family;
};
