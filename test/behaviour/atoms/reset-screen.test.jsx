import { expect, test } from "vitest";
import { useAtomStore, useAtomValue } from "#hooks";
import { useState } from "#ui";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, mountPage, testStore } from "./helpers.jsx";

test.each([
  ["its provider's store", "before", () => ({})],
  ["its provider's store", "after", () => ({})],
  ["a store from createStore", "before", () => ({ store: testStore() })],
  ["a store from createStore", "after", () => ({ store: testStore() })],
])("a reset of %s, just %s its screen is closed, sends no request", async (_, when, props) => {
  const [inbox, runs] = gatedAtom();
  const Screen = () => useAtomValue(inbox).value ?? null;
  const App = () => {
    const store = useAtomStore();
    const [isOpen, setIsOpen] = useState(true);
    const steps = [store.reset, () => setIsOpen(false)];
    const signOut = () => {
      for (const step of when === "before" ? steps : steps.toReversed()) step();
    };
    return (
      <button type="button" onClick={signOut}>
        {isOpen ? <Screen /> : "signed out"}
      </button>
    );
  };
  const page = await mountPage(<App />, props());
  await runs[0].succeed("mail");
  page.container.querySelector("button").click();
  await flush();
  expect([page.text(), runs.length]).toEqual(["signed out", 1]);
});
