import { lazy } from "react";
import { expect, test, vi } from "vitest";
import { EffectRuntimeProvider, hydrate, useAtomValue } from "#hooks";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, hydratedStore, hydrateInto } from "./helpers.jsx";
import { Loading, Value } from "./suspense-helpers.jsx";

const boundary = (html) => `<!--$-->${html}<!--/$-->`;

const Status = ({ atom }) => <i>{useAtomValue(atom)._tag}</i>;

/** A boundary's content, which hydrates only after `arrive`. */
const delayed = (content) => {
  let arrive;
  const loaded = new Promise((resolve) => {
    arrive = () => resolve({ default: () => content });
  });
  const Content = lazy(() => loaded);
  return [
    <Loading key="late">
      <Content />
    </Loading>,
    arrive,
  ];
};

test.each([
  ["a hydrated store", hydratedStore],
  ["the provider's own store", () => undefined],
])("two boundaries match though the atom fills in between, with %s", async (_which, makeStore) => {
  const [data, runs] = gatedAtom();
  const [late, arrive] = delayed(<Status atom={data} />);
  const { container, keptItsElements } = await hydrateInto(
    boundary("<i>pending</i>").repeat(2),
    <EffectRuntimeProvider store={makeStore()}>
      <Loading>
        <Status atom={data} />
      </Loading>
      {late}
    </EffectRuntimeProvider>,
  );
  await vi.waitFor(() => expect(runs).toHaveLength(1));
  await runs[0].succeed(1);
  expect(container.textContent).toBe("successpending");
  arrive();
  await vi.waitFor(() => expect(container.textContent).toBe("successsuccess"));
  expect(keptItsElements()).toBe(true);
});

test.each(["before", "after"])(
  "a streamed value that arrives %s the shell hydrates matches, with no request",
  async (when) => {
    const [data, runs] = gatedAtom({ key: "data" });
    const store = hydratedStore();
    const send = () =>
      hydrate(store, '{"version":1,"atoms":[{"key":"data","value":"A","late":true}]}');
    const [late, arrive] = delayed(
      <>
        <Value atom={data} />
        <Status atom={data} />
      </>,
    );
    if (when === "before") send();
    const { container, keptItsElements } = await hydrateInto(
      boundary("<p>A</p><i>pending</i>"),
      <EffectRuntimeProvider store={store}>{late}</EffectRuntimeProvider>,
    );
    if (when === "after") send();
    arrive();
    await vi.waitFor(() => expect(container.textContent).toBe("Asuccess"));
    await flush();
    expect([keptItsElements(), runs]).toEqual([true, []]);
  },
);
