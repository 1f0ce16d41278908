import * as Context from "effect/Context";
import { describe, expect, test } from "vitest";
import { EffectRuntimeProvider } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { Boundary, flush, gate, mount, setup } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { testStore, visibleText } from "./helpers.jsx";
import { Loading, shows, Value } from "./suspense-helpers.jsx";

describe("a provider whose first render suspends", () => {
  const Name = makeTag("atoms/Name");
  const services = Context.make(Name, "A");
  const mountBeneathBoundary = (props) => {
    const seen = { runs: 0, caught: [] };
    const data = cachedAtom(() =>
      inOrder(
        Fx.sync(() => seen.runs++),
        service(Name),
      ),
    );
    const { container } = mount(
      <Boundary onCatch={(error) => seen.caught.push(error)}>
        <Loading>
          <EffectRuntimeProvider {...props}>
            <Value atom={data} />
          </EffectRuntimeProvider>
        </Loading>
      </Boundary>,
    );
    return Object.assign(seen, { text: () => visibleText(container) });
  };

  test.each([
    ["its own services", () => ({ store: testStore({ services }) })],
    ["borrowed services", () => ({ store: testStore(), services })],
  ])("loads once with a store that has %s", async (_which, props) => {
    const page = mountBeneathBoundary(props());
    await shows(page, "A");
    expect(page.runs).toBe(1);
  });

  test("with no store, either loads or stops with an error that names the fixes", async () => {
    const page = mountBeneathBoundary({ services });
    // Preact 11 keeps the provider's state, where the others discard it.
    const isKept = setup.ui === "preact-11";
    await shows(page, isKept ? "A" : "crashed");
    expect(page.caught.map(({ message }) => message)).toEqual(
      isKept ? [] : [expect.stringMatching(/beneath it, or pass it a `store`/)],
    );
    expect(page.runs).toBeLessThanOrEqual(isKept ? 1 : 4);
  });
});

test("a provider that is opened and closed again and again while it loads has no error", async () => {
  const fast = cachedAtom(() => Fx.succeed("fast"));
  const request = gate();
  const slow = cachedAtom(() => request.program);
  const caught = [];
  const tree = (isOpen) => (
    <Boundary onCatch={(error) => caught.push(error)}>
      {isOpen && (
        <EffectRuntimeProvider>
          <Loading>
            <Value atom={fast} />
            <Value atom={slow} />
          </Loading>
        </EffectRuntimeProvider>
      )}
    </Boundary>
  );
  const { container, rerender } = mount(tree(false));
  for (let turn = 0; turn <= 12; turn++) {
    rerender(tree(turn % 2 === 0));
    await flush();
  }
  await request.succeed("slow");
  await shows({ text: () => visibleText(container) }, "fastslow");
  expect(caught).toEqual([]);
});
