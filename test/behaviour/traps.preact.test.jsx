import { render } from "preact";
import { expect, test, vi } from "vitest";
import { READS_WITH_DEPS } from "../support/every-hook.js";
import { flush, resource } from "../support/harness.jsx";

// Preact's own `render`, because the testing library's flushes passive effects.
test.each(READS_WITH_DEPS)("$name starts and stops without a frame", async ({ useHook }) => {
  vi.stubGlobal("requestAnimationFrame", () => {});
  const log = [];
  const Feed = ({ name }) => void useHook({ build: () => resource(log, name), deps: [name] });
  const container = document.createElement("div");
  const logs = [];
  for (const element of [<Feed key="feed" name="a" />, <Feed key="feed" name="b" />, null]) {
    render(element, container);
    await flush();
    logs.push(log.splice(0));
  }
  expect(logs).toEqual([["open a"], ["close a", "open b"], ["close b"]]);
});
