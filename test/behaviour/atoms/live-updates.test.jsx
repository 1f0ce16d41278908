// A socket feeds `store.update` while loads are in flight, each of which may or may not hold its news.
import { beforeEach, describe, expect, test } from "vitest";
import { success } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom, cachedList } from "../../support/definitions.js";
import { flush } from "../../support/harness.jsx";
import { mountMutation } from "../mutations/helpers.jsx";
import { elapse, fakeClock, gatedAtom, join, testStore } from "./helpers.jsx";
import { mountList } from "./infinite-helpers.jsx";

beforeEach(() => void fakeClock());

const REQUEST_MS = 300;

/** A server of message ids. It reads them `readAtMs` into a request. */
const createServer = (readAtMs) => {
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const server = {
    ids: [],
    requests: 0,
    load: (answer = (ids) => ids) =>
      Fx.promise(async () => {
        server.requests++;
        let ids = [...server.ids];
        if (readAtMs) setTimeout(() => (ids = [...server.ids]), readAtMs);
        await wait(REQUEST_MS);
        return answer(ids);
      }),
    /** Adds a message every `everyMs`, and tells `onMessage` of it. */
    feed: async (forMs, everyMs, onMessage) => {
      for (let ms = 0; ms < forMs; ms += everyMs) {
        await elapse(everyMs);
        onMessage(server.ids.push(server.ids.length) - 1);
        await flush();
      }
    },
  };
  return server;
};

const insert = (id) => (ids) => (ids.includes(id) ? ids : [...ids, id]);
const append = (id) => (ids) => [...ids, id];

const pause = async () => {
  for (let turn = 0; turn < 6; turn++) await elapse(REQUEST_MS);
};

describe.each([0, REQUEST_MS - 1])("with a server that reads %i ms into a request", (readAtMs) => {
  const opened = async () => {
    const server = createServer(readAtMs);
    const messages = cachedAtom(() => server.load());
    const store = testStore();
    await join(store, messages);
    const feed = (ms, edit) => server.feed(ms, 150, (id) => store.update(messages, edit(id)));
    return { server, messages, store, feed };
  };

  test("a first load lands within two request times, and more updates add no request", async () => {
    const { server, messages, store, feed } = await opened();
    await feed(2 * REQUEST_MS, insert);
    expect(store.get(messages)).toEqual(success(server.ids));
    await feed(1500, insert);
    expect([store.get(messages), server.requests]).toEqual([success(server.ids), 2]);
  });

  test("so does a refresh, and no update is lost meanwhile", async () => {
    const { server, messages, store, feed } = await opened();
    await elapse(REQUEST_MS);
    const { heard } = await join(store, messages);
    server.ids.push(0);
    await feed(2 * REQUEST_MS, insert);
    expect(store.get(messages).value.toSorted()).toEqual(server.ids);
    expect(store.get(messages).refreshing).toBeFalsy();
    const lengths = heard.map(({ value }) => value.length);
    expect(lengths).toEqual(lengths.toSorted());
  });

  test("an updater that is not safe to repeat ends at the server's value, once the feed pauses", async () => {
    const { server, messages, store, feed } = await opened();
    await feed(900, append);
    await pause();
    expect([store.get(messages), server.requests]).toEqual([success(server.ids), 3]);
  });

  test("and so it does for a reader who comes back later", async () => {
    const server = createServer(readAtMs);
    const messages = cachedAtom(() => server.load(), { staleTime: Infinity });
    const store = testStore();
    const reader = await join(store, messages);
    await server.feed(600, 150, (id) => store.update(messages, append(id)));
    await reader.leave();
    await pause();
    await join(store, messages);
    await pause();
    expect(store.get(messages)).toEqual(success(server.ids));
  });

  test("a next page lands within two request times", async () => {
    const server = createServer(readAtMs);
    const load = (number) => server.load((ids) => ({ number, ids: number ? [] : ids }));
    const pages = cachedList(load, { first: 0, next: ({ number }) => number + 1 });
    const list = await mountList(pages);
    await elapse(REQUEST_MS);
    await list.loadMore();
    const feed = (ms) =>
      server.feed(ms, 150, (id) =>
        list.current.store.update(pages, ([first, ...rest]) => [
          { ...first, ids: insert(id)(first.ids) },
          ...rest,
        ]),
      );
    const expected = () =>
      success([
        { number: 0, ids: server.ids },
        { number: 1, ids: [] },
      ]);
    await feed(2 * REQUEST_MS);
    expect(list.current.state).toEqual(expected());
    await feed(900);
    expect([list.current.state, server.requests]).toEqual([expected(), 3]);
    await pause();
    expect(list.current.state).toEqual(expected());
  });
});

test("a feed that is slower than the server adds no request once the load has landed", async () => {
  const server = createServer(0);
  const messages = cachedAtom(() => server.load());
  const store = testStore();
  await join(store, messages);
  await server.feed(600, 150, (id) => store.update(messages, insert(id)));
  await pause();
  const { requests } = server;
  await server.feed(6000, 600, (id) => store.update(messages, insert(id)));
  expect([store.get(messages), server.requests]).toEqual([success(server.ids), requests]);
});

test("a load that fails under a feed shows its failure, and its retry repeats no update", async () => {
  const [count, runs] = gatedAtom();
  const store = testStore();
  await join(store, count);
  for (const _ of [1, 2, 3]) {
    store.update(count, (n) => n + 1);
    await flush();
  }
  await runs[1].fail("down");
  expect(store.get(count)).toEqual({ _tag: "failure", error: "down" });
  store.refresh(count);
  await flush();
  await runs[2].succeed(3);
  await pause();
  expect([store.get(count), runs.length]).toEqual([success(3), 3]);
});

test("an update that is replayed on a load counts once beside a pending patch", async () => {
  const [messages, runs] = gatedAtom();
  const hook = await mountMutation();
  const { store } = hook;
  await join(store, messages);
  await runs[0].succeed([]);
  const call = hook.patch(messages, append("mine"));
  store.refresh(messages);
  for (const id of ["a", "b"]) {
    await flush();
    store.update(messages, insert(id));
  }
  await runs.at(-1).succeed(["a"]);
  expect(store.get(messages).value).toEqual(["mine", "a", "b"]);
  await call.fail("no");
  expect(store.get(messages).value).toEqual(["a", "b"]);
});
