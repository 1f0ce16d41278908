import { startTransition, useLayoutEffect, useState } from "react";
import { expect, test, vi } from "vitest";
import { atom, atomFamily, useAtomValue } from "#hooks";
import { cachedAtom } from "../../support/definitions.js";
import { flush } from "../../support/harness.jsx";
import { gates } from "../../support/observe.js";
import { mountPage, testStore } from "./helpers.jsx";
import { Loading, Value } from "./suspense-helpers.jsx";

test("a write in the middle of a time-sliced render tears no commit", async () => {
  const count = atom(0);
  const double = atom((get) => get(count) * 2);
  const store = testStore();
  const rendered = [];
  const commits = [];
  let show;
  const Slow = ({ index }) => {
    const value = useAtomValue(index % 2 ? double : count) / (index % 2 ? 2 : 1);
    // Longer than React's slice, so that it yields after each row and the write lands between two.
    for (const end = performance.now() + 6; performance.now() < end; );
    if (rendered.push(value) === 1) queueMicrotask(() => store.set(count, 1));
    return value;
  };
  const App = () => {
    const [rows, setRows] = useState([]);
    show = setRows;
    useLayoutEffect(() => void commits.push(document.body.textContent));
    return rows.map((index) => <Slow key={index} index={index} />);
  };
  const page = await mountPage(<App />, { store });
  startTransition(() => show([0, 1, 2, 3]));
  await vi.waitFor(() => expect(page.text()).toBe("1111"));
  expect(rendered[0]).toBe(0);
  expect(commits.filter(Boolean)).toEqual(["1111"]);
});

test("a transition to another key keeps the old content until the new has loaded", async () => {
  const loads = gates();
  const data = atomFamily((id) =>
    cachedAtom(() => loads[id].program, { staleTime: id === "a" ? Infinity : 0 }),
  );
  const store = testStore();
  store.set(data("a"), "A");
  let go;
  const App = () => {
    const [id, setId] = useState("a");
    go = setId;
    return (
      <Loading>
        <Value atom={data(id)} />
      </Loading>
    );
  };
  const page = await mountPage(<App />, { store });
  startTransition(() => go("b"));
  await vi.waitFor(() => expect(loads.b.starts).toBe(1));
  expect(page.text()).toBe("A");
  await loads.b.succeed("B");
  await vi.waitFor(() => expect(page.text()).toBe("B"));
  await flush();
  expect(loads.b.starts).toBe(1);
});
