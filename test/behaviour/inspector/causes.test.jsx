// What the panel says beside a run's reason, and its list of calls.
import { beforeEach, describe, expect, test } from "vitest";
import {
  atom,
  createStore,
  effectAtom,
  mutation,
  query,
  useAtomMutation,
  useAtomValue,
} from "#hooks";
import { Fx } from "#programs";
import { consoleLog, flush, gate, mountHook } from "../../support/harness.jsx";
import { fakeClock, join, testStore } from "../atoms/helpers.jsx";
import { createRoom, mountChat } from "../atoms/two-way-helpers.jsx";
import { columns, openPanel } from "./helpers.js";

let tests = 0;
/** In each label of one test. */
let mine;
beforeEach(() => {
  fakeClock();
  mine = `causes${++tests}x`;
});

/** A mutation with a gate for each call that has started. */
const gatedMutation = (name, options) => {
  const calls = [];
  const save = () => calls[calls.push(gate()) - 1].program;
  return [mutation(name, save, options), calls];
};

const reasonsIn = async (panel) => columns(await panel.rows(), 1).flat();

describe("a reason names", () => {
  test("the end of a list that a page is for", async () => {
    const list = await mountChat(createRoom({ label: mine }).chat(12));
    const panel = openPanel(mine);
    await list.call("loadEarlier", "loadMore", "restart");
    expect(await reasonsIn(panel)).toEqual([
      "refresh",
      "call next page",
      "call earlier page",
      "mount",
    ]);
  });

  test.each(["succeed", "fail"])("the tags and the mutation, whose calls %s", async (end) => {
    const store = testStore();
    const issue = query(mine, Fx.succeed, { tags: (id) => ["issues", `issue:${id}`, "other"] });
    const [rename, calls] = gatedMutation("rename", { invalidates: ["issues", "issue:7"] });
    const useIssue = () => [useAtomValue(issue(7)), useAtomMutation(rename)[1]];
    const hook = await mountHook(useIssue, { provider: { store } });
    const panel = openPanel(mine);
    hook.current[1]();
    await flush();
    await calls[0][end]("down");
    store.invalidate("other");
    await flush();
    store.refresh(issue);
    await flush();
    expect(await reasonsIn(panel)).toEqual([
      "refresh",
      'invalidate "other"',
      'invalidate "issues", "issue:7", after rename',
      "mount",
    ]);
    panel.setFilter("rename call");
    expect(columns(await panel.rows(), 0)).toContainEqual(["hook rename"]);
  });

  test("a mutation that has no tags, and whose write a load may have missed", async () => {
    const store = testStore();
    const likes = query(mine, () => Fx.succeed(1));
    const optimistic = (update) => update(likes(), (count) => count + 1);
    const [like, calls] = gatedMutation("like", { optimistic });
    const panel = openPanel(mine);
    const hook = await mountHook(() => useAtomMutation(like)[1], { provider: { store } });
    hook.current();
    await flush();
    await join(store, likes());
    await calls[0].succeed();
    expect(await reasonsIn(panel)).toEqual(["invalidate after like", "mount"]);
  });

  test("the input that changed, and computes no other to find it", async () => {
    const store = testStore();
    const [search, page, bare] = [atom("", { label: "search" }), atom(1, { key: "page" }), atom(0)];
    const me = query("me", () => Fx.succeed("Ada"), { staleTime: Infinity });
    let computed = 0;
    const hint = atom((get) => `${get(search)}${computed++}`);
    const rows = effectAtom(
      (get) => {
        for (const input of [get(search) ? search : hint, page, bare]) get(input);
        return get.result(me());
      },
      { label: mine },
    );
    const panel = openPanel(mine);
    await join(store, rows);
    for (const input of [search, page, bare, me()]) {
      store.set(input, "changed");
      await flush();
    }
    expect(await reasonsIn(panel)).toEqual([
      "input me()",
      "input an unlabelled plain atom",
      "input page",
      "input search",
      "mount",
    ]);
    const withPanel = computed;
    panel.remove();
    computed = 0;
    const other = testStore();
    await join(other, rows);
    other.set(search, "changed");
    await flush();
    expect(withPanel).toBe(computed);
  });

  test.each([
    ['invalidate "tag"', ({ store }) => store.invalidate("tag")],
    ["input id", ({ store, id }) => store.set(id, 2)],
  ])("%s, which came while the atom had no reader", async (reason, cause) => {
    const [store, id] = [testStore(), atom(1, { label: "id" })];
    const options = { label: mine, tags: ["tag"], staleTime: Infinity };
    const data = effectAtom((get) => Fx.succeed(get(id)), options);
    const panel = openPanel(mine);
    await store.prefetch(data);
    await flush();
    cause({ store, id });
    await join(store, data);
    expect(await reasonsIn(panel)).toEqual([reason, "mount"]);
  });
});

describe("calls", () => {
  test.each([
    ["queue", "waiting", {}],
    ["parallel", "pending", {}],
    ["queue", "waiting", false],
  ])("under %s show as pending, %s and failed (provider: %j)", async (how, second, provider) => {
    consoleLog.expected = !provider;
    const [rename, calls] = gatedMutation(mine, { concurrency: how });
    const hook = await mountHook(() => useAtomMutation(rename)[1], { provider });
    hook.current(7, "a");
    hook.current(8, "b");
    await flush();
    const panel = openPanel(mine);
    expect(await panel.rows("Calls")).toEqual([
      [`${mine} (7, "a")`, "pending"],
      [`${mine} (8, "b")`, second],
    ]);
    await hook.remove();
    await calls[0].fail("down");
    expect(columns(await panel.rows(), 1).flat()).toEqual(['failure "down"', "pending"]);
    await calls[1].succeed();
    expect(await panel.rows()).toEqual([[`${mine} (7, "a")`, 'failure "down"']]);
    // The app has shown the failure to nobody, whatever the panel shows.
    expect(provider ? hook.reported : consoleLog.calls.flat()).toEqual(["down"]);
  });

  test("go with their user", async () => {
    const [rename, calls] = gatedMutation(mine);
    const hook = await mountHook(() => useAtomMutation(rename)[1], { provider: { user: "Ada" } });
    const panel = openPanel(mine);
    hook.current("secret");
    await flush();
    await calls[0].fail("down");
    expect(await panel.rows("Calls")).toHaveLength(1);
    await hook.setProvider({ user: "Bob" });
    expect(await panel.rows()).toEqual([]);
  });
});

test("a prefetch that fails is logged with its key, and has it in the panel", async () => {
  consoleLog.expected = true;
  const store = createStore();
  const panel = openPanel(mine);
  await store.prefetch(query(mine, () => Fx.fail("down"))(7));
  await flush();
  expect(consoleLog.calls).toEqual([[expect.any(String), `["${mine}",7]`, "down"]]);
  expect(columns(await panel.rows(), 0, 3)).toEqual([[`atom ${mine}(7)`, 'failure "down"']]);
  await store.dispose();
});

test("a call is waiting behind another mutation's call in its scope, and in no other", async () => {
  const scope = (room) => room;
  const [add, adds] = gatedMutation(`${mine} add`, { scope });
  const [edit] = gatedMutation(`${mine} edit`, { scope });
  const hook = await mountHook(() => [add, edit].map((each) => useAtomMutation(each)[1]));
  const panel = openPanel(mine);
  const [runAdd, runEdit] = hook.current;
  runAdd("a");
  runEdit("a");
  runEdit("b");
  expect(columns(await panel.rows("Calls"), 1).flat()).toEqual(["pending", "waiting", "pending"]);
  await adds[0].succeed();
  expect(columns(await panel.rows(), 1).flat()).toEqual(["pending", "pending"]);
});
