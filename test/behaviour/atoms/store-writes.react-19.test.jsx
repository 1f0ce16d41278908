import { describe, expect, test } from "vitest";
import { atom, atomFamily, effectAtom, hydrate, pending, success, useAtom } from "#hooks";
import { Fx } from "#programs";
import { cachedFamily } from "../../support/definitions.js";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import {
  elapse,
  fakeClock,
  gatedAtom,
  join,
  loaded,
  mountReader,
  refreshing,
  testStore,
} from "./helpers.jsx";

const shout = (text) => `${text}!`;

/** A family whose members 1 and 2 have loaded, and of which only 1 still has a reader. */
const loadedFamily = async () => {
  const runs = { 1: [], 2: [], 3: [] };
  const post = cachedFamily((id) => runs[id][runs[id].push(gate()) - 1].program, {
    staleTime: Infinity,
  });
  const store = testStore();
  const readers = [await join(store, post(1)), await join(store, post(2))];
  for (const id of [1, 2]) await runs[id][0].succeed(`post ${id}`);
  await readers[1].leave();
  return { store, post, runs, heard: readers[0].heard };
};

describe("update", () => {
  test("changes a loaded value, and neither loads nor makes it any fresher", async () => {
    fakeClock();
    const { data, runs, store } = await loaded({ staleTime: 100 });
    await elapse(60);
    store.update(data, shout);
    await elapse(60);
    expect([store.get(data), runs.length]).toEqual([success("first!"), 1]);
    await join(store, data);
    expect(store.get(data)).toEqual(refreshing("first!"));
  });

  test("starts a load in flight again, be it a refresh or the first", async () => {
    const [data, runs] = gatedAtom();
    const store = testStore();
    await join(store, data);
    store.update(data, () => expect.unreachable());
    await runs[0].succeed("too early");
    await runs[1].succeed("first");
    store.refresh(data);
    await flush();
    store.update(data, shout);
    await runs[2].succeed("too early");
    expect([store.get(data), runs.length]).toEqual([refreshing("first!"), 4]);
  });

  test("changes `previous`, and keeps the failure", async () => {
    const { data, runs, store } = await loaded();
    store.refresh(data);
    await flush();
    await runs[1].fail("no");
    store.update(data, shout);
    expect(store.get(data)).toEqual({ _tag: "failure", error: "no", previous: "first!" });
  });

  test("reaches each loaded member with its arguments, and tells only those that change", async () => {
    const { store, post, runs, heard } = await loadedFamily();
    store.get(post(3));
    store.update(post, (text, id) => (id === 1 ? text : `${text} is ${id}`));
    const states = [1, 2, 3].map((id) => store.get(post(id)));
    expect(states).toEqual([success("post 1"), success("post 2 is 2"), pending()]);
    expect([heard.length, runs[3]]).toEqual([1, []]);
  });

  test("reaches plain members that have been set, and passes no arguments to one atom", () => {
    const note = atomFamily(() => atom("new"));
    const store = testStore();
    store.set(note(1), "set");
    store.update(note, (text, id) => `${text} ${id}`);
    store.update(note(2), (...args) => `${args}!`);
    expect([1, 2, 3].map((id) => store.get(note(id)))).toEqual(["set 1", "new!", "new"]);
  });

  test("changes no member of a family if its updater throws for one", async () => {
    const { post, store } = await loadedFamily();
    const updater = (text, id) => (id === 2 ? text.no.such.field : "changed");
    expect(() => store.update(post, updater)).toThrow(TypeError);
    expect([1, 2].map((id) => store.get(post(id)).value)).toEqual(["post 1", "post 2"]);
  });

  test("passes on what an updater throws, and leaves the atom as it was", async () => {
    const { data, store, reader } = await loaded();
    expect(() => store.update(data, (text) => text.no.such.field)).toThrow(TypeError);
    store.update(data, shout);
    expect(reader.heard).toEqual([success("first"), success("first!")]);
  });
});

test("refresh of a family loads members in use now, and others for their next reader", async () => {
  const { store, post, runs } = await loadedFamily();
  store.refresh(post);
  await flush();
  expect([1, 2, 3].map((id) => runs[id].length)).toEqual([2, 1, 0]);
  await join(store, post(2));
  expect(store.get(post(2))).toEqual(refreshing("post 2"));
});

describe("batch", () => {
  test("tells readers and dependents once, while reads inside see each write", async () => {
    const [a, b] = [atom(1), atom(2)];
    const sum = atom((get) => get(a) + get(b));
    const [data, runs] = gatedAtom({}, (get) => [get(a), get(b)]);
    const store = testStore();
    const { heard } = await join(store, sum);
    await join(store, data);
    const inside = store.batch(() => {
      store.batch(() => store.set(a, 10));
      const seen = [store.get(sum), [...heard]];
      store.set(b, 20);
      return seen;
    });
    await flush();
    expect([inside, heard]).toEqual([[12, []], [30]]);
    expect(runs.map(({ args }) => `${args}`)).toEqual(["1,2", "10,20"]);
  });

  test("tells nobody of a change that it undoes, and still tells after a throw", async () => {
    const count = atom(0);
    const store = testStore();
    const { heard } = await join(store, count);
    store.batch(() => [store.set(count, 1), store.set(count, 0)]);
    expect(() => store.batch(() => store.set(count, 2).no)).toThrow(TypeError);
    store.set(count, 3);
    expect(heard).toEqual([2, 3]);
  });
});

describe("reset", () => {
  test("returns plain atoms to their first values, whether set or sent, read or not", async () => {
    const note = atomFamily((key) => atom("first", { key }));
    const names = ["read", "unread", "sent", "waiting"];
    const store = testStore();
    const atoms = names.slice(2).map((key) => ({ key, value: "sent" }));
    hydrate(store, JSON.stringify({ version: 1, atoms }));
    const { heard } = await join(store, note("read"));
    for (const key of names.slice(0, 2)) store.set(note(key), "set");
    expect(store.get(note("sent"))).toBe("sent");
    store.reset();
    expect(names.map((key) => store.get(note(key)))).toEqual(names.map(() => "first"));
    expect(heard).toEqual(["set", "first"]);
  });

  test("starts effect atoms afresh, with no `previous` and no late answer", async () => {
    const { store, post, runs } = await loadedFamily();
    store.refresh(post(1));
    await flush();
    store.reset();
    await runs[1][1].succeed("the last user's");
    expect([store.get(post(1)), store.get(post(2))]).toEqual([pending(), pending()]);
    expect([runs[1].length, runs[2].length]).toEqual([3, 1]);
  });

  test("runs a dependent once, from its reset input, and closes the old scope", async () => {
    const log = [];
    const name = atom("nobody");
    const session = effectAtom((get) => Fx.as(resource(log, get(name)), get(name)));
    const greeting = effectAtom((get) => Fx.map(get.result(session), shout));
    const reader = await mountReader(greeting);
    reader.store.set(name, "Ada");
    await flush();
    log.length = reader.commits.length = 0;
    reader.store.reset();
    await flush();
    expect([log, reader.current]).toEqual([["close Ada", "open nobody"], success("nobody!")]);
    expect(JSON.stringify(reader.commits)).not.toContain("Ada");
  });

  test("forgets what a listening atom has been pushed", async () => {
    let push;
    const message = atom((get) => {
      push = get.setSelf;
      return "none";
    });
    const store = testStore();
    await join(store, message);
    push("for Ada");
    store.reset();
    expect(store.get(message)).toBe("none");
  });
});

describe("a writable derived atom", () => {
  const [first, last] = [atom("Ada"), atom("Lovelace")];
  const full = atom(
    (get) => `${get(first)} ${get(last)}`,
    (_get, set, name) => {
      set(first, name.split(" ")[0]);
      set(last, name.split(" ")[1]);
    },
  );

  test("has its writes heard as one, and takes `update`", async () => {
    const store = testStore();
    const { heard } = await join(store, full);
    store.set(full, "Grace Hopper");
    store.update(full, shout);
    expect(heard).toEqual(["Grace Hopper", "Grace Hopper!"]);
  });

  test("reads its own writes, may set another, and works in a hook", async () => {
    const greeting = atom("");
    const signIn = atom(
      (get) => get(greeting),
      (get, set, name) => {
        set(full, name);
        set(greeting, `Hello, ${get(first)}`);
      },
    );
    const hook = await mountHook(() => useAtom(signIn));
    hook.current[1]("Grace Hopper");
    await flush();
    expect(hook.current[0]).toBe("Hello, Grace");
  });

  test("is the only kind of derived atom that can be set or updated", () => {
    const store = testStore();
    const fixed = atom(() => "fixed");
    for (const write of [store.set, store.update])
      expect(() => write(fixed, shout)).toThrow("give it a second function");
  });
});

test.each([
  ["read-only", []],
  ["writable", [() => {}]],
])("a %s derived atom with `keepAlive` listens until its provider unmounts", async (_, write) => {
  const listeners = new Set();
  const listen = (get) => {
    listeners.add(get.setSelf);
    get.addFinalizer(() => listeners.delete(get.setSelf));
    return "none";
  };
  const lastKey = atom(listen, ...write, { keepAlive: true });
  const reader = await mountReader(lastKey);
  await reader.setProps(null);
  for (const listener of listeners) listener("Enter");
  await reader.setProps(lastKey);
  expect([reader.current, listeners.size]).toEqual(["Enter", 1]);
  await reader.unmount();
  expect(listeners.size).toBe(0);
});
