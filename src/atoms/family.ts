import type { Atom } from "../types/atoms.js";
import { contentKey } from "./content-key.js";

/**
 * Makes a function that gives the same atom for arguments with the same content: primitives, dates,
 * arrays and plain objects. A member that no reader or store needs any more is freed.
 */
export const atomFamily = <Args extends unknown[], Member extends Atom<unknown>>(
  create: (...args: Args) => Member,
): ((...args: Args) => Member) => {
  const members = new Map<string, WeakRef<Member>>();
  const freed = new FinalizationRegistry<string>((key) => {
    if (!members.get(key)?.deref()) members.delete(key);
  });
  return (...args) => {
    const key = contentKey(args);
    let member = members.get(key)?.deref();
    if (!member) {
      member = create(...args);
      members.set(key, new WeakRef(member));
      freed.register(member, key);
    }
    return member;
  };
};
