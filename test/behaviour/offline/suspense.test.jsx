import { beforeEach, expect, test } from "vitest";
import { EffectRuntimeProvider, query, useAtomSuspense } from "#hooks";
import { OfflineBoundary } from "#offline-entry";
import { Fx } from "#programs";
import { Boundary, gate, mount } from "../../support/harness.jsx";
import { Loading, shows } from "../atoms/suspense-helpers.jsx";
import { createDevice, NETWORK_ERROR, pass, settle } from "./device.jsx";

let device;
beforeEach(() => {
  device = createDevice();
});

const names = query("names", () => Fx.fail(NETWORK_ERROR));
const Names = ({ of = names }) => useAtomSuspense(of()).map((name) => name.toUpperCase());

const seed = (value) => {
  const record = { format: 1, version: undefined, savedAt: Date.now(), value };
  return device.seed([[["value", '"ann"', '["names"]'], record]]);
};
const storedValues = async () => (await device.stored("value")).map(([, { value }]) => value);

const offline = (children) => <OfflineBoundary name="app">{children}</OfflineBoundary>;
const guarded = (children) => (
  <Boundary>
    <Loading>{children}</Loading>
  </Boundary>
);
const show = async (children) => {
  const { container } = mount(<EffectRuntimeProvider user="ann">{children}</EffectRuntimeProvider>);
  await settle();
  return { text: () => container.textContent };
};
const secondsPass = async (count) => {
  for (let second = 0; second < count; second++) await pass(1000);
};

test.each([
  ["beneath", (children) => offline(guarded(children))],
  ["above", (children) => guarded(offline(children))],
])("a reader gets the stored value, with Suspense %s the boundary", async (_where, wrap) => {
  await seed(["saved"]);
  const page = await show(wrap(<Names />));
  await shows(page, "SAVED");
  await secondsPass(5);
  expect(await storedValues()).toEqual([["saved"]]);
});

test("a value that waits for a slow sibling stays stored", async () => {
  await seed(["saved"]);
  const slow = query("slow", () => gate().program);
  const page = await show(offline(guarded([<Names key={1} />, <Names key={2} of={slow} />])));
  await secondsPass(10);
  expect(page.text()).toBe("loading");
  expect(await storedValues()).toEqual([["saved"]]);
});

test("a stored value that crashes a reader which has suspended is dropped", async () => {
  await seed([5]);
  const page = await show(offline(guarded(<Names />)));
  await shows(page, "crashed");
  await secondsPass(5);
  expect(await storedValues()).toEqual([]);
});
