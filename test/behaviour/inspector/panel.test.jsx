import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, atomFamily, effectAtom, useAtomValue, useEffectResult, useRunEffect } from "#hooks";
import { Fx, service } from "#programs";
import { flush, gate, mountHook, resource } from "../../support/harness.jsx";
import {
  elapse,
  fakeClock,
  hydratedStore,
  join,
  loaded,
  mountReader,
  testStore,
} from "../atoms/helpers.jsx";
import { as, User } from "../atoms/services.js";
import { columns, mountInspector, openPanel } from "./helpers.js";

let tests = 0;
/** In each label of one test. */
let mine;
beforeEach(() => {
  fakeClock();
  mine = `panel${++tests}x`;
});

describe("runs", () => {
  test("show the newest first, with their label, reason, duration and outcome", async () => {
    const now = vi.spyOn(performance, "now").mockReturnValue(0);
    const panel = openPanel(mine);
    const gates = [gate(), gate(), gate()];
    const hook = await mountHook(
      (id) => useEffectResult(gates[id].program, [id], { label: mine }),
      {
        props: 0,
      },
    );
    now.mockReturnValue(40);
    await hook.setProps(1);
    now.mockReturnValue(1540);
    await gates[1].fail({ _tag: "NotFound" });
    await hook.setProps(2);
    now.mockReturnValue(1545);
    expect(await panel.rows()).toEqual([
      [`hook ${mine}`, "deps", "5 ms", "running"],
      [`hook ${mine}`, "deps", "1.5 s", 'failure { _tag: "NotFound" }'],
      [`hook ${mine}`, "mount", "40 ms", "interrupt"],
    ]);
  });

  test("of an atom show though they began before the panel, with no duration", async () => {
    const { reader } = await loaded({ key: mine });
    const panel = openPanel(mine);
    expect(await panel.rows("Open")).toEqual([[`atom ${mine}`, "mount", "–", "success"]]);
    await reader.leave();
    expect(await panel.rows()).toEqual([]);
  });
});

describe("atoms", () => {
  test("of each kind and store show, though they were loaded before the panel", async () => {
    const store = hydratedStore({ key: `${mine}-sent`, value: [1] });
    const plain = atom(1, { label: `${mine}-plain` });
    const times = atomFamily((_name, by) => atom((get) => get(plain) * by, { label: "times" }));
    await join(store, times(mine, 2));
    await join(store, plain);
    store.get(effectAtom(() => Fx.void, { key: `${mine}-sent`, tags: ["a", "b"] }));
    testStore().set(plain, 5);
    await mountReader(plain);
    await mountReader(plain, false);
    await elapse(3000);

    const panel = openPanel(mine);
    const rows = await panel.rows("Atoms");
    expect(columns(rows, 0, 1, 3, 4).sort()).toEqual([
      [`derived times ("${mine}", 2)`, "2", "1", ""],
      [`effect ${mine}-sent`, "success [1]", "0", "a b"],
      [`plain ${mine}-plain`, "1", "1", ""],
      [`plain ${mine}-plain`, "1", "1", ""],
      [`plain ${mine}-plain`, "1", "2", ""],
      [`plain ${mine}-plain`, "5", "0", ""],
    ]);
    expect(rows.find(([name]) => name.startsWith("effect"))[2]).toBe("3.2 s");
    expect(panel.root.querySelectorAll("caption")).toHaveLength(4);
  });

  test("can be refreshed, and invalidated by a tag", async () => {
    const { runs } = await loaded({ label: mine, tags: ["todos"] });
    const panel = openPanel(mine);
    await panel.rows("Atoms");
    panel.button(`Refresh ${mine}`).click();
    expect(columns(await panel.rows(), 1)).toEqual([['refreshing "first"']]);
    await runs[1].fail("offline");
    expect(columns(await panel.rows(), 1)).toEqual([['failure "offline"']]);
    panel.button("Invalidate todos").click();
    await flush();
    await runs[2].succeed("third");
    expect(columns(await panel.rows(), 1)).toEqual([['success "third"']]);
    expect(columns(await panel.rows("Runs"), 1)).toEqual([
      ['invalidate "todos"'],
      ["refresh"],
      ["mount"],
    ]);
  });

  test("stop and expire as if there were no panel", async () => {
    const { store, data, runs, reader } = await loaded({ label: mine, idleTtl: 1000 });
    const panel = openPanel(mine);
    await panel.rows("Atoms");
    store.refresh(data);
    await flush();
    await reader.leave();
    expect(columns(await panel.rows(), 1, 3)).toEqual([['invalid "first"', "0"]]);
    await elapse(1000);
    expect([await panel.rows(), runs.length, runs[1].aborts]).toEqual([[], 2, 1]);
  });
});

describe("nothing of an earlier user shows", () => {
  const inbox = atomFamily((_name) => effectAtom(() => service(User)));
  const everyTab = async (panel) => {
    const shown = [];
    for (const tab of ["Runs", "Open", "Calls", "Atoms"]) shown.push(await panel.rows(tab));
    return JSON.stringify(shown);
  };
  const useUser = (name) => {
    useAtomValue(inbox(name));
    useEffectResult(() => Fx.flatMap(service(User), Fx.fail), []);
  };

  test.each([true, false])("after new services (with a store: %s)", async (hasStore) => {
    const [ada, bob] = [`${mine}Ada`, `${mine}Bob`];
    const store = hasStore ? testStore() : undefined;
    const panel = openPanel("");
    let name = ada;
    const hook = await mountHook(() => useUser(name), { provider: { store, services: as(ada) } });
    expect(await everyTab(panel)).toContain(ada);
    name = bob;
    await hook.setProvider({ store, services: as(bob) });
    const shown = await everyTab(panel);
    expect(shown).toContain(bob);
    expect(shown).not.toContain(ada);
    expect(await everyTab(openPanel(""))).not.toContain(ada);
  });

  test("a frame later, though no atom of theirs ever ran", async () => {
    const store = hydratedStore({ key: mine, value: "Ada" });
    const hook = await mountReader(atom("nobody", { key: mine }), { store, services: as("Ada") });
    const panel = openPanel(mine);
    expect(columns(await panel.rows("Atoms"), 1)).toEqual([['"Ada"']]);
    await hook.unmount();
    await elapse(16);
    expect(panel.root.querySelector("tbody tr")).toBeNull();
  });

  test("after a reset, though a scope that will not close is still listed", async () => {
    const panel = openPanel("");
    const [store, closing] = [testStore(), gate()];
    const stuck = effectAtom(() => Fx.as(resource([], "", closing.program), mine), { key: mine });
    await store.prefetch(stuck);
    expect(await everyTab(panel)).toContain(mine);
    store.reset();
    await flush();
    expect(await everyTab(panel)).not.toContain(mine);
    expect(columns(await panel.rows("Open"), 0)).toContainEqual(["atom (of a user who has gone)"]);
    await closing.succeed();
  });
});

test("a panel that is removed leaves no element or timer, and another goes on", async () => {
  const [first, second] = [openPanel(mine), openPanel(mine)];
  first.remove();
  first.remove();
  await mountHook(() => useRunEffect(Fx.void, [], { label: mine }));
  expect(await second.rows()).toHaveLength(1);
  second.remove();
  expect([document.querySelector("effect-inspector"), vi.getTimerCount()]).toEqual([null, 0]);
});

test("the close button removes the panel, gives the focus back and tells the app", () => {
  const opener = document.body.appendChild(document.createElement("button"));
  opener.focus();
  const onClose = vi.fn();
  const panel = openPanel(mine, { onClose });
  panel.button("Close").focus();
  panel.button("Close").click();
  expect([document.querySelector("effect-inspector"), vi.getTimerCount()]).toEqual([null, 0]);
  expect([document.activeElement, document.adoptedStyleSheets.length]).toEqual([opener, 0]);
  panel.remove();
  expect(onClose).toHaveBeenCalledOnce();
  opener.remove();
});

test("a store works in a page that has no FinalizationRegistry", async () => {
  vi.stubGlobal("FinalizationRegistry", undefined);
  const { store, data } = await loaded();
  expect(store.get(data).value).toBe("first");
});

test("with no document, mountInspector says what to do", () => {
  vi.stubGlobal("document", undefined);
  expect(mountInspector).toThrow("Call it in the browser");
  vi.unstubAllGlobals();
});
