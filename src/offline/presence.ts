// Who last opened the boundary in any tab, and so whose cookie a request would carry.
import { promisifyRequest as resultOf } from "idb-keyval";
import { PRESENT_USER, type UserKey } from "./format.js";
import type { Storage } from "./storage.js";

export interface Presence {
  /** Whether that is this tab's user, as far as the tab knows. */
  readonly isHere: () => boolean;
  /** Tells every tab, open now or later, that this tab's user is present. */
  readonly arrive: () => Promise<unknown>;
  readonly hasArrived: () => boolean;
  /** Names the user who follows this one, unless someone else has opened since. */
  readonly handOver: (next: UserKey) => Promise<unknown>;
  /** Asks storage. `heard` is who another tab has just named, and counts if storage names nobody. */
  readonly check: (heard?: UserKey) => Promise<unknown>;
}

/** `onChange` hears of each new present user. */
export const createPresence = (
  { tryTo, get, post }: Storage,
  userKey: UserKey,
  onChange: (present: UserKey) => void,
): Presence => {
  let present = userKey;
  /** Truthy once storage has stopped naming whoever came before this tab. Unset until `arrive`. */
  let announced: unknown;

  /** Says whether storage took it. Full storage still deletes, and no name is better than the last. */
  const announce = async (user: UserKey, isRepeat?: boolean): Promise<unknown> => {
    const hasWritten =
      (await tryTo(async (store) => {
        if (user === userKey || (await resultOf(store.get(PRESENT_USER))) === userKey)
          store.put(user, PRESENT_USER);
      })) ?? (await tryTo((store) => void store.delete(PRESENT_USER)));
    if (hasWritten || !isRepeat) post(user);
    return hasWritten;
  };

  return {
    isHere: () => present === userKey,
    arrive: () => (announced = announce(userKey)),
    hasArrived: () => !!announced,
    handOver: announce,
    check: async (heard) => {
      if (!announced) return;
      // An announcement that has failed is made again, unless a later tab has made its own.
      if (!(await announced) && !(await (announced = heard ?? announce(userKey, true)))) return;
      // Two tabs that open at once each hear the other. Storage knows which was the later.
      const [stored = heard ?? present] = (await get<[UserKey?]>(PRESENT_USER)) ?? [];
      if (stored !== present) onChange((present = stored));
    },
  };
};
