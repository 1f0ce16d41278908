// Anything on the console fails a test, so each of these also shows that React has no warning.
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  effectAtom,
  HydrationBoundary,
  hydrate,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { Fx } from "#programs";
import { renderToString, useState } from "#ui";
import { flush } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import { gatedAtom, hydrateInto } from "./helpers.jsx";
import { HOMES, mountApp, request, Show, textFor, textOf, within } from "./payloads.jsx";
import { as } from "./services.js";
import { Loading, suspended, Value } from "./suspense-helpers.jsx";

const route = (text, data, log) => (
  <HydrationBoundary state={text}>
    <Show atom={data} log={log} />
  </HydrationBoundary>
);

const Hydrating = ({ text, children }) => {
  hydrate(useAtomStore(), text);
  return children;
};

const onServer = (element) => {
  vi.stubGlobal("window", undefined);
  const html = renderToString(element);
  vi.unstubAllGlobals();
  return html;
};

describe.each(HOMES)("with %s", (_home, provider) => {
  test("each navigation's data shows in its first render, and Back changes nothing", async () => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const log = [];
    const first = await textOf({ cart: "page 1" });
    const app = await mountApp(provider(), route(first, cart, log));
    await app.show(route(await textOf({ cart: "page 2" }), cart, log));
    await app.show(route(first, cart, log));
    expect([log, runs]).toEqual([["page 1", "page 2"], []]);
  });

  test.each([
    ["a boundary", (text, child) => <HydrationBoundary state={text}>{child}</HydrationBoundary>],
    ["hydrate in render", (text, child) => <Hydrating text={text}>{child}</Hydrating>],
  ])("a layout that reads the atom already follows %s", async (_how, wrap) => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const log = [];
    // The same element each time, so only the store can make it render.
    const layout = <Show atom={cart} />;
    const page = (content) => (
      <>
        {layout}
        {content}
      </>
    );
    const app = await mountApp(provider(), page());
    for (const value of ["page 1", "page 2"]) {
      await app.show(page(wrap(await textOf({ cart: value }), <Show atom={cart} log={log} />)));
      expect(app.text()).toBe(`[${value}][${value}]`);
    }
    expect([log, runs]).toMatchObject([["page 1", "page 2"], [{ aborts: 1 }]]);
  });

  test("nested boundaries render on a server, and hydrate with no request", async () => {
    const [[a, runsOfA], [b, runsOfB]] = [gatedAtom({ key: "a" }), gatedAtom({ key: "b" })];
    const theme = atom("light", { key: "theme" });
    const Theme = () => <p>{useAtomValue(theme)}</p>;
    const outer = await request(async (store) => {
      store.set(theme, "dark");
      await store.prefetch(effectAtom(() => Fx.succeed("A"), { key: "a" }));
    });
    const inner = await textOf({ b: "B" });
    const page = () =>
      within(
        provider(),
        <HydrationBoundary state={outer}>
          <Show atom={a} />
          <HydrationBoundary state={inner}>
            <Theme />
            <Show atom={a} />
            {suspended(b)}
          </HydrationBoundary>
        </HydrationBoundary>,
      );
    const html = onServer(page());
    expect(html.replace(/<.*?>/g, "")).toBe("[A]dark[A]B");
    const { container, keptItsElements } = await hydrateInto(html, page());
    await flush();
    expect([container.textContent, keptItsElements()]).toEqual(["[A]dark[A]B", true]);
    expect([runsOfA, runsOfB]).toEqual([[], []]);
  });

  test("a layout above the boundary matches its HTML, and then catches up", async () => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const text = await textOf({ cart: "sent" });
    const page = () =>
      within(
        provider(),
        <>
          <Show atom={cart} />
          {route(text, cart)}
        </>,
      );
    const html = onServer(page());
    expect(html).toBe("<p>[pending]</p><p>[sent]</p>");
    const { container, keptItsElements } = await hydrateInto(html, page());
    expect([container.textContent, keptItsElements(), runs]).toEqual(["[sent][sent]", true, []]);
  });

  test("one request's data is not in the next one's HTML", async () => {
    const [cart] = gatedAtom({ key: "cart" });
    const text = await textOf({ cart: "Ada" });
    const pages = [text, undefined, text].map((state) =>
      onServer(within(provider(), route(state, cart))),
    );
    expect(pages).toEqual(["<p>[Ada]</p>", "<p>[pending]</p>", "<p>[Ada]</p>"]);
  });

  test("a Suspense reader never shows its fallback", async () => {
    const [cart, runs] = gatedAtom({ key: "cart" });
    const page = (text) => (
      <Loading>
        <HydrationBoundary state={text}>
          <Value atom={cart} />
        </HydrationBoundary>
      </Loading>
    );
    const app = await mountApp(provider(), page(await textOf({ cart: "page 1" })));
    expect(app.text()).toBe("page 1");
    await app.show(page(await textOf({ cart: "page 2" })));
    expect([app.text(), runs]).toEqual(["page 2", []]);
  });

  test("one invalidation does not keep a route that was never visited from showing", async () => {
    const [issues, runs] = gatedAtom({ key: "issues", tags: ["issues"] });
    const log = [];
    const app = await mountApp(provider());
    app.store.invalidate("issues");
    await app.show(route(await textOf({ issues: "rows" }), issues, log));
    await runs[0].succeed("loaded");
    expect([log[0].replace("…", ""), log.at(-1), runs.length]).toEqual(["rows", "loaded", 1]);
  });
});

describe.each(HOMES.slice(0, 2))("with %s", (_home, provider) => {
  describe.each([
    ["a boundary", (text, child) => <HydrationBoundary state={text}>{child}</HydrationBoundary>],
    ["hydrate", (text, child) => <Hydrating text={text}>{child}</Hydrating>],
  ])("a payload for %s, in the render that brings new services,", (_how, wrap) => {
    const change = async (propsFor, make) => {
      const [inbox, runs] = gatedAtom({ key: "inbox" });
      const log = [];
      const page = async (user) => wrap(await make(user), <Show atom={inbox} log={log} />);
      const app = await mountApp({ ...provider(), ...propsFor("Ada") }, await page("Ada"));
      await app.show(await page("Bob"), propsFor("Bob"));
      return [log, runs.length];
    };

    test("is the new user's if it names them", async () => {
      const propsFor = (user) => ({ user, services: as(user) });
      const make = (user) => textFor(user, { inbox: user });
      expect(await change(propsFor, make)).toEqual([["Ada", "Bob"], 0]);
    });

    test("is ignored if it could be anyone's", async () => {
      const propsFor = (user) => ({ services: as(user) });
      const make = (user) => textOf({ inbox: user });
      expect(await change(propsFor, make)).toEqual([["Ada", "pending"], 1]);
    });
  });

  test.each([
    ["new services", (app, page) => app.show(page, { services: as("Bob") })],
    ["reset", (app) => app.store.reset()],
  ])("after %s, no text of the last user shows, kept or replayed", async (_how, signOut) => {
    const [[inbox], [unread]] = [gatedAtom({ key: "inbox" }), gatedAtom({ key: "unread" })];
    const [first, second] = [await textOf({ inbox: "Ada" }), await textOf({ unread: "Ada" })];
    const app = await mountApp({ ...provider(), services: as("Ada") }, route(first, inbox));
    await app.show(route(second, inbox));
    await signOut(app, route(second, inbox));
    const log = [];
    await app.show(route(second, unread, log));
    await app.show(route(first, inbox, log));
    expect(log).toEqual(["pending"]);
  });

  test.each([
    ["text that is cut short", async () => (await textOf({ cart: 1 })).slice(0, -9), {}],
    ["a parsed object", async () => JSON.parse(await textOf({ cart: 1 })), {}],
    ["a value that cannot be decoded", () => textOf({ cart: 1 }), { decode: throwing("bad") }],
  ])("%s is reported once, to an onError that may set state", async (_what, make, options) => {
    const [cart, runs] = gatedAtom({ key: "cart", ...options });
    let count;
    const Errors = () => {
      const [errors, setErrors] = useState(0);
      count = () => setErrors((before) => before + 1);
      return <p>{errors}</p>;
    };
    const onError = () => count();
    const home = provider().store ? { store: createStore({ onError }) } : { onError };
    const page = (text) => (
      <>
        <Errors />
        {text && route(text, cart)}
      </>
    );
    const text = await make();
    const app = await mountApp(home, page());
    await app.show(page(text));
    await app.show(page(text));
    await runs[0].succeed("loaded");
    expect(app.text()).toBe("1[loaded]");
  });
});
