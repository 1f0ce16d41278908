// Runs the cached app of docs/queries.md, and the recipes that suit every runtime.
import { expect, test, vi } from "vitest";
import { useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mount } from "../../support/harness.jsx";
import { countListeners } from "../../support/observe.js";
import { mountPage } from "./helpers.jsx";
import { press, sample, textsOf } from "./samples.js";
import { Loading } from "./suspense-helpers.jsx";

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

test("pagination that keeps the last page", async () => {
  const loads = [];
  const loadPage = (number) =>
    Fx.suspend(() => {
      loads.push(Object.assign(gate(), { number }));
      return loads.at(-1).program;
    });
  const { Pages } = sample("recipes.md", "Pagination that keeps the last page", { loadPage });
  const page = await mountPage(
    <Loading>
      <Pages />
    </Loading>,
  );
  await loads[0].succeed(["a"]);
  // React holds a fallback for a while before it reveals the content.
  await expect.poll(page.text, { timeout: 3000 }).toBe("aBackNext");
  await flush();
  await press(page, "Next");
  expect(page.text()).toBe("aBackNext");
  await loads[1].succeed(["b"]);
  await press(page, "Next");
  await loads[2].fail("down");
  expect([page.text(), page.reported]).toEqual(["bBackNext", ["down"]]);
  await press(page, "Back");
  await press(page, "Back");
  expect(page.text()).toBe("aBackNext");
  expect(loads.map(({ number }) => number)).toEqual([1, 2, 3]);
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
