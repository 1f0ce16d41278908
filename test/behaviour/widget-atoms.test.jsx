import { expect, test } from "vitest";
import { atom, effectAtom, useAtom, useAtomValue } from "#hooks";
import { flush, resource } from "../support/harness.jsx";
import { place, removePlacedAfterEach, show, textOf } from "./widget-helpers.js";

removePlacedAfterEach();

test("each instance has an atom store of its own, which closes with it", async () => {
  const log = [];
  const count = atom(0);
  const feed = effectAtom(() => resource(log, "feed"), { keepAlive: true });
  const first = await show(() => {
    const [value, set] = useAtom(count);
    useAtomValue(feed);
    return <button onClick={() => set(value + 1)}>{value}</button>;
  });
  const second = place(first.localName);
  first.shadowRoot.querySelector("button").click();
  await flush();
  expect([textOf(first), textOf(second)]).toEqual(["1", "0"]);

  first.remove();
  await flush();
  expect(log).toEqual(["open feed", "open feed", "close feed"]);
});
