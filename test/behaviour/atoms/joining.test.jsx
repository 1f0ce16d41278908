import { expect, test, vi } from "vitest";
import { atom, effectAtom, isPending, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { flush, mount } from "../../support/harness.jsx";
import { testStore } from "./helpers.jsx";

test("a reader that joins a skipped atom does not run it again", async () => {
  // It stops skipping at last, so that a render loop ends in a failure and not in a hang.
  const build = vi.fn(() => build.mock.calls.length > 20 && Fx.void);
  const session = effectAtom(build);
  const Prompt = () => useAtomValue(session)._tag;
  const Page = () => (isPending(useAtomValue(session)) ? "loading" : <Prompt />);
  const { container } = mount(<Page />);
  await flush();
  await flush();
  expect([container.textContent, build.mock.calls.length]).toEqual(["idle", 1]);
});

test("a listener that subscribes again hears a change once", () => {
  const store = testStore();
  const count = atom(0);
  const heard = [];
  const listenOnce = () => {
    const unsubscribe = store.subscribe(count, (value) => {
      unsubscribe();
      if (heard.push(value) < 20) listenOnce();
    });
  };
  listenOnce();
  store.set(count, 1);
  store.set(count, 2);
  expect(heard).toEqual([1, 2]);
});
