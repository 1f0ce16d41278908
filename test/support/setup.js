import { afterEach, beforeEach, expect, vi } from "vitest";
import { cleanup } from "#ui";
import { consoleLog, flush } from "./harness.jsx";
import { reloadPage } from "./page.js";

beforeEach(() => {
  // Updates take the real scheduler's path. Inside `act`, React would hide the commits in between.
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  consoleLog.calls = [];
  consoleLog.expected = false;
  for (const level of ["error", "warn"]) {
    vi.spyOn(console, level).mockImplementation((...args) => consoleLog.calls.push(args));
  }
});

afterEach(async () => {
  vi.useRealTimers();
  cleanup();
  await flush();
  reloadPage();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  if (!consoleLog.expected) expect(consoleLog.calls).toEqual([]);
});
