// Two tabs share a cookie and a server. Texts are requested, read and delivered at separate times, by
// servers that are slow or hours off, among the tabs' own loads and saves. A value lists its saves.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  HydrationBoundary,
  latestValue,
  mutation,
  query,
  refreshOnFocus,
  useAtomMutation,
  useAtomValue,
  useMarkCookie,
} from "#hooks";
import { Fx } from "#programs";
import { cleanup, useLayoutEffect } from "#ui";
import { mount } from "../../support/harness.jsx";
import { MODEL_TIMEOUT, modelSettings } from "../../support/model.js";
import {
  fakeClocks,
  fromServer,
  HOUR,
  markInCookie,
  request,
  setMarkCookie,
  within,
} from "./payloads.jsx";

const IDS = ["a", "b"];

const turns = async (count) => {
  for (let turn = 0; turn < count; turn++) await setImmediate();
};

const pickFrom = (things, pick) => [...things][pick % [...things].length];

const append = (save) => (saves) => [...saves, save];
const put = (save) => (saves) => (saves.includes(save) ? saves : [...saves, save]);

/** Each way to save. With `isEdit`, a value that the tab already has must show the save. */
const waysToSave = (item) => {
  const invalidates = (id) => [id];
  const editing = (edit) => (update, id, save) => update(item(id), edit(save));
  return [
    { options: { invalidates } },
    { options: { optimistic: editing(append) }, isEdit: true },
    { options: { optimistic: editing(append), invalidates, concurrency: "queue" }, isEdit: true },
    { options: { optimistic: editing(put), repeatable: true }, isEdit: true },
    { options: { confirmed: (update, save, id) => update(item(id), put(save)), repeatable: true } },
  ];
};

const openTab = (server, staleTime, faults) => {
  const tab = { loads: new Set(), calls: new Set(), loadCount: 0, layout: new Set(), frames: [] };
  /** For each item: the saves that have been confirmed to this tab, and those that no frame may lack. */
  const [confirmed, owed] = [0, 1].map(() => ({ a: new Set(), b: new Set() }));
  const shown = {};

  // A load reads at once and answers later, so its answer is as old as it can be.
  const load = (id) =>
    Fx.promise((signal) => {
      const value = [...server[id]];
      tab.loadCount++;
      return new Promise((resolve) => {
        const answer = () => tab.loads.delete(answer) && resolve(value);
        tab.loads.add(answer);
        signal.addEventListener("abort", () => tab.loads.delete(answer));
      });
    });
  const options = { tags: (id) => [id], staleTime, idleTtl: Infinity };
  const item = refreshOnFocus(query("item", load, options));

  // A call's first step writes to the server, unless it is refused, and its second is the reply.
  const send = (id, save) =>
    Fx.flatMap(
      Fx.promise(
        () =>
          new Promise((resolve) => {
            const step = (isRefused) => {
              const isWritten = server[id].includes(save);
              if (!isWritten && !isRefused) return server[id].push(save);
              tab.calls.delete(step);
              resolve(isWritten);
            };
            tab.calls.add(step);
          }),
      ),
      (isWritten) => (isWritten ? Fx.succeed(save) : Fx.fail("refused")),
    );
  const ways = waysToSave(item).map((way, index) => ({
    ...way,
    definition: mutation(`save ${index}`, send, way.options),
  }));

  const Saver = ({ way }) => {
    way.run = useAtomMutation(way.definition, { onError: () => {} })[1];
    return null;
  };
  const Reader = ({ id, isRoute }) => {
    const state = useAtomValue(item(id));
    // A frame that was rendered before a reply may commit after it.
    const [mustHave, known] = [[...owed[id]], [...confirmed[id]]];
    useLayoutEffect(() => {
      const saves = latestValue(state);
      shown[id] = state;
      if (isRoute) tab.frames.push(saves);
      if (mustHave.some((save) => !saves?.includes(save)))
        faults.push(`${id} shows ${saves}, which undoes one of ${mustHave}`);
      if (saves && new Set(saves).size < saves.length) faults.push(`${id} counts twice: ${saves}`);
      for (const save of known) if (saves?.includes(save)) owed[id].add(save);
      if (saves) tab.hasHad = { ...tab.hasHad, [id]: true };
    });
    return null;
  };
  const Marks = () => useMarkCookie() ?? null;

  let routes = 0;
  let route;
  const tree = () =>
    within(
      { onError: (error) => faults.push(error) },
      <>
        <Marks />
        {ways.map((way, index) => (
          <Saver key={String(index)} way={way} />
        ))}
        {[...tab.layout].map((id) => (
          <Reader key={id} id={id} />
        ))}
        {route}
      </>,
    );
  const root = mount(tree());
  tab.render = () => root.rerender(tree());
  tab.visit = ({ text, id }) => {
    tab.frames = [];
    route = (
      <HydrationBoundary key={routes++} state={text}>
        <Reader id={id} isRoute />
      </HydrationBoundary>
    );
    tab.render();
  };
  tab.save = (id, save, pick) => {
    const { run, isEdit } = pickFrom(ways, pick);
    const mustShow = isEdit && tab.hasHad?.[id];
    run(id, save).then(({ _tag }) => {
      if (_tag !== "success") return;
      confirmed[id].add(save);
      if (mustShow) owed[id].add(save);
    });
  };
  tab.expectRight = (id) => {
    expect(shown[id]).toEqual({
      _tag: "success",
      value: expect.arrayContaining([...confirmed[id]]),
    });
    expect(server[id]).toEqual(expect.arrayContaining(shown[id].value));
  };
  return Object.assign(tab, { requested: new Set(), onTheirWay: new Set(), visited: [] });
};

const play = async ({ staleTime, ahead }, script) => {
  const server = { a: [], b: [] };
  const onServer = query("item", (id) => Fx.sync(() => [...server[id]]), { idleTtl: Infinity });
  const faults = [];
  const tabs = [0, 1].map(() => openTab(server, staleTime, faults));
  let saves = 0;

  const answer = async ({ id, mark }, pick) => {
    const sent = JSON.parse(await request((store) => store.prefetch(onServer(id)), { mark }));
    // A slow server reads now, and stamps its value once it has finished.
    if (pick & 8) sent.about.atoms[0].at += 60_000;
    const skew = pick & 16 ? pickFrom([HOUR, -HOUR, 40], pick >> 5) : 0;
    return { id, text: fromServer(JSON.stringify(sent), { ahead: ahead + skew }) };
  };
  const takeFrom = (things, pick) => {
    const thing = pickFrom(things, pick);
    things.delete(thing);
    return thing;
  };
  const visit = (tab, payload) => {
    tab.visited.push(payload);
    tab.visit(payload);
  };
  const settle = async () => {
    const waiting = () => tabs.flatMap(({ loads, calls }) => [...calls, ...loads]);
    do {
      for (const step of waiting()) step();
      await turns(4);
    } while (waiting().length);
  };
  const focus = () => window.dispatchEvent(new Event("focus"));

  const actions = {
    request: (tab, id, pick) => tab.requested.add({ id, mark: pick % 7 ? markInCookie() : null }),
    read: async (tab, _id, pick) =>
      tab.requested.size && tab.onTheirWay.add(await answer(takeFrom(tab.requested, pick), pick)),
    prefetchLink: async (tab, id, pick) =>
      tab.onTheirWay.add(await answer({ id, mark: markInCookie() }, pick)),
    arrive: (tab, _id, pick) => tab.onTheirWay.size && visit(tab, takeFrom(tab.onTheirWay, pick)),
    navigate: async (tab, id, pick) => visit(tab, await answer({ id, mark: markInCookie() }, pick)),
    // With nothing in flight, a new route has the server's value at once, whatever has come before.
    navigateAtRest: async (tab, id, pick) => {
      focus();
      await settle();
      const { loadCount } = tab;
      visit(tab, await answer({ id, mark: markInCookie() }, pick));
      await turns(4);
      expect([new Set(tab.frames.map(String)), tab.loadCount]).toEqual([
        new Set([String(server[id])]),
        loadCount,
      ]);
    },
    back: (tab, _id, pick) => tab.visited.length && tab.visit(pickFrom(tab.visited, pick)),
    save: (tab, id, pick) => tab.save(id, ++saves, pick),
    saveWhole: async (tab, id, pick) => {
      tab.save(id, ++saves, pick);
      for (let steps = 0; steps < 2; steps++) {
        await turns(2);
        [...tab.calls].at(-1)?.();
      }
    },
    saveElsewhere: (_tab, id) => server[id].push(++saves),
    stepCall: (tab, _id, pick) => pickFrom(tab.calls, pick)?.(pick % 5 === 0),
    answerLoad: (tab, _id, pick) => pickFrom(tab.loads, pick)?.(),
    toggleLayout: (tab, id) => {
      if (!tab.layout.delete(id)) tab.layout.add(id);
      tab.render();
    },
    focus,
    openFourTabs: () => setMarkCookie("w-1.x-1.y-1.z-1"),
    settle,
    wait: () => vi.advanceTimersByTime(11_000),
    setClockBack: () => vi.setSystemTime(Date.now() - HOUR),
  };

  try {
    await turns(4);
    for (const [action, where, pick, pauses] of script) {
      vi.advanceTimersByTime(1);
      // Most steps are for one item in one tab, so that they meet.
      await actions[action](tabs[+(where > 5)], IDS[+(where % 4 === 3)], pick);
      if (pauses) await turns(3);
      expect(faults).toEqual([]);
    }
    for (const tab of tabs) {
      tab.layout = new Set(IDS);
      tab.render();
    }
    await settle();
    for (const tab of tabs) IDS.forEach(tab.expectRight);
    expect(faults).toEqual([]);
  } finally {
    await settle();
    cleanup();
    setMarkCookie(undefined);
  }
};

const settings = fc.record({
  staleTime: fc.constantFrom(0, Infinity, Infinity),
  ahead: fc.constantFrom(0, 3 * HOUR, -7 * HOUR),
});
const steps = fc.array(
  fc.tuple(
    fc.constantFrom(
      ...["request", "read", "prefetchLink", "prefetchLink", "arrive", "arrive", "arrive"],
      ...["navigate", "navigate", "navigateAtRest", "back", "toggleLayout", "focus"],
      ...["save", "saveWhole", "saveWhole", "saveElsewhere", "stepCall", "stepCall", "answerLoad"],
      ...["openFourTabs", "settle", "wait", "setClockBack"],
    ),
    fc.noBias(fc.nat(7)),
    fc.noBias(fc.nat(255)),
    fc.boolean(),
  ),
  { minLength: 5, maxLength: 40, size: "max" },
);

test(
  "no frame undoes a confirmed save, and a route at rest asks for nothing",
  () => {
    fakeClocks();
    return fc.assert(fc.asyncProperty(settings, steps, play), modelSettings(26, 100));
  },
  MODEL_TIMEOUT,
);
