import { createRequire } from "node:module";
import { resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { useEffectReducer, useEffectResult } from "#hooks";
import { Fx } from "#programs";
import { flush, resource, setup } from "../support/harness.jsx";
import { gates, inOrder } from "../support/observe.js";

const require = createRequire(resolve("test/versions", setup.ui, "package.json"));

/** A renderer offers itself to Fast Refresh only as it loads, so this loads one of its own. */
const loadRefreshable = () => {
  const refresh = require("react-refresh/runtime");
  vi.stubGlobal("__REACT_DEVTOOLS_GLOBAL_HOOK__", undefined);
  refresh.injectIntoGlobalHook(globalThis);
  const loaded = Object.entries(require.cache).filter(([path]) => path.includes("/react-dom/"));
  for (const [path] of loaded) delete require.cache[path];
  vi.spyOn(console, "info").mockImplementation(() => {});
  const { createRoot } = require("react-dom/client");
  for (const [path, module] of loaded) require.cache[path] = module;
  return { refresh, createRoot };
};

test("a hot swap interrupts the old read and shows the new one, and actions go on", async () => {
  const { refresh, createRoot } = loadRefreshable();
  const log = [];
  const { before, after, save } = gates();
  let dispatch;
  const edition = (name, load, step) => {
    const Page = () => {
      const [state] = useEffectResult(inOrder(resource(log, name), load.program), []);
      const [sum, send] = useEffectReducer((total) => Fx.as(save.program, total + step), 0);
      dispatch = send;
      return `${state.value ?? state._tag} ${sum}`;
    };
    refresh.register(Page, "Page");
    return Page;
  };
  const container = document.createElement("div");
  const root = createRoot(container);
  onTestFinished(() => root.unmount());
  const Page = edition("before", before, 1);
  root.render(<Page />);
  await flush();
  dispatch();

  edition("after", after, 10);
  refresh.performReactRefresh();
  await flush();
  dispatch();
  await after.succeed("new");
  await before.succeed("old");
  await save.succeed();
  expect(log).toEqual(["open before", "close before", "open after"]);
  expect(container.textContent).toBe("new 11");
});
