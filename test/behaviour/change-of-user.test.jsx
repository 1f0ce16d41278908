// What was begun under one provider's services, and is still under way when they change or go.
import { expect, test } from "vitest";
import {
  EffectRuntimeProvider,
  effectAtom,
  idle,
  success,
  useAtomStore,
  useAtomValue,
  useEffectCallback,
  useEffectResult,
  useEffectState,
} from "#hooks";
import { Fx, service } from "#programs";
import { flush, gate, mount, mountHook } from "../support/harness.jsx";
import { watch } from "../support/observe.js";
import { testStore } from "./atoms/helpers.jsx";
import { as, scopedAs, User, userName } from "./atoms/services.js";

test("cancel reaches a write from before a change of services", async () => {
  const save = gate();
  const hook = await mountHook(() => useEffectCallback(() => save.program), {
    provider: { services: as("first") },
  });
  const done = watch(hook.current[1]());
  await hook.setProvider({ services: as("second") });
  hook.current[2]();
  await flush();
  expect([save.aborts, done.value]).toEqual([1, idle()]);
});

test.each([
  ["refresh", () => useEffectResult(service(User), [])[1]],
  ["set", () => useEffectState("")[1]],
])("%s after the provider has gone builds no services", async (_, useStart) => {
  const log = [];
  const services = scopedAs(log, "session");
  const hook = await mountHook(useStart, { provider: { services } });
  await hook.unmount();
  hook.current(service(User));
  await flush();
  expect(log).toEqual(["open session", "close session"]);
});

test.each([
  ["the provider's own store", () => undefined],
  ["a store that it was given", testStore],
])(
  "a write through useAtomStore stays out of the next user's atoms, in %s",
  async (_, makeStore) => {
    const save = gate();
    const name = userName();
    const store = makeStore();
    const useProfile = () => {
      const { set } = useAtomStore();
      const [, run] = useEffectCallback(() => Fx.map(save.program, (saved) => set(name, saved)));
      return [useAtomValue(name), run];
    };
    const hook = await mountHook(useProfile, { provider: { services: as("first"), store } });
    hook.current[1]();
    await hook.setProvider({ services: as("second"), store });
    await save.succeed("saved by the first");
    expect(hook.current[0]).toEqual(success("second"));
  },
);

test("a provider with a new key and the same store lets go of the last one's atoms and services", async () => {
  const log = [];
  let user = "first";
  const services = Fx.suspend(() => scopedAs(log, user));
  const store = testStore();
  const name = effectAtom(() => service(User), { staleTime: Infinity });
  const Name = () => useAtomValue(name).value ?? "";
  const tree = () => (
    <EffectRuntimeProvider key={user} services={services} store={store}>
      <Name />
    </EffectRuntimeProvider>
  );
  const { container, rerender } = mount(tree());
  await flush();
  user = "second";
  rerender(tree());
  await flush();
  expect(container.textContent).toBe("second");
  expect(log).toContain("close first");
});
