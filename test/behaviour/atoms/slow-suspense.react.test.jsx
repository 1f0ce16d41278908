import { act } from "@testing-library/react";
import { expect, test, vi } from "vitest";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { fakeClock, mountPage } from "./helpers.jsx";
import { suspended } from "./suspense-helpers.jsx";

test("a 5 s load runs once under fake timers and act, advanced 6 s at a time", async () => {
  fakeClock();
  let runs = 0;
  const slow = cachedAtom(() =>
    Fx.promise(() => {
      runs++;
      return new Promise((resolve) => setTimeout(resolve, 5000, "loaded"));
    }),
  );
  const page = await mountPage(suspended(slow));
  for (let step = 0; step < 3; step++) await act(() => vi.advanceTimersByTimeAsync(6000));
  expect([page.text(), runs]).toEqual(["loaded", 1]);
});
