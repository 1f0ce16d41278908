import { describe, expect, test } from "vitest";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

const entries = () => Object.fromEntries(new FormData(f));
const focused = () => w.shadowRoot.activeElement?.localName;
const input = () => w.shadowRoot.querySelector("input");

const forms = (tab, kit) => {
  const open = async (
    attributes,
    { tag = "field", rest = "<button id='send'>Send</button>" } = {},
  ) => {
    await tab.open(`<form id="f"><fieldset id="set"><label id="l" for="w">Note</label>
      <${kit}-${tag} id="w" name="note" ${attributes}></${kit}-${tag}></fieldset>${rest}</form>
      ${tab.script(kit)}`);
    await tab.run(() =>
      f.addEventListener("submit", (event) => {
        event.preventDefault();
        host.events.push(`sent ${new FormData(f).get("note")} by ${event.submitter?.id}`);
      }),
    );
    await tab.poll(entries).toHaveProperty("note");
  };

  describe.each(["field", "plain-field"])("%s", (tag) => {
    test("an error stops the form and takes the focus, until it is corrected", async () => {
      await open("required", { tag });
      await tab.click(() => send);
      await tab.poll(focused).toBe("input");
      expect(await tab.run(() => [w.matches(":invalid"), host.events])).toEqual([true, []]);
      await tab.press("h", "i", "Enter");
      await tab.poll(() => host.events).toEqual(["sent hi by send"]);
    });

    test("its label focuses its first visible control", async () => {
      await open("", { tag });
      await tab.click(() => l);
      await tab.poll(focused).toBe("input");
    });
  });

  test("delegatesFocus passes focus() on", async () => {
    await open("");
    await tab.run(() => w.focus());
    expect(await tab.run(focused)).toBe("input");
  });

  test.each([
    ["no button", "", ["sent  by undefined"]],
    ["no button and a text field", "<input>", []],
    ["a disabled button", "<button disabled></button>", []],
  ])("Enter acts as in the form's own input, given %s", async (_what, rest, events) => {
    await open("", { rest });
    await tab.click(input);
    await tab.press("Enter");
    expect(await tab.run(() => host.events)).toEqual(events);
  });

  test("an event from its effect finds the new value in the form", async () => {
    await open("");
    await tab.run(() =>
      w.addEventListener("edited", () => host.events.push(new FormData(f).get("note"))),
    );
    await tab.click(input);
    await tab.press("a");
    await tab.poll(() => host.events).toEqual(["a"]);
  });

  test("a reset calls the latest onReset, unless the page prevents it", async () => {
    await open('initial="first"');
    await tab.run(() => {
      w.initial = "second";
      w.name = "renamed";
    });
    await tab.text("#w").toBe("renamed enabled");
    await tab.run(() => {
      f.addEventListener("reset", (event) => event.preventDefault(), { once: true });
      f.reset();
    });
    expect(await tab.run(entries)).toEqual({ renamed: "first" });
    await tab.run(() => f.reset());
    await tab.poll(entries).toEqual({ renamed: "second" });
  });

  test.each(["set", "w"])("disabling #%s takes its value and its error out", async (id) => {
    await open("required");
    const disable = (disabled) =>
      tab.run(([id, disabled]) => void Object.assign(window[id], { disabled }), [id, disabled]);
    await disable(true);
    await tab.text("#w").toBe("note disabled");
    expect([await tab.run(entries), await tab.run(() => f.checkValidity())]).toEqual([{}, true]);
    await disable(false);
    await tab.text("#w").toBe("note enabled");
    expect(await tab.run(() => f.checkValidity())).toBe(false);
  });

  test("name and disabled count when they were set before the script loaded", async () => {
    await tab.open(`<form id="f"><${kit}-field id="w" initial="x"></${kit}-field></form>
      <script>w.name = "early"; w.disabled = true</script>${tab.script(kit)}`);
    await tab.text("#w").toBe("early disabled");
    await tab.run(() => void Object.assign(w, { disabled: false }));
    await tab.poll(entries).toEqual({ early: "x" });
  });

  test('disabled="false", as a framework writes it, leaves the field in the form', async () => {
    await open('initial="x" disabled="false"');
    await tab.text("#w").toBe("note enabled");
    await tab.run(() => w.setAttribute("disabled", "true"));
    await tab.poll(entries).toEqual({});
    await tab.run(() => w.setAttribute("disabled", "false"));
    await tab.poll(entries).toEqual({ note: "x" });
    await tab.text("#w").toBe("note enabled");
  });

  test("the element answers as a form's own controls do", async () => {
    await open("required");
    const answers = () => [
      w.form === f && w.labels[0] === l && w.willValidate,
      w.validity.valid,
      w.checkValidity(),
      w.reportValidity(),
      w.validationMessage.length > 0,
    ];
    await tab.poll(answers).toEqual([true, false, false, false, true]);
    await tab.poll(focused).toBe("input");
  });

  test("a crash frees the form, and the field works again once it is put back", async () => {
    await open("required");
    await tab.run(() => void Object.assign(w, { fault: true }));
    await tab.poll(() => [[...new FormData(f)], f.checkValidity()]).toEqual([[], true]);
    await tab.run(async () => {
      const element = Object.assign(w, { fault: false });
      element.remove();
      await new Promise((resolve) => setTimeout(resolve));
      f.append(element);
    });
    await tab
      .poll(() => [[...new FormData(f)], f.checkValidity()])
      .toEqual([[["note", ""]], false]);
  });

  test("a second field counts while it is mounted, and then the first does again", async () => {
    await tab.open(`<form id="f"><x-two id="w" name="n" both></x-two></form>${tab.script(kit)}`);
    await tab.run(() => {
      const [{ defineWidget, useFormField, h }] = host.copies();
      const Field = ({ value, error }) => void useFormField(value, { error });
      const Two = ({ both }) =>
        h("p", null, h(Field, { value: "a" }), both && h(Field, { value: "b", error: "No" }));
      defineWidget("x-two", Two, { props: { both: Boolean }, formAssociated: true });
    });
    const form = () => tab.poll(() => [new FormData(f).get("n"), f.checkValidity()]);
    await form().toEqual(["b", false]);
    await tab.run(() => w.removeAttribute("both"));
    await form().toEqual(["a", true]);
  });

  test("numbers, files and several entries are submitted, and null is not", async () => {
    await tab.open(`<form id="f"><x-value id="w" name="n"></x-value></form>${tab.script(kit)}`);
    await tab.run(() => {
      const [{ defineWidget, useFormField }] = host.copies();
      const Value = ({ value }) => void useFormField(value);
      defineWidget("x-value", Value, { props: { value: Object }, formAssociated: true });
    });
    const sent = () =>
      tab.poll(() => [...new FormData(f)].map(([key, v]) => `${key}=${v.name ?? v}`));
    await tab.run(() => void Object.assign(w, { value: 0 }));
    await sent().toEqual(["n=0"]);
    await tab.run(() => void Object.assign(w, { value: new File([], "a.txt") }));
    await sent().toEqual(["n=a.txt"]);
    await tab.run(() => {
      const value = new FormData();
      for (const tag of ["a", "b"]) value.append("tag", tag);
      w.value = value;
    });
    await sent().toEqual(["tag=a", "tag=b"]);
    await tab.run(() => void Object.assign(w, { value: null }));
    await sent().toEqual([]);
  });
};

/** A page on the framework `page`, which renders the widgets of `kit`. */
const frameworks = (tab, page, kit) => {
  const DEFAULTS = { label: "none", limit: 3, compact: "unset", user: "nobody" };
  const open = (script = tab.script(kit)) =>
    tab.open(`${script}<script src="/${page}-page.js"></script>`);
  const render = (tag, props) => tab.run((args) => host.render(...args), [`${kit}-${tag}`, props]);
  const props = () => tab.poll(() => JSON.parse(host.text(window.w) ?? "null"));

  test("passes props, and takes them away", async () => {
    await open();
    const given = { label: "a", limit: 5, compact: false, user: { id: 7 } };
    await render("props", given);
    await props().toEqual(given);
    await render("props", {});
    // What the page writes here is also a value that it could mean.
    const written = {
      react: {},
      preact: { label: "" },
      vue: { label: "", limit: 0, compact: false },
    };
    await props().toEqual({ ...DEFAULTS, ...written[page] });
    expect(await tab.run(() => host.logged)).toEqual([]);
  });

  test("switches a bare Boolean on, off and on", async () => {
    await open();
    for (const given of [{ compact: "" }, {}, { compact: "" }]) {
      await render("props", given);
      const off = page === "vue" ? false : "unset";
      await props().toEqual({ ...DEFAULTS, compact: "compact" in given || off });
    }
  });

  test("passes a camel-case prop before the script has loaded", async () => {
    await open("");
    await render("props", { userID: 7, compact: true });
    await tab.poll(() => Boolean(window.w)).toBe(true);
    await tab.run(
      (src) => void document.head.append(Object.assign(document.createElement("script"), { src })),
      `/${kit}.js`,
    );
    await props().toEqual({ ...DEFAULTS, userID: 7, compact: true });
  });

  test("moves a field to another form, and may write each read-only property", async () => {
    await open(`<form id="a"></form><form id="b"></form>${tab.script(kit)}`);
    await render("input", { name: "note", form: "a" });
    await tab.poll(() => window.w?.form?.id).toBe("a");
    await render("input", { name: "note", form: "b" });
    await tab.poll(() => [w.form.id, w.getAttribute("form")]).toEqual(["b", "b"]);
    const readOnly = ["labels", "validity", "validationMessage", "willValidate"];
    await render("input", {
      name: "renamed",
      ...Object.fromEntries(readOnly.map((n) => [n, "x"])),
    });
    await tab.poll(entries).toEqual({ renamed: "" });
    expect(await tab.run(() => [w.form.id, w.validity.valid, host.logged])).toEqual([
      "f",
      true,
      [],
    ]);
  });

  test("sets a field's value, before and after it has rendered", async () => {
    await open();
    for (const value of ["first", "second"]) {
      await render("input", { name: "note", value });
      await tab.poll(() => window.f && new FormData(f).get("note")).toBe(value);
    }
  });

  test("passes a prop that has the name of a read-only property of every element", async () => {
    await open();
    for (const prefix of ["$", "€"]) {
      await render("search", { prefix });
      await tab.text("#w").toBe(`${prefix}Loading`);
    }
    expect(await tab.run(() => w.prefix)).toBeNull();
  });

  test("names a field, and disables and enables it", async () => {
    await open();
    for (const disabled of [false, true, undefined]) {
      await render("field", { name: "note", initial: "x", disabled });
      await tab.text("#w").toBe(`note ${disabled ? "disabled" : "enabled"}`);
      await tab.poll(entries).toEqual(disabled ? {} : { note: "x" });
    }
  });
};

const slots = (tab, kit) => {
  const open = async (content, attributes = "") => {
    await tab.open(
      `<h1 id="away">Page</h1><${kit}-slots id="w" ${attributes}>${content}</${kit}-slots>${tab.script(kit)}`,
    );
    await tab.text("#w").toBe("own");
    await tab.run(() =>
      document.addEventListener("click", ({ target }) =>
        host.events.push(`page ${target.localName}`),
      ),
    );
  };

  test("handlers around a slot hear its content once, with the true target", async () => {
    await open("<span><button id='b'>slotted</button></span>");
    await tab.click(() => b);
    await tab.press("a");
    expect(await tab.run(() => host.events)).toEqual([
      "capture button",
      "click button",
      "page button",
      "key button",
    ]);
  });

  test("a widget in a slot, and the one around it, each hear a click once", async () => {
    await open(`<${kit}-slots id="inner"><b id="b">slotted</b></${kit}-slots>`);
    await tab.text("#inner").toBe("own");
    await tab.click(() => b);
    expect(await tab.run(() => host.events)).toEqual([
      "capture b",
      "capture b",
      "click b",
      "click b",
      "page b",
    ]);
  });

  test("content that the widget portals into its own slot is heard once", async () => {
    await open("<b>slotted</b>", "portal");
    for (const name of ["i", "b"]) {
      await tab.click((name) => w.querySelector(name), name);
      const events = await tab.run(() => host.events.splice(0));
      expect(events).toEqual([`capture ${name}`, `click ${name}`, `page ${name}`]);
    }
  });

  test("the mouse does not leave an element by moving onto its slot's content", async () => {
    await open("<b id='b'>slotted</b>");
    await tab.hover(() => away);
    await tab.run(() => void host.hovers.splice(0));
    for (const find of [() => b, () => w.shadowRoot.querySelector("p"), () => b, () => away]) {
      await tab.hover(find);
    }
    await tab.poll(() => host.hovers).toEqual(["enter", "leave"]);
  });
};

inEachBrowser((tab) => {
  test("a bundle that still reads process.env gives the intended messages", async () => {
    const element = '<library-kit-props id="w" limit="five"></library-kit-props>';
    await tab.open(`<ul></ul>${element}${tab.script("library-kit")}`);
    await tab.text("#w").toContain('"limit":3');
    expect(await tab.run(() => host.logged)).toEqual([expect.stringContaining("Write a number")]);
    for (const [name, argument, message] of [
      ["defineWidget", "reviews", "include a hyphen"],
      ["mountWidget", "#absent", "Pass an element"],
      ["mountWidget", "ul", "Mount into an empty"],
      ["mountWidget", "#w", "Call destroy()"],
      ["shadowStyles", null, "?inline"],
    ]) {
      const call = ([name, argument]) => host.copies()[0][name](argument, () => null);
      await expect(tab.run(call, [name, argument])).rejects.toThrow(message);
    }
  });

  describe.each(tab.widgets("kit"))("%s", (kit) => {
    describe("in a form", () => forms(tab, kit));
    describe.each(["react", "preact", "vue"])("a %s page", (page) => frameworks(tab, page, kit));
  });
  describe.each([...tab.widgets("kit"), "react-18-kit"])("slots of %s", (kit) => slots(tab, kit));
});
