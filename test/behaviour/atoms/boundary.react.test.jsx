import { lazy, startTransition, useState } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, test, vi } from "vitest";
import { HydrationBoundary } from "#hooks";
import { flush } from "../../support/harness.jsx";
import { elapse, fakeClock, gatedAtom, hydrateInto } from "./helpers.jsx";
import { HOMES, mountApp, Show, textFor, textOf, within } from "./payloads.jsx";
import { as } from "./services.js";
import { Loading, Value } from "./suspense-helpers.jsx";

/** An element that suspends until `arrive`, as a streamed server component does. */
const streamed = (content) => {
  let load;
  const loaded = new Promise((resolve) => (load = resolve));
  const arrive = () => {
    load({ default: () => content });
    return flush();
  };
  const Content = lazy(() => loaded);
  return [<Content key="streamed" />, arrive];
};

const routed = (first) => {
  const router = {};
  const Router = () => {
    const [page, setPage] = useState(first);
    router.go = (next) => {
      startTransition(() => setPage(next));
      return flush();
    };
    return page;
  };
  router.outlet = <Router />;
  return router;
};

describe.each(HOMES)("with %s", (_home, provider) => {
  test("a streamed boundary hydrates late, beneath a layout that has mounted", async () => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const text = await textOf({ cart: "sent" });
    const part = (
      <HydrationBoundary state={text}>
        <Show atom={cart} />
        <Value atom={cart} />
      </HydrationBoundary>
    );
    const page = (content) =>
      within(
        provider(),
        <main>
          <Show atom={cart} />
          <Loading>{content}</Loading>
        </main>,
      );

    const html = renderToString(page(part));
    expect(html.replace(/<.*?>/g, "")).toBe("[pending][sent]sent");

    const [inBrowser, arrive] = streamed(part);
    const { container, keptItsElements } = await hydrateInto(html, page(inBrowser));
    await runs[0].succeed("loaded");
    await arrive();
    // The browser's own load began after the server's, so the entry does not replace it.
    await vi.waitFor(() => expect(container.textContent).toBe("[loaded…][loaded…]loaded"));
    await runs[1].succeed("loaded");
    expect([container.textContent, keptItsElements()]).toEqual(["[loaded][loaded]loaded", true]);
  });

  const navigateSlowly = async () => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const [slow, arrive] = streamed(<Show atom={cart} />);
    const router = routed(null);
    const app = await mountApp(
      provider(),
      <Loading>
        <Show atom={cart} />
        {router.outlet}
      </Loading>,
    );
    const text = await textOf({ cart: "sent" });
    await router.go(<HydrationBoundary state={text}>{slow}</HydrationBoundary>);
    return { app, router, runs, arrive };
  };

  test("a layout follows a transition only when that commits", async () => {
    const { app, arrive } = await navigateSlowly();
    expect(app.text()).toBe("[pending]");
    await arrive();
    expect(app.text()).toBe("[sent][sent]");
  });

  test("a layout gets nothing from a transition that is abandoned", async () => {
    fakeClock();
    const { app, router, runs } = await navigateSlowly();
    await router.go(null);
    await elapse(60_000);
    expect(app.text()).toBe("[pending]");
    await runs[0].succeed("loaded");
    expect([app.text(), runs.length]).toEqual(["[loaded]", 1]);
  });
});

test.each(HOMES.slice(0, 2))(
  "with %s, a slow change of user shows each user their own",
  async (_home, provider) => {
    const [inbox, runs] = gatedAtom({ key: "inbox" });
    const props = provider();
    const page = async (user, more) =>
      within(
        { ...props, user, services: as(user) },
        <HydrationBoundary state={await textFor(user, { inbox: user })}>
          <Show atom={inbox} />
          {more}
        </HydrationBoundary>,
      );
    const router = routed(await page("Ada"));
    const app = await mountApp(undefined, <Loading>{router.outlet}</Loading>);
    const [slow, arrive] = streamed(null);
    await router.go(await page("Bob", slow));
    expect(app.text()).toBe("[Ada]");
    await arrive();
    expect([app.text(), runs]).toEqual(["[Bob]", []]);
  },
);
