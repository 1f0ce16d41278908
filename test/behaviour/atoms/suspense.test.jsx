import { setTimeout } from "node:timers/promises";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, effectAtom, useAtomRefresh } from "#hooks";
import { Fx } from "#programs";
import { useState } from "#ui";
import { cachedAtom } from "../../support/definitions.js";
import { Boundary, flush, gate, resource, setup } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { elapse, fakeClock, gatedAtom, mountPage, testStore } from "./helpers.jsx";
import { Loading, shows, suspended, Value } from "./suspense-helpers.jsx";

test("readers suspend for one run, which is not made again when they mount", async () => {
  const [data, runs] = gatedAtom({ idleTtl: 0 });
  const page = await mountPage(
    <>
      {suspended(data)}
      {suspended(data)}
    </>,
  );
  expect(page.text()).toBe("loadingloading");
  await runs[0].succeed("A");
  await shows(page, "AA");
  expect(runs).toHaveLength(1);
});

test("a refresh keeps the content, and a changed input suspends again", async () => {
  const store = testStore();
  const id = atom(1);
  const [data, runs] = gatedAtom({}, (get) => get(id));
  const page = await mountPage(suspended(data), { store });
  await runs[0].succeed("A");
  await shows(page, "A");
  store.refresh(data);
  await flush();
  expect(page.text()).toBe("A");
  await runs[1].succeed("B");
  await shows(page, "B");
  store.set(id, 2);
  await shows(page, "loading");
  await runs[2].succeed("C");
  await shows(page, "C");
  expect(runs).toHaveLength(3);
});

test("an idle atom keeps its reader suspended until it has a value", async () => {
  const store = testStore();
  const id = atom(0);
  const data = effectAtom((get) => get(id) > 0 && Fx.succeed(get(id)));
  const page = await mountPage(suspended(data), { store });
  expect(page.text()).toBe("loading");
  store.set(id, 1);
  await shows(page, "1");
});

describe("over a long wait", () => {
  beforeEach(() => void fakeClock());
  const wait = async (seconds, throttle = 0) => {
    for (let second = 0; second < seconds; second++) {
      await elapse(1000);
      if (setup.ui === "react-19" && second % 2) await setTimeout(throttle);
    }
  };

  test("two slow atoms with idleTtl 0 under one boundary each run once", async () => {
    const [[a, runsOfA], [b, runsOfB]] = [gatedAtom({ idleTtl: 0 }), gatedAtom({ idleTtl: 0 })];
    const page = await mountPage(
      <Loading>
        <Value atom={a} />
        <Value atom={b} />
      </Loading>,
    );
    await wait(6, 310);
    await runsOfA[0].succeed("A");
    await wait(6, 310);
    await runsOfB[0].succeed("B");
    await shows(page, "AB");
    await wait(5);
    expect([runsOfA, runsOfB]).toMatchObject([[{ aborts: 0 }], [{ aborts: 0 }]]);
  });

  test("a reader that is removed while first suspended is released within 4 seconds", async () => {
    const log = [];
    const slow = cachedAtom(() => inOrder(resource(log, "a"), gate().program), { idleTtl: 0 });
    const page = await mountPage(suspended(slow));
    await wait(5);
    await page.show(null);
    await wait(4);
    expect(log).toEqual(["open a", "close a"]);
    await wait(1);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("the failure that a removed reader was waiting for is reported", async () => {
    const [data, runs] = gatedAtom();
    const page = await mountPage(suspended(data));
    await page.show(null);
    await runs[0].fail("no");
    await wait(4);
    expect(page.reported).toEqual(["no"]);
  });
});

describe("errors", () => {
  const error = new Error("broken");

  test.each(["fail", "die"])(
    "the boundary gets what a program does with %s, after one run",
    async (end) => {
      const [data, runs] = gatedAtom();
      const caught = new Set();
      const page = await mountPage(
        <Boundary onCatch={(thrown) => caught.add(thrown)}>{suspended(data)}</Boundary>,
      );
      await runs[0][end](error);
      await shows(page, "crashed");
      await page.show(null);
      expect([[...caught], runs.length, page.reported]).toEqual([[error], 1, []]);
    },
  );

  test("refreshing and resetting the boundary tries again, as often as it takes", async () => {
    const [data, runs] = gatedAtom();
    const Retry = ({ reset }) => {
      const refresh = useAtomRefresh(data);
      return (
        <button type="button" onClick={() => reset(refresh())}>
          retry
        </button>
      );
    };
    const App = () => {
      const [attempt, setAttempt] = useState(0);
      return (
        <Boundary key={attempt} fallback={<Retry reset={() => setAttempt(attempt + 1)} />}>
          {suspended(data)}
        </Boundary>
      );
    };
    const page = await mountPage(<App />);
    for (const attempt of [0, 1]) {
      await runs[attempt].fail(error);
      await shows(page, "retry");
      page.container.querySelector("button").click();
      await shows(page, "loading");
    }
    await runs[2].succeed("A");
    await shows(page, "A");
    expect([runs.length, page.reported]).toEqual([3, []]);
  });

  test("an atom that holds no AsyncState gets an error that names the other hook", async () => {
    const onCatch = vi.fn();
    await mountPage(<Boundary onCatch={onCatch}>{suspended(atom(1))}</Boundary>);
    expect(onCatch.mock.calls[0][0].message).toMatch(/useAtomValue/);
  });
});
