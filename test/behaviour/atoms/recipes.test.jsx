// Runs the cached app of docs/queries.md, and the recipes that suit every runtime.
import { expect, test, vi } from "vitest";
import { useAtomValue } from "#hooks";
import { flush, mount } from "../../support/harness.jsx";
import { countListeners } from "../../support/observe.js";
import { mountPage } from "./helpers.jsx";
import { sample, textsOf } from "./samples.js";

test("a cached app", async () => {
  const todo = { id: "1", title: "Milk", done: false };
  let isDown = true;
  const fetch = vi.fn(async (...args) => {
    const request = new Request(...args);
    if (request.method === "GET")
      return Response.json(request.url.endsWith(`?done=${todo.done}`) ? [todo] : []);
    if (isDown) return new Response(null, { status: 503 });
    return Response.json(Object.assign(todo, await request.json()));
  });
  vi.stubGlobal("fetch", fetch);
  const { App } = sample("queries.md", "A cached app");
  const page = mount(<App />);
  const lists = () => expect.poll(() => textsOf(page, "section"));
  const requests = () => expect.poll(() => fetch.mock.calls.length);
  await lists().toEqual(["Milk", ""]);

  page.container.querySelector("input").click();
  await lists().toEqual(["MilkNot saved", ""]);
  await requests().toBe(5);
  isDown = false;
  page.container.querySelector("input").click();
  await lists().toEqual(["", "Milk"]);

  page.unmount();
  await flush();
  const again = mount(<App />);
  expect(textsOf(again, "section")).toEqual(["", "Milk"]);
  await flush();
  expect(fetch).toHaveBeenCalledTimes(8);
});

test("an atom that follows a DOM event", async () => {
  const { width } = sample("recipes.md", "An atom that follows a DOM event");
  const Width = () => <p>{useAtomValue(width)}</p>;
  const listening = countListeners(window, "resize");
  vi.stubGlobal("innerWidth", 800);
  const page = await mountPage(
    <>
      <Width />
      <Width />
    </>,
  );
  expect([textsOf(page, "p"), listening()]).toEqual([["800", "800"], 1]);
  vi.stubGlobal("innerWidth", 400);
  window.dispatchEvent(new Event("resize"));
  await flush();
  expect(textsOf(page, "p")).toEqual(["400", "400"]);
  await page.show(null);
  expect(listening()).toBe(0);
});
