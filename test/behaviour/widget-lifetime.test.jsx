import { empty } from "effect/Context";
import { expect, test, vi } from "vitest";
import { defineWidget, mountWidget, useFormField, useWidget } from "#embed-entry";
import { EffectRuntimeProvider, useEffectCallback, useEffectResult, useRunEffect } from "#hooks";
import { Fx } from "#programs";
import { useLayoutEffect, useState } from "#ui";
import { flush, gate, resource } from "../support/harness.jsx";
import { freshTag, place, removePlacedAfterEach, show, textOf } from "./widget-helpers.js";

removePlacedAfterEach();

const counter =
  (log) =>
  ({ name = "it" }) => {
    const [count, setCount] = useState(0);
    useRunEffect(() => resource(log, name), [name]);
    return <button onClick={() => setCount(count + 1)}>{`${name} ${count}`}</button>;
  };

const click = (element) => {
  element.shadowRoot.querySelector("button").click();
  return flush();
};

test("moving keeps the state, removal unmounts, and putting back mounts again", async () => {
  const log = [];
  const element = await show(counter(log), { props: { name: String } }, { name: "a" });
  await click(element);
  const parent = place("div");
  parent.append(element);
  await flush();
  expect([textOf(element), log]).toEqual(["a 1", ["open a"]]);

  parent.remove();
  await flush();
  expect([element.shadowRoot.firstChild, log]).toEqual([null, ["open a", "close a"]]);

  element.name = "b";
  document.body.append(parent);
  await flush();
  expect([textOf(element), log]).toEqual(["b 0", ["open a", "close a", "open b"]]);
});

test("an element that is added and removed in one task runs nothing", async () => {
  const log = [];
  const tag = freshTag();
  defineWidget(tag, counter(log));
  place(tag).remove();
  await flush();
  expect(log).toEqual([]);
});

test("removal aborts a read and lets a write finish", async () => {
  const [read, write] = [gate(), gate()];
  const saved = [];
  const element = await show(() => {
    useEffectResult(read.program, []);
    const [, save] = useEffectCallback(() => Fx.map(write.program, (value) => saved.push(value)));
    return <button onClick={save} />;
  });
  await click(element);
  element.remove();
  await flush();
  await write.succeed("draft");
  expect([read.aborts, write.aborts, saved]).toEqual([1, 0, ["draft"]]);
});

test("each instance builds and releases its own services", async () => {
  const log = [];
  const services = Fx.map(resource(log, "services"), empty);
  const Counter = counter([]);
  const first = await show(() => (
    <EffectRuntimeProvider services={services}>
      <Counter />
    </EffectRuntimeProvider>
  ));
  const second = place(first.localName);
  await click(first);
  expect([textOf(first), textOf(second)]).toEqual(["it 1", "it 0"]);
  first.remove();
  await flush();
  expect(log).toEqual(["open services", "open services", "close services"]);
});

test("defining a tag again keeps the first definition", async () => {
  const element = await show(() => "first");
  defineWidget(element.localName, () => "second");
  const later = place(element.localName);
  await flush();
  expect([textOf(element), textOf(later)]).toEqual(["first", "first"]);
});

test("emit reaches the page from inside another shadow root, and keeps its identity", async () => {
  const seen = new Set();
  const element = await show(
    () => {
      const widget = useWidget();
      seen.add(widget);
      return <button onClick={() => widget.emit("rated", { stars: 4 })} />;
    },
    { props: { name: String } },
  );
  place("div").attachShadow({ mode: "open" }).append(element);
  element.name = "again";
  const heard = [];
  document.addEventListener("rated", (event) => heard.push(event.detail), { once: true });
  await click(element);
  expect(heard).toEqual([{ stars: 4 }]);
  expect([...seen].map(({ host }) => host === element)).toEqual([true]);
});

test("mountWidget merges updates, keeps the state, and ends at destroy", async () => {
  const log = [];
  const Counter = counter(log);
  const target = place("div", { id: "target" });
  const Labelled = ({ label, name }) => [label, <Counter key="counter" name={name} />];
  const widget = mountWidget("#target", Labelled, { props: { label: "x ", name: "a" } });
  await flush();
  await click(target);
  widget.update({ label: "y " });
  await flush();
  expect(textOf(target)).toBe("y a 1");

  widget.destroy();
  widget.update({ name: "b" });
  await flush();
  expect([textOf(target), log]).toEqual(["", ["open a", "close a"]]);
});

test("a target is free at once after destroy, and the old handle cannot touch it", async () => {
  const log = [];
  const target = place("div");
  const old = mountWidget(target, counter(log), { props: { name: "a" }, styles: "a { top: 0 }" });
  await flush();
  old.destroy();
  mountWidget(target, counter(log), { props: { name: "b" }, styles: "b { top: 0 }" });
  await flush();
  old.destroy();
  await flush();
  expect([textOf(target), log.sort()]).toEqual(["b 0", ["close a", "open a", "open b"]]);
  const sheets = target.shadowRoot.adoptedStyleSheets;
  expect(sheets.map((sheet) => sheet.cssRules[0].selectorText)).toEqual(["b"]);
});

test("a widget that is destroyed at once runs nothing", async () => {
  const log = [];
  mountWidget(place("div"), counter(log)).destroy();
  await flush();
  expect(log).toEqual([]);
});

test("a listener may update and destroy the widget while it commits", async () => {
  const log = [];
  const target = place("div");
  const widget = mountWidget(target, ({ step = 1 }) => {
    const { emit } = useWidget();
    useLayoutEffect(() => {
      log.push(`commit ${step}`);
      emit("step", step);
      return () => log.push(`clean ${step}`);
    }, [emit, step]);
    return step;
  });
  target.addEventListener("step", ({ detail }) =>
    detail === 1 ? widget.update({ step: 2 }) : widget.destroy(),
  );
  await flush();
  expect(log).toEqual(["commit 1", "clean 1", "commit 2", "clean 2"]);
});

test("styles join a root's own sheet, which outlives the widget", async () => {
  const shadow = place("div").attachShadow({ mode: "open" });
  const own = new CSSStyleSheet();
  own.replaceSync("a { top: 0 }");
  shadow.adoptedStyleSheets = [own];
  const selectors = () => shadow.adoptedStyleSheets.map((sheet) => sheet.cssRules[0].selectorText);
  const widget = mountWidget(shadow.host, () => null, { styles: "b { top: 0 }" });
  await flush();
  widget.update({});
  await flush();
  expect(selectors()).toEqual(["a", "b"]);
  widget.destroy();
  expect([selectors(), shadow.firstChild]).toEqual([["a"], null]);
});

test("in development, defining a tag again gives its elements the new styles", async () => {
  const element = await show(() => "first", { styles: "a { top: 0 }" });
  const selectors = ({ shadowRoot }) =>
    shadowRoot.adoptedStyleSheets.map((sheet) => sheet.cssRules[0].selectorText);
  defineWidget(element.localName, () => "second", { styles: "b { top: 0 }" });
  const later = place(element.localName);
  await flush();
  expect([element, later].map(selectors)).toEqual([["b"], ["b"]]);
  expect([element, later].map(textOf)).toEqual(["first", "first"]);
});

test("a field gives its latest value and error to the form, and takes them back", async () => {
  const Field = ({ value }) => void useFormField(value, { error: !value && "Required" });
  const tag = freshTag();
  defineWidget(tag, Field, { props: { value: String }, formAssociated: true });
  const element = place(tag);
  // happy-dom has no internals. The browser tests use real forms.
  const form = {};
  element.attachInternals = vi.fn(() => ({
    setFormValue: (value) => Object.assign(form, { value }),
    setValidity: (_flags, error) => Object.assign(form, { error }),
  }));
  await flush();
  expect(form).toEqual({ value: null, error: "Required" });
  element.value = "a";
  await flush();
  expect(form).toEqual({ value: "a", error: "" });
  element.remove();
  await flush();
  expect(form).toEqual({ value: null, error: "" });
  document.body.append(element);
  await flush();
  expect([form.value, element.attachInternals.mock.calls.length]).toEqual(["a", 1]);
});
