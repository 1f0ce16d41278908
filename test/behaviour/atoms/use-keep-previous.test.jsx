import { expect, test } from "vitest";
import {
  hydrate,
  latestValue,
  query,
  useAtomMutation,
  useAtomSuspense,
  useAtomValue,
  useInfiniteAtom,
  useKeepPrevious,
} from "#hooks";
import { Fx } from "#programs";
import { useLayoutEffect } from "#ui";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { elapse, fakeClock, mountPage, testStore } from "./helpers.jsx";
import { Loading, shows } from "./suspense-helpers.jsx";
import { createRoom, spanOf } from "./two-way-helpers.jsx";

/** A query with a gate for each request, by its text. An empty text is skipped. */
const gatedSearch = (options) => {
  const server = { asked: [], gates: {} };
  const load = (text) =>
    Fx.suspend(() => {
      server.asked.push(text);
      return (server.gates[text] = gate()).program;
    });
  return { ...server, search: query("search", (text) => text && load(text), options) };
};

const withoutRepeats = (frames) => frames.filter((frame, index) => frame !== frames[index - 1]);

/** A reader of the search "a", which has loaded "A". A previous value shows in brackets. */
const searching = async (options) => {
  const server = gatedSearch(options);
  const store = testStore();
  const saving = gate();
  const useResults = (text) => {
    const [atom, isPrevious] = useKeepPrevious(text === null ? null : server.search(text));
    const state = useAtomValue(atom);
    const [, shout] = useAtomMutation(() => saving.program, {
      optimistic: (update) => update(server.search, (value) => `${value}!`),
    });
    const shown = state && (latestValue(state) ?? state._tag);
    return { shown: isPrevious ? `(${shown})` : shown, shout };
  };
  const hook = await mountHook(useResults, { props: "a", provider: { store } });
  await server.gates.a.succeed("A");
  const frames = () => withoutRepeats(hook.commits.map(({ shown }) => shown));
  return { ...server, hook, store, frames };
};

test("shows the last value until the new one has come, at one request each", async () => {
  const { hook, gates, asked, frames } = await searching();
  await hook.setProps("b");
  await hook.setProps("c");
  await gates.c.succeed("C");
  expect(frames()).toEqual(["pending", "A", "(A)", "C"]);
  expect([asked, gates.b.aborts]).toEqual([["a", "b", "c"], 1]);
});

test("gives way at once to a cached value, which loads again if it is stale", async () => {
  const { hook, gates, asked, frames } = await searching();
  await hook.setProps("b");
  await gates.b.succeed("B");
  await hook.setProps("a");
  await hook.setProps("b");
  expect(frames()).toEqual(["pending", "A", "(A)", "B", "A", "B"]);
  expect(asked).toEqual(["a", "b", "a", "b"]);
});

test("gives way to a failure, a skipped query and null", async () => {
  const { hook, gates } = await searching();
  await hook.setProps("b");
  await gates.b.fail("down");
  expect([hook.current.shown, hook.reported]).toEqual(["failure", []]);
  await hook.setProps("");
  expect(hook.current.shown).toBe("idle");
  await hook.setProps(null);
  expect(hook.current.shown).toBe(undefined);
});

test.each([
  ["a skipped query", ""],
  ["null", null],
  ["a failure", "broken"],
])("lets go of the last value for good after %s", async (_name, text) => {
  const { hook, store, search, gates, asked } = await searching();
  await hook.setProps(text);
  await gates.broken?.fail("down");
  hook.commits.length = 0;
  store.refresh(search);
  await flush();
  await hook.setProps("b");
  expect(hook.commits.map(({ shown }) => shown)).not.toContain("(A)");
  expect(asked.filter((each) => each !== "broken")).toEqual(["a", "b"]);
});

test("keeps the previous atom in use, so patches and updates reach it", async () => {
  fakeClock();
  const { hook, store, search } = await searching({ idleTtl: 1 });
  await hook.setProps("b");
  await elapse(1000);
  store.update(search, (value) => value.toLowerCase());
  hook.current.shout();
  await flush();
  expect(hook.current.shown).toBe("(a!)");
});

test("shows nothing of the last user's", async () => {
  const { hook, store, frames } = await searching();
  await hook.setProps("b");
  store.reset();
  await flush();
  expect(frames()).toEqual(["pending", "A", "(A)", "pending"]);
});

test("takes a value that a server has sent for the new atom", async () => {
  const { hook, store, asked, frames } = await searching();
  hydrate(store, JSON.stringify({ version: 1, atoms: [{ key: ["search", "b"], value: "B" }] }));
  await hook.setProps("b");
  expect([frames(), asked]).toEqual([["pending", "A", "B"], ["a"]]);
});

test("spares a Suspense reader its fallback, after the first", async () => {
  const { search, gates, asked } = gatedSearch();
  const frames = [];
  const Results = ({ text }) => {
    const [atom, isPrevious] = useKeepPrevious(search(text));
    const shown = `${useAtomSuspense(atom)}${isPrevious ? "…" : ""}`;
    useLayoutEffect(() => void frames.push(shown));
    return <p>{shown}</p>;
  };
  const results = (text) => (
    <Loading>
      <Results text={text} />
    </Loading>
  );
  const page = await mountPage(results("a"));
  await gates.a.succeed("A");
  await shows(page, "A");
  await page.show(results("b"));
  expect(page.text()).toBe("A…");
  await gates.b.succeed("B");
  expect([withoutRepeats(frames), asked]).toEqual([
    ["A", "A…", "B"],
    ["a", "b"],
  ]);
});

test("suits an endless list", async () => {
  const room = createRoom({ isGated: true });
  const useList = (at) => useInfiniteAtom(useKeepPrevious(room.chat(at))[0]);
  const hook = await mountHook(useList, { props: 0 });
  await room.answer();
  await hook.setProps(12);
  await room.answer();
  expect(withoutRepeats(hook.commits.map(spanOf))).toEqual(["pending", "0-2>", "<12-14>"]);
  expect(room.requests).toEqual(["at 0", "at 12"]);
});
