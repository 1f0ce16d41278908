// Puts a native input and a widget field through the same steps, and compares what a page sees.
import { describe, expect, test } from "vitest";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

const SEND = "<button id='send'>Send</button>";

const seen = () => ({
  entries: `${new URLSearchParams(new FormData(f))}`,
  shown: (w.shadowRoot?.querySelector("input") ?? w).value,
  properties: [w.name, w.value, w.disabled, w.form?.id, w.labels?.length, w.willValidate],
  isValid: [f.checkValidity(), w.checkValidity?.(), w.matches(":invalid")],
  isDisabled: (w.shadowRoot?.querySelector("input") ?? w).matches(":disabled"),
  focused: document.activeElement.id,
  events: host.events,
});

const INNER = `(w.shadowRoot?.querySelector("input") ?? w)`;
const type = (...keys) => [(tab) => tab.run(() => w.focus()), (tab) => tab.press(...keys)];
const script = (action) => (tab) => tab.run(action);
const back = (tab) => tab.leaveAndReturn();
/** Adds a new field as `w`, so that `then` runs before it can have rendered. */
const added = (then) =>
  script(`{
    const field = w.cloneNode();
    w.replaceWith(field);
    (${then})(field);
  }`);

const SHORTCUTS = `<script>
  for (const type of ["keydown", "keypress", "keyup"])
    document.addEventListener(type, (event) => {
      const isPageKey = event.ctrlKey || event.key === "Escape" || event.key === "Tab";
      if (isPageKey) return type === "keydown" && host.events.push(event.key);
      if (event.target.matches("input") || /Shift|Control/.test(event.key)) return;
      event.preventDefault();
      host.events.push("shortcut " + event.key);
    });
</script>`;
const preventing = (target, type) =>
  `${SEND}<script>${target}.addEventListener("${type}", (e) => e.key === "Enter" && e.preventDefault())</script>`;

/** `expected` is a part of the last thing seen, so that a scenario cannot pass by doing nothing. */
const SCENARIOS = {
  "properties are read and written": {
    steps: [
      ...type("a"),
      script("w.value = 'set'"),
      script("w.name = 'renamed'"),
      script("w.setCustomValidity('Taken')"),
      script("host.events.push(w.validationMessage, w.validity.customError)"),
      script("w.setCustomValidity('')"),
      script("w.setAttribute('form', 'other')"),
      script("w.removeAttribute('form')"),
    ],
    expected: { entries: "renamed=set", events: ["Taken", true] },
  },
  "the value is set and submitted in one step": {
    steps: [script("w.value = 'set'; host.events.push(w.value); f.requestSubmit()")],
    expected: { events: ["set", "sent note=set by undefined"] },
  },
  "properties are written before the first render": {
    steps: [added((field) => Object.assign(field, { name: "early", value: "set" }))],
    expected: { entries: "early=set" },
  },
  "focus() and blur()": {
    steps: [script("w.focus()"), script("w.blur()"), (tab) => tab.click(() => l)],
    expected: { focused: "w" },
  },
  "focus() straight after it is added": {
    steps: [added((field) => field.focus()), (tab) => tab.press("a")],
    expected: { entries: "note=a" },
  },
  "focus() straight after it is added, and then elsewhere": {
    steps: [added((field) => [field, send].map((control) => control.focus()))],
    expected: { focused: "send" },
  },
  autofocus: { attributes: "autofocus", steps: [], expected: { focused: "w" } },
  "Enter, with a button": {
    steps: type("a", "Enter"),
    expected: { events: ["sent note=a by send"] },
  },
  "Enter, while it is invalid": {
    attributes: "required",
    steps: type("Enter"),
    expected: { events: [], focused: "w" },
  },
  "Enter, with no button": {
    rest: "<input type='checkbox'>",
    steps: type("Enter"),
    expected: { events: ["sent note= by undefined"] },
  },
  "Enter, with no button and a second field of its kind": {
    rest: (field) => field("name='second'"),
    steps: type("Enter"),
    expected: { events: [] },
  },
  "Enter in the form's own text input, with no button": {
    rest: "<input id='own'>",
    steps: [script("own.focus()"), (tab) => tab.press("Enter")],
    expected: { events: [] },
  },
  "Enter, where the form prevents keydown": {
    rest: preventing("f", "keydown"),
    steps: type("Enter"),
    expected: { events: [] },
  },
  "Enter, where the window prevents keypress": {
    rest: preventing("window", "keypress"),
    steps: type("Enter"),
    expected: { events: [] },
  },
  "Enter, where the form only stops keypress": {
    rest: `${SEND}<script>f.addEventListener("keypress", (e) => e.stopImmediatePropagation())</script>`,
    steps: type("Enter"),
    expected: { events: ["sent note= by send"] },
  },
  "Enter, where the input's own listener stops keypress": {
    steps: [
      script(`${INNER}.addEventListener("keypress", (e) => e.stopPropagation())`),
      ...type("Enter"),
    ],
    expected: { events: ["sent note= by send"] },
  },
  "Enter in the form's own text input, which stops keypress, with no button": {
    rest: "<input id='own' onkeypress='event.stopPropagation()'>",
    steps: [script("own.focus()"), (tab) => tab.press("Enter")],
    expected: { events: [] },
  },
  "the form is read in an input event, typed or scripted": {
    rest: `<script>f.addEventListener("input", (e) => host.events.push(e.data + " " + new FormData(f).get("note")))</script>`,
    steps: [
      ...type("a", "b"),
      script(`{
        Reflect.set(HTMLInputElement.prototype, "value", "abc", ${INNER});
        ${INNER}.dispatchEvent(new InputEvent("input", { data: "c", bubbles: true, composed: true }));
      }`),
    ],
    expected: { events: ["a a", "b ab", "c abc"] },
  },
  "a disabled field's message": {
    steps: [
      script("w.setCustomValidity('Taken'); set.disabled = true"),
      script("host.events.push(w.validationMessage); set.disabled = false"),
      script("host.events.push(w.validationMessage)"),
    ],
    expected: { events: ["", "Taken"] },
  },
  "the value attribute is written after typing, and after a reset": {
    attributes: "value='first'",
    steps: [
      ...type("End", "a"),
      script("w.setAttribute('value', 'first')"),
      script("w.setAttribute('value', 'next')"),
      script("f.reset()"),
      (tab) => tab.press("End"),
      script("w.setAttribute('value', 'last')"),
      script("w.value = 'set'"),
      script("w.setAttribute('value', 'ignored')"),
    ],
    expected: { entries: "note=set" },
  },
  "the value attribute is written after Back": {
    steps: [...type("a"), back, script("w.setAttribute('value', 'next')")],
    expected: { entries: "note=a" },
  },
  "typing on a page with shortcuts": {
    rest: SEND + SHORTCUTS,
    steps: [
      ...type("/", "?", "Backspace", "Escape"),
      (tab) => tab.pressWith("Control", "m"),
      (tab) => tab.press("Tab", "/"),
    ],
    expected: {
      entries: "note=%2F",
      events: ["Escape", "Control", "m", "Tab", "shortcut /", "shortcut /"],
    },
  },
  "a reset": {
    attributes: "initial='first'",
    steps: [...type("End", "a"), script("f.reset()")],
    expected: { entries: "note=first" },
  },
  "a reset, with a value attribute": {
    attributes: "value='first'",
    steps: [...type("End", "a"), script("f.reset()"), script("f.reset()")],
    expected: { entries: "note=first" },
  },
  "the value attribute changes": {
    attributes: "value='first'",
    steps: [script("w.setAttribute('value', 'next')"), ...type("End", "a"), script("f.reset()")],
    expected: { entries: "note=next" },
  },
  "the value attribute is removed, before typing and after": {
    attributes: "value='first'",
    steps: [
      script("w.removeAttribute('value')"),
      script("w.setAttribute('value', 'next')"),
      ...type("End", "a"),
      script("w.removeAttribute('value')"),
    ],
    expected: { entries: "note=nexta" },
  },
  "the value attribute changes, and then the property": {
    steps: [script("w.setAttribute('value', 'first'); w.value = 'set'")],
    expected: { entries: "note=set" },
  },
  "it is removed and later put back, with a value attribute": {
    attributes: "value='first'",
    steps: [
      (tab) =>
        tab.run(async () => {
          const field = w;
          field.remove();
          await new Promise((resume) => setTimeout(resume));
          set.append(field);
        }),
    ],
    expected: { entries: "note=first" },
  },
  disabling: {
    attributes: "required",
    steps: [
      script("w.disabled = true"),
      script("w.focus()"),
      script("w.disabled = false"),
      script("set.disabled = true"),
      (tab) => tab.click(() => l),
    ],
    expected: { entries: "", isDisabled: true, focused: "" },
  },
  "Back, twice": { steps: [...type("h", "i"), back, back], expected: { entries: "note=hi" } },
  "Back, with no onSet": {
    attributes: "plain",
    steps: [...type("h", "i"), back, back, script("f.reset()"), ...type("a"), back],
    expected: { entries: "note=a" },
  },
  "Back, after it was emptied": {
    attributes: "initial='a'",
    steps: [...type("End", "Backspace"), back],
    expected: { entries: "note=" },
  },
  "Back, after its value attribute's text was deleted": {
    attributes: "value='a'",
    steps: [...type("End", "Backspace"), back],
    expected: { entries: "note=" },
  },
  ...Object.fromEntries(
    ["autocomplete='off'", "type='password'", "plain type='password'"].map((attributes) => [
      `Back, with ${attributes}`,
      { attributes, steps: [...type("a"), back], expected: { entries: "note=" } },
    ]),
  ),
};

inEachBrowser((tab) => {
  // A native input gets its focus, and its value after Back, with a frame at the latest.
  const settle = () =>
    tab.run(async () => {
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    });

  const open = async ({ attributes = "", rest = SEND }, field, scripts = "") => {
    await tab.open(`<form id="f"><fieldset id="set"><label id="l" for="w">Note</label>
      ${field(`id="w" name="note" ${attributes}`)}</fieldset>
      ${typeof rest === "function" ? rest(field) : rest}</form><form id="other"></form>
      <script>
        f.addEventListener("submit", (event) => {
          event.preventDefault();
          host.events.push("sent " + new URLSearchParams(new FormData(f)) + " by " + event.submitter?.id);
        });
      </script>${scripts}`);
  };

  /** What the page sees of a native input, at first and after each step. */
  const playNative = async (scenario) => {
    await open(scenario, (attributes) => `<input ${attributes.replace("initial", "value")}>`);
    const views = [];
    for (const step of [() => {}, ...scenario.steps]) {
      await step(tab);
      await settle();
      views.push(await tab.run(seen));
    }
    return views;
  };

  test.each(Object.keys(SCENARIOS))("a field is as a native input: %s", async (name) => {
    const scenario = SCENARIOS[name];
    const views = await playNative(scenario);
    expect(views.at(-1)).toMatchObject(scenario.expected);

    const kinds = /focus|disabling/.test(name) ? ["input", "delegating-input"] : ["input"];
    for (const kit of tab.widgets("kit"))
      for (const tag of kinds.map((kind) => `${kit}-${kind}`)) {
        await open(scenario, (attributes) => `<${tag} ${attributes}></${tag}>`, tab.script(kit));
        for (const [index, step] of [() => {}, ...scenario.steps].entries()) {
          await step(tab);
          await settle();
          await expect
            .poll(() => tab.run(seen), { interval: 10, message: `${tag}, after step ${index}` })
            .toEqual(views[index]);
        }
      }
  });

  describe.each(tab.widgets("kit"))("%s", (kit) => {
    const inner = (selector) => w.shadowRoot.querySelector(selector);
    const order = () => tab.poll(() => window.w.value && JSON.parse(w.value));
    const openOrder = async (rest, scripts = tab.script(kit)) => {
      await open({ rest }, (attributes) => `<${kit}-order ${attributes}></${kit}-order>`, scripts);
      await order().toHaveProperty("size", "S");
    };

    test("Back fills in each kind of input again, though the script loads late", async () => {
      const late = `<script>addEventListener("load", () => setTimeout(() =>
        document.head.append(Object.assign(document.createElement("script"), { src: "/${kit}.js" }))))</script>`;
      await openOrder(SEND, late);
      await tab.click(inner, "[value=L]");
      await tab.press("Tab", "P");
      await order().toHaveProperty("land", "Peru");
      await tab.press("Tab", "x", "Tab", " ", "Tab", "a", "Enter", "b");
      const filled = { land: "Peru", town: "x", gift: true, size: "L", note: "a\nb" };
      await order().toEqual(filled);
      await tab.leaveAndReturn();
      await order().toEqual(filled);
    });

    test.each([
      ["its label", () => tab.click(() => l)],
      ["focus()", () => tab.run(() => w.focus())],
      ["a click beside its inputs", () => tab.click(inner, "b")],
    ])("%s gives the focus to the checked radio button", async (_, focus) => {
      await openOrder();
      await tab.click(inner, "[value=M]");
      await tab.run(() => send.focus());
      await focus();
      await tab.press("ArrowRight");
      await order().toHaveProperty("size", "L");
    });

    test("Enter submits no form that has no button, if the widget has two text inputs", async () => {
      await open({ rest: "" }, (attributes) => `<x-two ${attributes}></x-two>`, tab.script(kit));
      await tab.run(() => {
        const [{ defineWidget, useFormField, h }] = host.copies();
        const Two = ({ both }) => useFormField("") && h("p", null, h("input"), both && h("input"));
        defineWidget("x-two", Two, { props: { both: Boolean }, formAssociated: true });
      });
      for (const count of [1, 2]) {
        await tab.run((both) => void Object.assign(w, { both }), count === 2);
        await tab.poll(() => w.shadowRoot.querySelectorAll("input").length).toBe(count);
        await tab.click(inner, "input");
        await tab.press("Enter");
        expect(await tab.run(() => host.events)).toEqual(["sent note= by undefined"]);
      }
    });

    test("the page hears one input event for each kind of input, with its value in the form", async () => {
      await openOrder(`<script>f.addEventListener("input", () =>
        host.events.push(Object.values(JSON.parse(new FormData(f).get("note"))).join()))</script>`);
      await tab.click(inner, "[value=L]");
      await tab.press("Tab", "P");
      await order().toHaveProperty("land", "Peru");
      await tab.press("Tab", "x", "Tab", " ");
      await tab
        .poll(() => host.events)
        .toEqual([",,false,L,", "Peru,,false,L,", "Peru,x,false,L,", "Peru,x,true,L,"]);
    });

    // No browser lets a test start autofill, so this makes the call that the standard describes.
    test.each(["", "plain"])("autofill fills in a field: <input %s>", async (attributes) => {
      const field = (given) => `<${kit}-input ${given}></${kit}-input>`;
      await open({ attributes }, field, tab.script(kit));
      await tab.poll(() => w.value).toBe("");
      await tab.run(() => w.formStateRestoreCallback("Ada", "autocomplete"));
      await tab.poll(seen).toMatchObject({ entries: "note=Ada", shown: "Ada" });
    });

    test("Enter in a field inside a field submits only the inner form", async () => {
      await open({}, (attributes) => `<x-outer ${attributes}></x-outer>`, tab.script(kit));
      await tab.run((tag) => {
        const [{ defineWidget, useFormField, h }] = host.copies();
        const onSubmit = (event) => host.events.push("inner", event.preventDefault() ?? "sent");
        const Outer = () => useFormField("") && h("form", { onSubmit }, h(tag));
        defineWidget("x-outer", Outer, { formAssociated: true });
      }, `${kit}-input`);
      await tab.poll(() => w.shadowRoot.querySelector("form > *")?.value).toBe("");
      await tab.run(() => w.shadowRoot.querySelector("form > *").focus());
      await tab.press("Enter");
      await tab.poll(() => host.events).toEqual(["inner", "sent"]);
    });

    test("a value that the widget refuses does not stay in the form", async () => {
      await open({}, (attributes) => `<x-fixed ${attributes}></x-fixed>`, tab.script(kit));
      await tab.run(() => {
        const [{ defineWidget, useFormField }] = host.copies();
        const Fixed = () => void useFormField(7, { onSet: (value) => host.events.push(value) });
        defineWidget("x-fixed", Fixed, { formAssociated: true });
      });
      await tab.poll(() => w.value).toBe("7");
      await tab.run(() => void Object.assign(w, { value: 8 }));
      await tab.poll(() => [host.events, new FormData(f).get("note")]).toEqual([["8"], "7"]);
    });

    // React 19 writes its first `value` as the attribute, and each later one as the property.
    test("a reset does not bring back an attribute that the property has replaced", async () => {
      const field = (attributes) => `<${kit}-input ${attributes}></${kit}-input>`;
      await open({ attributes: "value='old' initial='own'" }, field, tab.script(kit));
      await tab.poll(() => w.value).toBe("old");
      await tab.run(() => {
        w.value = "new";
        f.reset();
      });
      await tab.poll(() => w.value).toBe("own");
    });

    test("a page's shortcuts take no key from a radio button or a text area", async () => {
      await openOrder(SHORTCUTS);
      await tab.click(inner, "[value=S]");
      await tab.press("ArrowRight");
      await tab.click(inner, "textarea");
      await tab.press("/", "Enter");
      await order().toMatchObject({ size: "M", note: "/\n" });
      expect(await tab.run(() => host.events)).toEqual([]);
    });

    test("the page hears the keys of its own slotted input", async () => {
      await tab.open(`<${kit}-slots id="w"><input id="own"></${kit}-slots>${tab.script(kit)}`);
      await tab.text("#w").toBe("own");
      await tab.run(() => {
        document.addEventListener("keydown", ({ key }) => host.events.push(key));
        own.focus();
      });
      await tab.press("/");
      expect(await tab.run(() => host.events)).toEqual(["key input", "/"]);
    });

    test.each([
      ["autofocus", "w.autofocus = true; document.body.append(w)"],
      ["focus()", "document.body.append(w); w.focus()"],
    ])("%s waits for the input of a widget that is no field", async (_, add) => {
      await tab.open(tab.script(kit));
      await tab.run(`{ const w = document.createElement("${kit}-search"); w.id = "w"; ${add}; } 0`);
      await tab.text("#w").toBe("Loading");
      await tab.run(() => void Object.assign(w, { ready: true }));
      await tab.poll(() => w.shadowRoot.activeElement?.localName).toBe("input");
    });
  });
});
