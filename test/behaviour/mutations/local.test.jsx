// Patches on atoms that no program loads.
import { describe, expect, test } from "vitest";
import { atom, atomFamily, hydrate, success } from "#hooks";
import { join, testStore } from "../atoms/helpers.jsx";
import { as } from "../atoms/services.js";
import { mountMutation, plus, withLikes } from "./helpers.jsx";

describe("a plain atom", () => {
  test("keeps the patches that succeed, and no others", async () => {
    const count = atom(0);
    const hook = await mountMutation();
    const { heard } = await join(hook.store, count);
    const [first, second] = [hook.patch(count, plus(1)), hook.patch(count, plus(10))];
    await second.succeed();
    await first.fail("no");
    hook.store.set(count, plus(100));
    expect(heard).toEqual([1, 11, 10, 110]);
  });

  test.each(["succeed", "fail"])("keeps what is typed while a call waits to %s", async (end) => {
    const draft = atom("hello");
    const hook = await mountMutation();
    const call = hook.patch(draft, () => "");
    hook.store.set(draft, "next");
    expect(hook.store.get(draft)).toBe("next");
    await call[end]("no");
    expect(hook.store.get(draft)).toBe("next");
  });

  test.each([
    ["succeed", 1],
    ["fail", 7],
  ])("shows a payload only if the call does not %s", async (end, expected) => {
    const count = atom(0, { key: "count" });
    const hook = await mountMutation();
    const call = hook.patch(count, plus(1));
    hydrate(hook.store, JSON.stringify({ version: 1, atoms: [{ key: "count", value: 7 }] }));
    expect(hook.store.get(count)).toBe(1);
    await call[end]("no");
    expect(hook.store.get(count)).toBe(expected);
  });

  test("keeps a write from another provider of its store, which sees no patch", async () => {
    const count = atom(0);
    const store = testStore();
    const one = await mountMutation({}, { store, user: "Ada", services: as("one") });
    const two = await mountMutation({}, { store, user: "Ada", services: as("two") });
    const call = one.patch(count, plus(1));
    two.store.set(count, plus(10));
    expect([one.store.get(count), two.store.get(count)]).toEqual([11, 10]);
    await call.succeed();
    expect([one.store.get(count), two.store.get(count)]).toEqual([11, 11]);
  });

  test("is not shared by providers with other services, where no user is named", async () => {
    const count = atom(0);
    const store = testStore();
    const ada = await mountMutation({}, { store, services: as("Ada") });
    const bob = await mountMutation({}, { store, services: as("Bob") });
    const call = ada.patch(count, plus(1));
    bob.store.set(count, plus(10));
    await call.succeed();
    expect([ada.store.get(count), bob.store.get(count)]).toEqual([1, 10]);
  });

  test("is reached through its family once it has been read, set or patched", async () => {
    const count = atomFamily(() => atom(0));
    const hook = await mountMutation();
    await join(hook.store, count("read"));
    hook.store.set(count("set"), 10);
    const first = hook.patch(count("patched"), plus(100));
    await hook.patch(count, plus(1)).succeed();
    await first.fail("no");
    const values = ["read", "set", "patched", "new"].map((id) => hook.store.get(count(id)));
    expect(values).toEqual([1, 11, 1, 0]);
  });
});

describe("a writable derived atom", () => {
  const fieldOf = (whole, name) =>
    atom(
      (get) => get(whole)[name],
      (get, set, value) => set(whole, { ...get(whole), [name]: value }),
    );

  test("passes a patch on, and a failure takes back that one alone", async () => {
    const task = atom({ title: "old", votes: 0 });
    const [title, votes] = [fieldOf(task, "title"), fieldOf(task, "votes")];
    const hook = await mountMutation();
    const rename = hook.patch(title, () => "new");
    const [first, second] = [hook.patch(votes, plus(1)), hook.patch(votes, plus(10))];
    expect(hook.store.get(task)).toEqual({ title: "new", votes: 11 });
    await second.succeed();
    await rename.fail("no");
    await first.fail("no");
    expect(hook.store.get(task)).toEqual({ title: "old", votes: 10 });
  });

  test("does so through another, to an effect atom", async () => {
    const { hook, store, likes } = await withLikes();
    const boxed = atom(
      (get) => ({ count: get(likes).value }),
      (_get, set, { count }) => set(likes, count),
    );
    const count = fieldOf(boxed, "count");
    const [first, second] = [hook.patch(count, plus(1)), hook.patch(count, plus(100))];
    expect(store.get(likes)).toEqual(success(111));
    await first.fail("no");
    await second.succeed();
    expect([store.get(likes), store.get(count)]).toEqual([success(110), 110]);
  });

  test("keeps to the row that it meant, after the selection has changed", async () => {
    const [rows, selected] = [atom({ a: 0, b: 0 }), atom("a")];
    const current = atom(
      (get) => get(rows)[get(selected)],
      (get, set, value) => set(rows, (all) => ({ ...all, [get(selected)]: value })),
    );
    const hook = await mountMutation();
    const first = hook.patch(current, plus(1));
    hook.patch(current, plus(10));
    hook.store.set(selected, "b");
    await first.fail("no");
    expect(hook.store.get(rows)).toEqual({ a: 10, b: 0 });
  });

  test("that sets two atoms has both taken back", async () => {
    const [count, edits] = [atom(0), atom(0)];
    const counted = atom(
      (get) => get(count),
      (_get, set, value) => {
        set(count, value);
        set(edits, plus(1));
      },
    );
    const hook = await mountMutation();
    const first = hook.patch(counted, plus(1));
    await hook.patch(counted, plus(10)).succeed();
    await first.fail("no");
    expect([hook.store.get(count), hook.store.get(edits)]).toEqual([10, 1]);
  });

  test("that listens to something is left with one subscription", async () => {
    const count = atom(0);
    let open = 0;
    const listening = atom(
      (get) => {
        open++;
        get.addFinalizer(() => open--);
        return get(count);
      },
      (_get, set, value) => set(count, value),
    );
    const hook = await mountMutation();
    const { heard } = await join(hook.store, listening);
    await hook.patch(listening, plus(1)).succeed();
    expect([heard, open]).toEqual([[1], 1]);
  });
});
