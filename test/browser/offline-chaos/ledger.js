// The oracle: what has become of each write, and what users may therefore see.
//
// - A request names the user who made its write, and no frame shows another user's row or call.
// - A write reaches the server, or is listed as failed if the server refuses it. It may be lost only
//   if storage did not hold it when the last page that knew of it went.
// - A write reaches the server after each that was pending before it, and those are not sent again.
// - No frame shows a row twice, or takes away a row that is on the server or still on its way.
import { expect } from "vitest";

const isRefused = (id) => id.includes("refused");

export const createLedger = (server) => {
  const writes = new Map();
  const where = (test) => [...writes.values()].filter(test);
  const isSaved = ({ id, user }) => server.rowsOf(user).includes(id);
  const atRisk = () => where((write) => !write.isStored && !write.mayBeLost && !isSaved(write));
  const loseUnheld = () => {
    for (const write of atRisk()) write.mayBeLost = !write.holders.size;
  };
  const mustRemain = (id) => !isRefused(id) && !writes.get(id).mayBeLost;

  return {
    /** The writes that only a page's memory is known to hold. */
    atRisk: () => atRisk().map(({ id }) => id),

    /** `mayNotFit` says that the quota may have no room for it, even with every value deleted. */
    noteWrite: (id, tab, mayNotFit) => {
      const { user, pending } = tab.frame;
      const earlier = where(
        (write) =>
          write.user === user &&
          (write.isStored || write.holders.has(tab) || pending.includes(write.id)),
      );
      writes.set(id, { id, user, earlier, mayNotFit, holders: new Set([tab]) });
    },
    noteStored: (ids) => {
      for (const id of ids) writes.get(id).isStored = true;
    },
    noteTabGone: (tab) => {
      for (const { holders } of writes.values()) holders.delete(tab);
      loseUnheld();
    },
    /** Pages that stay open store what they can as their user leaves, and then forget it. */
    noteUserGone: () => {
      for (const write of writes.values())
        if (write.mayNotFit || write.wasCleared) write.holders.clear();
      loseUnheld();
    },
    noteCleared: (tabs) => {
      for (const write of writes.values()) {
        const lists = ({ frame }) => [...frame.pending, ...frame.failed].includes(write.id);
        const holders = new Set(tabs.filter(lists));
        Object.assign(write, { holders, isStored: false, wasCleared: true });
      }
      loseUnheld();
    },

    checkFrame: (frame, before) => {
      const { user, rows = [], pending, failed } = frame;
      const shown = [...rows, ...pending, ...failed];
      const foreign = shown.filter((id) => writes.get(id).user !== user);
      expect(foreign, `another user's, shown to ${user}`).toEqual([]);
      expect(rows, "a row shows twice").toEqual([...new Set(rows)]);
      expect(
        failed.filter((id) => !isRefused(id)),
        "failed, though not refused",
      ).toEqual([]);
      if (before?.user !== user) return;
      const gone = (before.rows ?? []).filter((id) => !rows.includes(id) && mustRemain(id));
      expect(gone, `rows taken away, in ${JSON.stringify([before, frame])}`).toEqual([]);
    },

    checkRequests: () => {
      const { named, arrived } = server;
      const misnamed = named.filter(([id, user]) => writes.get(id).user !== user);
      expect(misnamed, "sent as another user").toEqual([]);
      for (const { id, earlier } of where(({ id }) => arrived.includes(id))) {
        // After a clearing, a page cannot know that a call which it lists has just ended elsewhere.
        const arrival = (write) => arrived[write.wasCleared ? "indexOf" : "lastIndexOf"](write.id);
        const overtaken = earlier.filter((write) => arrival(write) > arrived.indexOf(id));
        const message = `sent after ${id}, in ${arrived.join(" ")}`;
        expect(
          overtaken.map((write) => write.id),
          message,
        ).toEqual([]);
      }
    },

    /** For a tab on a working network, once it has had the time to send everything. */
    checkAtRest: ({ user, rows, pending, failed }) => {
      expect(pending, "still unsent").toEqual([]);
      const kept = where((write) => write.user === user && !write.mayBeLost);
      const lost = kept.filter((write) => !isSaved(write) && !failed.includes(write.id));
      expect(
        lost.map(({ id }) => id),
        "lost",
      ).toEqual([]);
      expect(rows, "the list on show").toEqual(server.rowsOf(user));
    },
  };
};
