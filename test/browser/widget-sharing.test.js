import { expect, test } from "vitest";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

const click = (selector) =>
  document.querySelector(selector).shadowRoot.querySelector("button").click();

/** Mounts `count` widgets, three at a time since a browser opens six connections to a server. */
const churn = async ({ tag, count }) => {
  host.elements = [];
  const work = async () => {
    while (host.elements.length < count) {
      const element = host.follow(document.createElement(tag));
      host.elements.push(new WeakRef(element));
      const inFlight = ["requested", "streaming"].map(
        (name) => new Promise((resolve) => element.addEventListener(name, resolve)),
      );
      document.body.append(element);
      await Promise.all(inFlight);
      element.remove();
    }
  };
  await Promise.all([work(), work(), work()]);
};

const uncollected = async () => {
  await (window.TestUtils?.gc() ?? gc({ type: "major", execution: "async" }));
  return host.elements.filter((element) => element.deref()).length;
};

inEachBrowser((tab) => {
  test.each([
    ["preact-feed", "preact-feed"],
    ["preact-feed", "old-preact-feed"],
    ["effect-4-feed", "preact-feed"],
    ["effect-3-feed", "effect-4-feed"],
    ["react-feed", "effect-3-feed"],
  ])("%s and %s share a page, and removing one leaves the other", async (first, second) => {
    const widget = (tag, id) => `<${tag} id="${id}" label="${id}"></${tag}>${tab.script(tag)}`;
    await tab.open(widget(first, "a") + widget(second, "b"));
    await tab.text("#a").toBe("a live 0");
    await tab.text("#b").toBe("b live 0");
    await tab.run(() => a.remove());
    await tab.traffic().toEqual({ opened: 4, open: 2 });
    await tab.run(click, "#b");
    await tab.run(() => b.setAttribute("label", "still"));
    await tab.text("#b").toBe("still live 1");
  });

  test.each([
    ["react-18-host", "react-feed"],
    ["react-19-host", "effect-3-feed"],
    ["react-19-host", "preact-feed"],
    ["preact-10-host", "preact-feed"],
    ["preact-10-host", "react-feed"],
  ])("%s renders, updates and removes %s", async (app, tag) => {
    await tab.open(`${tab.script(tag)}<script src="/${app}.js" data-widget="${tag}"></script>`);
    const step = () => tab.run(() => document.querySelector("button").click());
    await tab.text(tag).toBe("from-host-0 live 0");
    expect(await tab.run((tag) => document.querySelector(tag).limit, tag)).toBe(5);
    await tab.run(click, tag);
    await step();
    await tab.text(tag).toBe("from-host-1 live 1");
    await step();
    await tab.traffic().toEqual({ opened: 2, open: 0 });
    expect(await tab.run(() => document.querySelector("main").textContent)).toBe("step 2");
  });

  test("a target passes from one script to another, once it has been destroyed", async () => {
    await tab.open(`<div></div>${tab.script("preact-feed")}${tab.script("old-preact-feed")}`);
    await tab.run(() => void (host.widget = host.copies()[0].mount("div")));
    await tab.text("div").toBe("feed live 0");
    const takeOver = () => host.copies()[1].mount("div").update({ label: "second" });
    await expect(tab.run(takeOver)).rejects.toThrow("<div> is already in use");
    await tab.run(() => host.widget.destroy());
    await tab.run(takeOver);
    await tab.text("div").toBe("second live 0");
    await tab.traffic().toEqual({ opened: 4, open: 2 });
  });

  test("a production build names a bad tag or target", async () => {
    await tab.open(`<ul></ul>${tab.script("preact-feed")}`);
    const define = (tag) => tab.run((tag) => host.copies()[0].defineWidget(tag, () => null), tag);
    const mount = (target) => tab.run((target) => host.copies()[0].mount(target), target);
    for (const tag of ["reviews", "Acme-Reviews", "font-face"]) {
      await expect(define(tag)).rejects.toThrow(tag);
    }
    await expect(mount("ul")).rejects.toThrow("<ul> cannot hold a shadow root");
    await expect(mount("#absent")).rejects.toThrow("#absent");
  });

  test.each(tab.widgets("feed").map((tag) => [tag === "preact-feed" ? 1000 : 100, tag]))(
    "%i of %s, removed in mid-request and mid-stream, leave no connection or element",
    { timeout: 180_000 },
    async (count, tag) => {
      await tab.open(tab.script(tag));
      await tab.run(churn, { tag, count });
      await tab.traffic().toEqual({ opened: 2 * count, open: 0 });
      await tab.poll(() => host.events).toEqual(Array(count).fill("released"));
      await tab.poll(uncollected).toBe(0);
    },
  );
});
