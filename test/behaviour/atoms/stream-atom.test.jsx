import * as Context from "effect/Context";
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  dehydrate,
  effectAtom,
  fromAsyncIterable,
  hydrate,
  idle,
  keepUnchanged,
  pending,
  refreshOnReconnect,
  streamAtom,
  success,
  useAtomMount,
} from "#hooks";
import { Fx, makeTag } from "#programs";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { mountMutation, plus, valuesIn } from "../mutations/helpers.jsx";
import {
  elapse,
  fakeClock,
  join,
  mountPage,
  mountReader,
  pendingAfter,
  refreshing,
  testStore,
} from "./helpers.jsx";
import { socketAtom } from "./stream-helpers.jsx";
import { shows, suspended } from "./suspense-helpers.jsx";

const OPEN = { isOpen: true };
const CLOSED = { isOpen: false };

const following = async (options, read, wrap = (inner) => inner) => {
  const [inner, sockets] = socketAtom(options, read);
  const live = wrap(inner);
  const store = testStore();
  const reader = await join(store, live);
  await sockets[0].send(1);
  return { live, sockets, store, reader };
};

/** A stream atom that emits 1, and then waits for its gate. */
const endingAtom = () => {
  const ends = [];
  const live = streamAtom((emit) => {
    emit(1);
    ends.push(Object.assign(gate(), { emit }));
    return ends.at(-1).program;
  });
  return [live, ends];
};

test("readers share one run, which the last to leave closes", async () => {
  const [live, sockets] = socketAtom();
  const store = testStore();
  const first = await join(store, live);
  const second = await join(store, live);
  expect(store.get(live)).toEqual(pending());
  await sockets[0].send((none) => [none]);
  const third = await join(store, live);
  await sockets[0].send((list) => [...list, 2]);
  expect(second.heard).toEqual([success([undefined]), success([undefined, 2])]);
  await Promise.all([first.leave(), second.leave()]);
  expect(sockets).toMatchObject([OPEN]);
  await third.leave();
  await sockets[0].send("late");
  expect([sockets, store.get(live).value]).toMatchObject([[CLOSED], [undefined, 2]]);
});

test("it opens for each first reader whatever its staleTime, showing the last value", async () => {
  const { live, sockets, store, reader } = await following({ staleTime: Infinity });
  await reader.leave();
  await join(store, live);
  expect([sockets, store.get(live)]).toMatchObject([[CLOSED, OPEN], refreshing(1)]);
  await sockets[1].send((none = 10) => none + 1);
  expect(store.get(live)).toEqual(success(11));
});

test("a first reader joins a stream that is held open", async () => {
  const [live, sockets] = socketAtom();
  const store = testStore();
  await mountHook(() => useAtomMount(live), { provider: { store } });
  await (await join(store, live)).leave();
  await sockets[0].send(1);
  await join(store, live);
  expect([sockets, store.get(live)]).toMatchObject([[OPEN], success(1)]);
});

test("a changed input, or an invalidation, opens it anew and silences the old", async () => {
  const room = atom("a");
  const { live, sockets, store } = await following({ tags: ["chat"] }, (get) => get(room));
  store.set(room, "b");
  await sockets[0].send("old");
  expect(store.get(live)).toEqual(pendingAfter(1));
  await sockets[1].send(2);
  store.invalidate("chat");
  await sockets[1].send("old");
  expect(store.get(live)).toEqual(refreshing(2));
  expect(sockets).toMatchObject([CLOSED, CLOSED, { ...OPEN, args: "b" }]);
});

test("nothing of one user's stream reaches the next", async () => {
  const User = makeTag("stream/User");
  const [live, sockets] = socketAtom();
  const reader = await mountReader(live, { services: Context.make(User, "A") });
  await sockets[0].send("A's");
  await reader.setProvider({ services: Context.make(User, "B") });
  await sockets[0].send("A's");
  expect(reader.current).toEqual(pending());
  await sockets[1].send("B's");
  reader.store.reset();
  await sockets[1].send("B's");
  expect(reader.current).toEqual(pending());
  expect(sockets).toMatchObject([CLOSED, CLOSED, OPEN]);
});

describe("a write", () => {
  test.each(["set", "update"])(
    "by %s leaves it open, and the next updater sees it",
    async (how) => {
      const { live, sockets, store } = await following();
      store[how](live, (n) => n + 10);
      await sockets[0].send((n) => n + 100);
      expect([sockets, store.get(live)]).toMatchObject([[OPEN], success(111)]);
    },
  );

  describe("that is pending, and adds 10", () => {
    const patched = async () => {
      const app = await following();
      const hook = await mountMutation({}, { store: app.store });
      const call = hook.patch(app.live, plus(10));
      await flush();
      return { ...app, call, seen: () => valuesIn(app.reader.heard) };
    };

    test.each(["before", "after"])(
      "counts once if an updater echoes it %s its success",
      async (when) => {
        const { live, sockets, store, call, seen } = await patched();
        if (when === "after") await call.succeed();
        await sockets[0].send(plus(10));
        await call.succeed();
        // Only the server knows whether that was the echo, so the stream opens again.
        await sockets[1].send(11);
        expect([sockets, store.get(live)]).toMatchObject([[CLOSED, OPEN], success(11)]);
        expect(seen()).toEqual([1, 11]);
      },
    );

    test("holds back the updaters' emits, and loses none if it fails", async () => {
      const { live, sockets, store, call } = await patched();
      await sockets[0].send(plus(100));
      await sockets[0].send(plus(1000));
      expect(store.get(live)).toEqual(success(11));
      await call.fail("no");
      expect([sockets, store.get(live)]).toMatchObject([[OPEN], success(1101)]);
    });

    test("and hangs, holds back 1,000 values, and shows the newest if it fails", async () => {
      fakeClock();
      const { live, sockets, store, call, seen } = await patched();
      for (let price = 1; price <= 1000; price++) sockets[0].emit(price * 100);
      await elapse(60_000);
      expect(store.get(live)).toEqual(success(11));
      await call.fail("no");
      expect([sockets, seen()]).toMatchObject([[OPEN], [1, 11, 100_000]]);
    });
  });

  test("before the first value shows, and the stream goes on", async () => {
    const [live, sockets] = socketAtom();
    const store = testStore();
    await join(store, live);
    store.set(live, 0);
    await flush();
    expect(store.get(live).value).toBe(0);
    await sockets.find(({ isOpen }) => isOpen).send(1);
    expect(store.get(live)).toEqual(success(1));
  });
});

describe("its end", () => {
  test("a failure keeps the last value, and a reconnection opens it again", async () => {
    const [inner, ends] = endingAtom();
    const reader = await mountReader(refreshOnReconnect(inner));
    const reconnect = () => [window.dispatchEvent(new Event("online")), flush()][1];
    await reconnect();
    await ends[0].fail("down");
    ends[0].emit(2);
    await flush();
    expect(reader.current).toEqual({ _tag: "failure", error: "down", previous: 1 });
    await reconnect();
    expect([reader.current, ends.length, reader.reported]).toEqual([success(1), 2, []]);
  });

  test("a defect reaches the boundary, and a failure with no reader is reported", async () => {
    const [live, ends] = endingAtom();
    const reader = await mountReader(live);
    await ends[0].die("broken");
    const holder = await mountHook(() => useAtomMount(live));
    await ends[1].fail("down");
    expect([reader.caught, reader.reported, holder.reported]).toEqual([["broken"], [], ["down"]]);
  });

  test("keeps the last value, or is idle with none, and a further reader starts nothing", async () => {
    const opened = vi.fn(async function* (values) {
      yield* values;
    });
    const of = (...values) => streamAtom(fromAsyncIterable(() => opened(values)));
    const atoms = [of(1, 2), of(), streamAtom(() => null)];
    const store = testStore();
    for (const live of [...atoms, ...atoms]) await join(store, live);
    expect(atoms.map(store.get)).toEqual([success(2), idle(), idle()]);
    expect(opened).toHaveBeenCalledTimes(2);
  });
});

test("Suspense waits for the first value, on one run", async () => {
  const [live, sockets] = socketAtom();
  const page = await mountPage(suspended(live));
  expect(page.text()).toBe("loading");
  await sockets[0].send(1);
  await sockets[0].send(2);
  await shows(page, "2");
  await sockets[0].send(3);
  expect([page.text(), sockets]).toMatchObject(["3", [OPEN]]);
});

test("where window has no events, a suspended reader is not taken for a request", async () => {
  const eventless = (page, name) => (name === "addEventListener" ? undefined : page[name]);
  vi.stubGlobal("window", new Proxy(window, { get: eventless }));
  const [live, ends] = endingAtom();
  const page = await mountPage(suspended(live));
  await shows(page, "1");
  ends[0].emit(2);
  await shows(page, "2");
});

test("a burst of 10,000 emits loses none, and costs one render and one dependent run", async () => {
  const [live, sockets] = socketAtom();
  const double = vi.fn((n) => n * 2);
  const store = testStore();
  const reader = await mountReader(live, { store });
  const doubled = effectAtom((get) => Fx.map(get.result(live), double));
  await join(store, doubled);
  await sockets[0].send(0);
  const commits = reader.commits.length;
  for (let count = 0; count < 10_000; count++) sockets[0].emit((n) => n + 1);
  await flush();
  expect([reader.current, store.get(doubled)]).toEqual([success(10_000), success(20_000)]);
  expect([reader.commits.length - commits, double.mock.calls.length]).toEqual([1, 2]);
});

test("with keepUnchanged, an equal emit keeps the value", async () => {
  const { live, sockets, store } = await following({}, undefined, keepUnchanged);
  const first = { online: ["a"] };
  await sockets[0].send(first);
  await sockets[0].send({ online: ["a"] });
  expect(store.get(live).value).toBe(first);
});

describe("on a server", () => {
  test("a request takes one value and closes it, even with keepAlive", async () => {
    vi.stubGlobal("window", undefined);
    const [live, sockets] = socketAtom({ keepAlive: true });
    const slow = gate();
    const dependent = effectAtom((get) =>
      Fx.flatMap(get.result(live), (n) => Fx.map(slow.program, () => n)),
    );
    const store = testStore();
    const prefetched = store.prefetch(dependent);
    await flush();
    await sockets[0].send(1);
    await sockets[0].send(2);
    await slow.succeed();
    expect([await prefetched, await store.prefetch(live)]).toEqual([success(1), success(1)]);
    expect(sockets).toMatchObject([CLOSED]);
  });

  test("dispose ends the wait for one that never emits", async () => {
    vi.stubGlobal("window", undefined);
    const [live, sockets] = socketAtom();
    const store = testStore();
    const prefetched = store.prefetch(live);
    await flush();
    await store.dispose();
    expect([await prefetched, sockets]).toMatchObject([idle(), [CLOSED]]);
  });

  test("a subscriber with no window follows it all", async () => {
    vi.stubGlobal("window", undefined);
    const { sockets, reader } = await following();
    await sockets[0].send(2);
    expect(reader.heard).toEqual([success(1), success(2)]);
  });

  test.each(["before", "after"])("a payload %s its reader shows, and it opens", async (when) => {
    const server = testStore();
    await server.prefetch(streamAtom((emit) => Fx.sync(() => emit("sent")), { key: "live" }));
    const [live, sockets] = socketAtom({ key: "live" });
    const store = testStore();
    if (when === "after") await join(store, live);
    hydrate(store, dehydrate(server));
    await (when === "after" ? flush() : join(store, live));
    expect(store.get(live).value).toBe("sent");
    await sockets.find(({ isOpen }) => isOpen).send("live");
    expect(store.get(live)).toEqual(success("live"));
  });
});

test("misuse names the fix", () => {
  expect(() => streamAtom(Fx.void)).toThrow(/needs a function.*fromStream/);
});

test("a program from an async iterable that runs twice closes each iterator once", async () => {
  const closed = [];
  let count = 0;
  const source = fromAsyncIterable(() => {
    const id = ++count;
    const next = () => new Promise(() => {});
    return { [Symbol.asyncIterator]: () => ({ next, return: () => closed.push(id) }) };
  });
  const timeout = gate();
  const live = streamAtom((emit) => {
    const program = source(emit);
    return Fx.flatMap(Fx.raceFirst(program, timeout.program), () => program);
  });
  const reader = await join(testStore(), live);
  await timeout.succeed();
  await reader.leave();
  expect(closed).toEqual([2, 1]);
});
