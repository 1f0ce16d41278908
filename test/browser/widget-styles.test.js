import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { compile } from "tailwindcss";
import { beforeAll, describe, expect, test } from "vitest";
import { inEachBrowser } from "./widget-fixtures/browsers.js";
import { requireOutside } from "./widget-fixtures/outside.js";
import { FONT } from "./widget-fixtures/server.js";

const CLASSES = "border-2 shadow-md translate-x-4 ring-2 blur-sm from-black from-10% to-white";
const CLASSES_4 = `${CLASSES} bg-linear-to-r [--tw-scale-y:2] scale-x-50`;
const CLASSES_3 = "border-2 shadow-md translate-x-4 ring-2 bg-gradient-to-r from-black to-white";
const POLICY = "default-src 'self'; font-src 'self' data:; require-trusted-types-for 'script'";

const tailwind = {};
beforeAll(async () => {
  const index = await readFile(createRequire(import.meta.url).resolve("tailwindcss/index.css"));
  tailwind[4] = (await compile(`${index}`)).build(CLASSES_4.split(" "));
  const plugin = requireOutside("tailwindcss")({ content: [{ raw: CLASSES_3 }] });
  const source = "@tailwind base; @tailwind utilities;";
  tailwind[3] = (
    await requireOutside("postcss")([plugin]).process(source, { from: undefined })
  ).css;
}, 180_000);

/** Mounts `<p {...props}><b>Text</b><slot/></p>` on the element `id`, which is then `host[id]`. */
const mount = async ({ css, props, id = "w", copy = 0 }) => {
  const { mountWidget, shadowStyles, h } = host.copies()[copy];
  const target = document.getElementById(id);
  const Text = () =>
    h("p", props, h("b", { style: { fontWeight: "inherit" } }, "Hamburg"), h("slot"));
  mountWidget(target, Text, { styles: shadowStyles(css) });
  while (!target.shadowRoot.querySelector("p")) await new Promise((next) => setTimeout(next));
  host[id] = target.shadowRoot.querySelector("p");
};

/** How the element `name` and its child are drawn. */
const looks = (name) =>
  [host[name] ?? window[name], (host[name] ?? window[name]).firstChild].map((element) => {
    const { borderTop, boxShadow, translate, transform, scale, filter, backgroundImage } =
      getComputedStyle(element);
    return { borderTop, boxShadow, translate, transform, scale, filter, backgroundImage };
  });

const shadowStyles = (tab, kit) => {
  const open = (body = "", headers = {}) =>
    tab.open(
      `${body}<div id="w"></div><div id="v"></div><script src="/${kit}.js"></script>`,
      headers,
    );
  const style = (name, id = "w") =>
    tab.run(([name, id]) => getComputedStyle(host[id])[name], [name, id]);
  const width = (id = "w") => tab.poll((id) => host[id].firstChild.offsetWidth, id);
  const face = (family, src = "/caveat.woff2") =>
    `@font-face { font-family: ${family}; src: url(${src}) }`;
  const length = (inherits, initial = "7px") =>
    `@property --gap { syntax: "<length>"; inherits: ${inherits}; initial-value: ${initial} }`;

  /** The width of the text in Caveat, outside any shadow root. */
  const caveatWidth = async () => {
    await tab.open(
      `<style>${face("Caveat")}</style><span id="s" style="font: 40px Caveat">Hamburg</span>`,
    );
    return tab.run(() => document.fonts.load("40px Caveat").then(() => s.offsetWidth));
  };

  test("Tailwind 4 draws as outside a shadow root, and a page on Tailwind 3 does not change", async () => {
    await tab.open(`<style>${tailwind[4]}</style><p id="p" class="${CLASSES_4}"><b></b></p>`);
    const outside = await tab.run(looks, "p");
    expect(outside[0]).toMatchObject({
      translate: "16px",
      scale: "0.5 2",
      borderTop: expect.stringMatching(/^2px/),
    });

    await open(`<style>${tailwind[3]}</style><p id="p" class="${CLASSES_3}"><b></b></p>`);
    const before = await tab.run(looks, "p");
    await tab.run(mount, { css: tailwind[4], props: { className: CLASSES_4 } });
    expect(await tab.run(looks, "w")).toEqual(outside);
    expect(await tab.run(looks, "p")).toEqual(before);

    // The same rules under their own names do break that page.
    await tab.run(
      (css) =>
        void document.head.append(
          Object.assign(document.createElement("style"), { textContent: css }),
        ),
      tailwind[4].match(/@property[^}]+}/g).join(""),
    );
    expect(await tab.run(looks, "p")).not.toEqual(before);
  });

  test("a property is typed and animates, while the page's of that name stays as it was", async () => {
    await open("<style>body { --gap: red } i { color: var(--gap) }</style>");
    await tab.run(() => w.append(Object.assign(document.createElement("i"), { id: "slotted" })));
    const css = `${length(false)} @keyframes grow { to { --gap: 107px } }
      .a--gap { margin-left: var(--gap); animation: grow 2s -1s linear paused }
      p::after { content: "--gap" }`;
    await tab.run(mount, { css, props: { className: "a--gap" } });
    expect(await style("marginLeft")).toBe("57px");
    expect(await tab.run(() => getComputedStyle(host.w, "::after").content)).toBe('"--gap"');
    expect(await tab.run(() => getComputedStyle(slotted).color)).toBe("rgb(255, 0, 0)");
  });

  test("inline styles set and read a property, and the page themes one that inherits", async () => {
    await open();
    const rule = "p { margin-left: var(--gap) }";
    await tab.run(mount, {
      css: `${length(false)} ${rule} p { --gap: 1px }`,
      props: { style: { "--gap": "9px" } },
    });
    expect(await style("marginLeft")).toBe("9px");
    await tab.run(mount, {
      id: "v",
      css: length(true) + rule,
      props: { style: { marginRight: "var(--gap)" } },
    });
    expect([await style("marginLeft", "v"), await style("marginRight", "v")]).toEqual([
      "7px",
      "7px",
    ]);
    await tab.run(() => document.body.style.setProperty("--gap", "11px"));
    expect(await style("marginLeft", "v")).toBe("11px");
  });

  test.each(["7px", "8px"])(
    "a second script's property of the same name starts at %s",
    async (initial) => {
      await open(`<script src="/${kit}.js"></script>`);
      const rule = "p { margin-left: var(--gap) }";
      await tab.run(mount, { css: length(false) + rule });
      await tab.run(mount, { css: length(false, initial) + rule, id: "v", copy: 1 });
      expect([await style("marginLeft"), await style("marginLeft", "v")]).toEqual(["7px", initial]);
    },
  );

  test("a font is found however its name is written", async () => {
    const expected = await caveatWidth();
    const spellings = [
      ["Caveat", "font-family: caveat, monospace"],
      ['"My Hand 2"', "font: 400 40px/1.5 'My Hand 2'"],
      ["My Hand", "font: normal 400 40px My  Hand !important"],
      ['"My Hand"', "--size: 40px; font: var(--size) / 2 My Hand, serif"],
      ['"Caveat"', '--hand: /* } */ "Caveat", cursive; font-family: var(--hand)'],
      ["Caveat", "font: italic large Caveat; font-size: 40px; font-style: normal"],
      ["Caveat", "font-family: var(--absent, Missing, Caveat)"],
      ['"手書き"', 'FONT-FAMILY : "\\624b 書き"'],
    ];
    await open(spellings.map((_, index) => `<div id="d${index}"></div>`).join(""));
    for (const [index, [family, use]] of spellings.entries()) {
      const css = `@layer base { @supports (top: 0) { ${face(family)} } } p { font-size: 40px; ${use} }`;
      await tab.run(mount, { css, id: `d${index}` });
      await width(`d${index}`).toBe(expected);
    }
  });

  test("the page's font of the same name, a longer name and generated text are left alone", async () => {
    const expected = await caveatWidth();
    await open('<span id="s" style="font: 40px Caveat, monospace">Hamburg</span>');
    const before = await tab.run(() => s.offsetWidth);
    const css = `${face("Caveat")} p { font: 40px "Caveat Brush", Big Caveat, Caveat; --text: "Caveat" }
      p::after { content: var(--text) }`;
    await tab.run(mount, { css });
    await width().toBe(expected);
    expect(await tab.run(() => s.offsetWidth)).toBe(before);
    expect(await style("fontFamily")).toMatch(/^"Caveat Brush", "?Big Caveat"?, /);
    expect(await tab.run(() => getComputedStyle(host.w, "::after").content)).toBe('"Caveat"');
  });

  test("a font keeps its descriptors, is added once, and loads only if it is used", async () => {
    await open();
    await tab.run(
      (css) => {
        const [{ defineWidget, shadowStyles }] = host.copies();
        defineWidget("x-text", () => "text", { styles: shadowStyles(css) });
        for (const parent of [w, v]) parent.append(document.createElement("x-text"));
      },
      `@font-face { font-family: A; src: url(/caveat.woff2) format("woff2"); font-weight: 300 700; font-style: italic; font-display: swap; unicode-range: U+400-4FF }
      @supports (no: such) { ${face("B")} } :host { font-family: A }`,
    );
    await tab.poll(() => v.firstChild.shadowRoot.textContent).toBe("text");
    const faces = () =>
      [...document.fonts].map((f) => [f.weight, f.style, f.display, f.unicodeRange, f.status]);
    expect(await tab.run(faces)).toEqual([["300 700", "italic", "swap", "U+400-4FF", "unloaded"]]);
  });

  test("styles may hold 12 MB in a data URL", async () => {
    await open();
    await tab.run(([before, after]) => {
      const [{ mountWidget, shadowStyles }] = host.copies();
      const styles = shadowStyles(before + "A".repeat(12e6) + after);
      mountWidget(host.follow(w), () => "shown", { styles });
    }, face("Large", "data:font/woff2;base64,BYTES").split("BYTES"));
    await tab.poll(() => [w.shadowRoot.textContent, host.events]).toEqual(["shown", []]);
  });

  test("fonts and properties work under a strict policy, and after a move to an iframe", async () => {
    const expected = await caveatWidth();
    await open("<iframe></iframe>", { "content-security-policy": POLICY });
    const data = `data:font/woff2;base64,${await readFile(FONT, "base64")}`;
    const css = `${face("Caveat", data)} ${length(false)} p { font: 40px Caveat; margin-left: var(--gap) }`;
    await tab.run(mount, { css });
    const drawn = () =>
      tab.poll(() => [host.w.firstChild.offsetWidth, getComputedStyle(host.w).marginLeft]);
    await drawn().toEqual([expected, "7px"]);
    await tab.run(() => frames[0].document.body.append(w));
    await drawn().toEqual([expected, "7px"]);
  });
};

const documents = (tab, tag) => {
  const italic = () => {
    const text = host.target.shadowRoot.querySelector("p");
    return text && getComputedStyle(text).fontStyle === "italic";
  };
  /** `host.target` is a live widget, made in that way, in an iframe. */
  const openInFrame = async (way) => {
    await tab.open(`<iframe id="frame" srcdoc="<p>"></iframe>${tab.script(tag)}`);
    await tab.run(
      (tag) => {
        host.target = host.follow(document.body.appendChild(document.createElement(tag)));
        if (tag === "div") host.copies()[0].mount(host.target);
      },
      way === "defineWidget" ? tag : "div",
    );
    await tab.poll(() => host.text(host.target)).toBe("feed live 0");
    await tab.run(() => frame.contentDocument.body.append(host.target));
    await tab.poll(italic).toBe(true);
  };

  describe.each(["defineWidget", "mountWidget"])("from %s", (way) => {
    test.each([
      ["removed", () => frame.remove()],
      ["navigated", () => void Object.assign(frame, { srcdoc: "next" })],
      [
        "navigated to another origin",
        () => frame.contentWindow.location.assign(new URL("/watch.js", document.scripts[1].src)),
      ],
    ])("it is released when its iframe is %s", async (_how, end) => {
      await openInFrame(way);
      await tab.run(end);
      await tab.traffic().toEqual({ opened: 2, open: 0 });
      expect(await tab.run(() => host.target.shadowRoot.childNodes.length)).toBe(0);
    });

    test("it lives on if the page takes it back as the iframe goes", async () => {
      await openInFrame(way);
      await tab.run(async () => {
        const hidden = new Promise((resolve) =>
          frame.contentWindow.addEventListener("pagehide", resolve),
        );
        frame.srcdoc = "next";
        await hidden;
        document.body.append(host.target);
        await new Promise((resolve) => setTimeout(resolve, 20));
      });
      expect([await tab.run(italic), await tab.run(() => host.events)]).toEqual([true, []]);
      await tab.traffic().toEqual({ opened: 2, open: 2 });
    });
  });

  test("an element that lost its iframe stays off, until the page puts it back", async () => {
    await openInFrame("defineWidget");
    await tab.run(() => frame.remove());
    await tab.traffic().toEqual({ opened: 2, open: 0 });
    await tab.run(() => void Object.assign(host.target, { label: "back" }));
    expect(await tab.run(() => host.target.shadowRoot.childNodes.length)).toBe(0);
    await tab.run(() => document.body.append(host.target));
    await tab.poll(() => host.text(host.target)).toBe("back live 0");
  });

  test("mountWidget takes a template's clone, which gets its styles when it is shown", async () => {
    await tab.open(`<template id="t"><div></div></template>${tab.script(tag)}`);
    await tab.run(() => {
      host.target = host.follow(t.content.cloneNode(true).firstChild);
      host.copies()[0].mount(host.target);
    });
    await tab.poll(() => host.text(host.target)).toBe("feed live 0");
    await tab.run(() => document.body.append(host.target));
    await tab.poll(italic).toBe(true);
    expect(await tab.run(() => host.events)).toEqual([]);
  });
};

inEachBrowser((tab) => {
  describe.each(tab.widgets("kit"))("shadowStyles on %s", (kit) => shadowStyles(tab, kit));
  describe.each(tab.widgets("feed"))("%s in other documents", (tag) => documents(tab, tag));
});
