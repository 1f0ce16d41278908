import { expect, test } from "vitest";
import { atom, effectAtom, pending, success, useAtom, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush, gate, mountHook } from "../../support/harness.jsx";

test("two readers of an effect atom cost one run", async () => {
  const load = gate();
  const user = cachedAtom(() => load.program);
  const hook = await mountHook(() => [useAtomValue(user), useAtomValue(user)]);
  expect(hook.current).toEqual([pending(), pending()]);
  await load.succeed("loaded");
  expect(hook.current).toEqual([success("loaded"), success("loaded")]);
  expect(load.starts).toBe(1);
});

test("a write flows through derived and effect atoms", async () => {
  const count = atom(1);
  const double = atom((get) => get(count) * 2);
  const loaded = effectAtom((get) => Fx.succeed(get(double) + 1));
  const text = effectAtom((get) => Fx.map(get.result(loaded), String));
  const hook = await mountHook(() => [useAtom(count)[1], useAtomValue(text)]);
  expect(hook.current[1]).toEqual(success("3"));
  hook.current[0]((n) => n + 1);
  await flush();
  expect(hook.current[1]).toEqual(success("5"));
});
