import { describe, expect, test } from "vitest";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

const STRICT_POLICY = "default-src 'self'; script-src 'self'; require-trusted-types-for 'script'";

const looks = () => {
  const { color, fontSize, fontStyle } = getComputedStyle(w.shadowRoot.querySelector("p"));
  return [color, fontSize, fontStyle];
};
const OWN_LOOKS = ["rgb(0, 0, 255)", "16px", "italic"];

/** Pages that work against the widget `tag`. In each, `w` is the widget, by its id. */
const unfriendlyHosts = (tab, tag) => {
  const element = (attributes = "") => `<${tag} id="w" ${attributes}></${tag}>`;
  const openLive = async (before = "") => {
    await tab.open(before + element() + tab.script(tag));
    await tab.text("#w").toBe("feed live 0");
    await tab.traffic().toEqual({ opened: 2, open: 2 });
    await tab.run(() => void host.follow(w));
  };
  const expectReleased = async (...events) => {
    await tab.traffic().toEqual({ opened: 2, open: 0 });
    await tab.poll(() => host.events.sort()).toEqual([...events, "released"].sort());
  };

  test("moving keeps state and connections, and removing an ancestor closes them once", async () => {
    await openLive("<section><div></div></section>");
    await tab.run(() => {
      w.shadowRoot.querySelector("button").click();
      document.querySelector("div").append(w);
    });
    await tab.text("#w").toBe("feed live 1");
    await tab.run(() => document.querySelector("section").remove());
    await expectReleased();
  });

  test.each([
    [
      "has replaced Array.from and added Array.prototype.toJSON",
      `<script>
        Array.from = (list) => Array.prototype.slice.call(list);
        Array.prototype.toJSON = () => "[]";
      </script>`,
    ],
    [
      "has made Error.stackTraceLimit read-only",
      '<script>Object.defineProperty(Error, "stackTraceLimit", { value: 10, writable: false })</script>',
    ],
    ["has elements named like Node's globals", '<p id="setImmediate"></p><p id="process"></p>'],
  ])("success, failure and cleanup work where the host %s", async (_what, html) => {
    await openLive(html);
    await tab.run(() => w.setAttribute("label", "missing"));
    await tab.text("#w").toBe("404 live 0");
    await tab.run(() => w.remove());
    await expectReleased();
  });

  test("a strict policy with Trusted Types sees no violation, and the styles apply", async () => {
    const policy = { "content-security-policy": STRICT_POLICY };
    await tab.open(`${element()}<script src="/${tag}.js"></script>`, policy);
    await tab.text("#w").toBe("feed live 0");
    expect(await tab.run(looks)).toEqual(OWN_LOOKS);

    // The policy is really in force: an inline style of the host's own is refused.
    await tab.run(() => document.body.setAttribute("style", "top: 0"));
    await tab.poll(() => host.disturbances).toEqual(["style-src-attr"]);
    await tab.run(() => host.disturbances.pop());
  });

  test("the host's styles stay out, the widget's stay in, and a custom property themes it", async () => {
    await openLive("<style>* { color: red !important } html { font-size: 80px }</style><p></p>");
    expect(await tab.run(looks)).toEqual(OWN_LOOKS);
    expect(await tab.run(() => getComputedStyle(document.querySelector("p")).fontStyle)).toBe(
      "normal",
    );
    await tab.run(() => document.body.style.setProperty("--feed-color", "rgb(0, 128, 0)"));
    expect(await tab.run(looks)).toContain("rgb(0, 128, 0)");
  });

  test("it keeps its state and styles when moved into an iframe", async () => {
    await openLive("<iframe></iframe>");
    await tab.run(() => {
      window.w = document.getElementById("w");
      w.shadowRoot.querySelector("button").click();
      frames[0].document.body.append(w);
    });
    await tab.poll(looks).toEqual(OWN_LOOKS);
    await tab.poll(() => host.text(w)).toBe("feed live 1");
  });

  test("properties set before the script loads outrank attributes, and stay live", async () => {
    const early = '<script>w.label = "early"; w.user = { id: 7 }</script>';
    await tab.open(element('label="markup"') + early + tab.script(tag));
    await tab.text("#w").toBe("early live 0");
    expect(await tab.run(() => w.shadowRoot.textContent)).toContain('{"user":{"id":7}}');
    await tab.run(() => void Object.assign(w, { label: "later" }));
    await tab.text("#w").toBe("later live 0");
  });

  test("attributes are parsed, a bad one is named, and markup stays text", async () => {
    await tab.open(tab.script(tag) + element('limit=" 5 " compact label="<b>bold</b>"'));
    const props = () => tab.poll(() => w.shadowRoot.querySelector("output").textContent);
    await tab.text("#w").toBe("<b>bold</b> live 0");
    await props().toBe('{"limit":5,"compact":true}');
    await tab.run(() => {
      w.setAttribute("compact", "false");
      w.setAttribute("limit", "five");
    });
    await props().toBe('{"compact":false}');
    expect(await tab.run(() => host.logged)).toEqual([
      `Error: <${tag} limit="five"> does not parse`,
    ]);
  });

  test.each(["render", "layout effect", "effect", "program", "layout cleanup", "cleanup"])(
    "a throw in its %s is contained and releases everything",
    async (fault) => {
      await openLive();
      await tab.run(async (fault) => {
        const widget = w;
        widget.fault = fault;
        if (!fault.includes("cleanup")) return;
        // Long enough for the effect that arms the cleanup.
        for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
        widget.remove();
      }, fault);
      await expectReleased(fault);
    },
  );

  test("a throw in its own event handler is the one that reaches the host", async () => {
    await openLive();
    await tab.run(() => void Object.assign(w, { fault: "handler", label: "armed" }));
    await tab.text("#w").toBe("armed live 0");
    await tab.run(() => w.shadowRoot.querySelector("button").click());
    await tab.poll(() => host.disturbances.splice(0)).toEqual([expect.stringContaining("handler")]);
    await tab.traffic().toEqual({ opened: 2, open: 2 });
  });

  test("it adds no global but Effect's own store", async () => {
    const keys = "Reflect.ownKeys(window).map(String)";
    await openLive(`<script>host.keys = () => ${keys}; host.before = host.keys()</script>`);
    const added = await tab.run(() => host.keys().filter((key) => !host.before.includes(key)));
    expect(added.filter((key) => !key.includes("effect/"))).toEqual([]);
  });
};

inEachBrowser((tab) =>
  describe.each(tab.widgets("feed"))("%s", (tag) => unfriendlyHosts(tab, tag)),
);
