import { latestValue, twoWayQuery, useAtomStore, useInfiniteAtom } from "#hooks";
import { Fx } from "#programs";
import { flush, mountHook } from "../../support/harness.jsx";

const PAGE_SIZE = 3;

/**
 * A server of the rows 0 to `size - 1`, three to a page, and a list on it. With `isGated`, each
 * request waits in `waiting`. `read()` fixes its page early, and `answer(error?)` ends it.
 */
export const createRoom = ({ size = 30, isGated = false, ...options } = {}) => {
  const room = { size, isGated, requests: [], waiting: [], openScopes: 0, error: undefined };
  const pageAt = ({ at, after, before }) => {
    const limit = before ?? room.size;
    const start = at ?? (after === undefined ? Math.max(0, limit - PAGE_SIZE) : after + 1);
    const end = Math.min(start + PAGE_SIZE, limit);
    return {
      rows: Array.from({ length: end - start }, (_, index) => start + index),
      before: start ? { before: start } : null,
      after: end < room.size ? { after: end - 1 } : null,
    };
  };
  const request = (cursor, signal) =>
    new Promise((resolve) => {
      let page;
      const read = () => (page ??= pageAt(cursor));
      const leave = () => (room.waiting = room.waiting.filter((other) => other.read !== read));
      const answer = (error = room.error) => {
        leave();
        resolve(error ? Fx.fail(error) : Fx.succeed(read()));
      };
      signal.addEventListener("abort", leave);
      room.requests.push(Object.entries(cursor).flat().join(" ").trim() || "latest");
      if (room.isGated) room.waiting.push({ read, answer });
      else answer();
    });
  const scope = Fx.acquireRelease(
    Fx.sync(() => room.openScopes++),
    () => Fx.sync(() => room.openScopes--),
  );
  room.load = (cursor) =>
    Fx.flatMap(
      Fx.flatMap(scope, () => Fx.promise((signal) => request(cursor, signal))),
      (reply) => reply,
    );
  room.chat = twoWayQuery("chat", room.load, {
    first: (at) => (at === undefined ? {} : { at }),
    next: (page) => page.after,
    earlier: (page) => page.before,
    ...options,
  });
  room.answer = (error) => {
    room.waiting[0].answer(error);
    return flush();
  };
  room.takeRequests = () => room.requests.splice(0);
  return room;
};

/** Adds a row to a list that has reached its end, unless the row is there. */
export const withRow = (row) => (pages) => {
  const last = pages.at(-1);
  if (!last || last.after || last.rows.at(-1) >= row) return pages;
  return [...pages.slice(0, -1), { ...last, rows: [...last.rows, row] }];
};

export const rowsIn = (state) => latestValue(state)?.flatMap(({ rows }) => rows) ?? [];

/** As in "<3-8>": the rows, which must follow each other, and an arrow at each end that has more. */
export const spanOf = ({ state, hasEarlier, hasMore }) => {
  const rows = rowsIn(state);
  if (!rows.length) return state._tag;
  const isRun = rows.every((row, index) => row === rows[0] + index);
  return `${hasEarlier ? "<" : ""}${isRun ? `${rows[0]}-${rows.at(-1)}` : rows}${hasMore ? ">" : ""}`;
};

/** Mounts a list. `call("loadMore", "loadEarlier")` calls those, and lets each run in turn. */
export const mountChat = async (atom, provider, useMore) => {
  const useList = (shown) => ({ ...useInfiniteAtom(shown), store: useAtomStore(), ...useMore?.() });
  const list = await mountHook(useList, { props: atom, provider });
  list.span = () => spanOf(list.current);
  list.ends = () => `${list.current.earlier._tag} ${list.current.more._tag}`;
  list.call = async (...names) => {
    for (const name of names) {
      list.current[name]();
      await flush();
    }
  };
  list.act = (change) => {
    change(list.current.store);
    return flush();
  };
  return list;
};
