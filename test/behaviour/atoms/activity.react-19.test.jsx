import { Activity } from "react";
import { expect, test } from "vitest";
import { atom, EffectRuntimeProvider, useAtom, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { resource } from "../../support/harness.jsx";
import { mountPage } from "./helpers.jsx";

test.each([
  ["a reader", {}, (reader) => reader],
  [
    "a provider",
    { keepAlive: true },
    (reader) => <EffectRuntimeProvider>{reader}</EffectRuntimeProvider>,
  ],
])("hiding %s stops its atom, and showing it starts that again", async (_what, options, wrap) => {
  const log = [];
  const draft = atom("");
  const feed = cachedAtom(() => Fx.map(resource(log, "feed"), () => log.length), options);
  const Reader = () => {
    const [text, setText] = useAtom(draft);
    return (
      <button type="button" onClick={() => setText("kept ")}>
        {text}
        {useAtomValue(feed).value}
      </button>
    );
  };
  const activity = (mode) => <Activity mode={mode}>{wrap(<Reader />)}</Activity>;

  const page = await mountPage(activity("hidden"));
  expect(log).toEqual([]);
  await page.show(activity("visible"));
  page.container.querySelector("button").click();
  await page.show(activity("hidden"));
  expect(log).toEqual(["open feed", "close feed"]);
  await page.show(activity("visible"));
  expect([page.text(), log.length]).toEqual(["kept 3", 3]);
});
