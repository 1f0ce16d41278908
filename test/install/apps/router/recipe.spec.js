import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { App, router } from "../recipe.tsx";

const container = document.createElement("div");
const root = createRoot(container);
let requests;

const shows = (text) => vi.waitFor(() => expect(container.textContent).toBe(text), 20_000);
const route = (id) => ({ to: "/products/$id", params: { id } });
const go = (id) => void router.navigate(route(id));

const answer = async (index, name, status = 200) => {
  await vi.waitFor(() => expect(requests.length).toBeGreaterThan(index), 20_000);
  requests[index].resolve(Response.json({ name }, { status }));
};

const visit = async (id, name) => {
  const index = requests.length;
  go(id);
  await answer(index, name);
  await shows(name);
};

vi.setConfig({ testTimeout: 60_000 });
beforeAll(() => root.render(createElement(App)));
beforeEach(() => {
  requests = [];
  vi.stubGlobal("fetch", (url) => new Promise((resolve) => requests.push({ url, resolve })));
});
afterEach(() => vi.useRealTimers());
afterAll(() => root.unmount());

const urls = () => requests.map(({ url }) => url);

test("a route costs one request, and none while its value is fresh", async () => {
  await visit("kettle", "Kettle");
  await visit("mug", "Mug");
  go("kettle");
  await shows("Kettle");
  expect(urls()).toEqual(["/api/kettle", "/api/mug"]);
});

test("a preloaded route costs no further request", async () => {
  const preloaded = router.preloadRoute(route("pot"));
  await answer(0, "Pot");
  await preloaded;
  go("pot");
  await shows("Pot");
  expect(urls()).toEqual(["/api/pot"]);
});

test("a stale value shows before the network answers, and is then replaced", async () => {
  await visit("jug", "Jug");
  await visit("cup", "Cup");
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  go("jug");
  await shows("Jug");
  await answer(2, "New jug");
  await shows("New jug");
  expect(urls()).toEqual(["/api/jug", "/api/cup", "/api/jug"]);
});

test("a first load that fails shows the route's error, after one request", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(console, "warn").mockImplementation(() => {});
  go("gone");
  await answer(0, undefined, 404);
  await shows("This product could not be loaded.");
  expect([urls(), logged.mock.calls[0][0].status]).toEqual([["/api/gone"], 404]);
});
