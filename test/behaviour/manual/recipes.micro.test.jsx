// Runs the recipes of docs/recipes.md that use Micro, taken from the page itself.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mutation, query, useAtomMutation, useAtomValue, useRunEffect } from "#hooks";
import { Fx } from "#programs";
import { flush, mountHook } from "../../support/harness.jsx";
import { mountPage, testStore } from "../atoms/helpers.jsx";
import { press } from "../atoms/samples.js";
import { inspect } from "../inspector/helpers.js";
import { gated, recipe } from "./recipes.js";

describe("a token refresh shared by several 401s", () => {
  const REFUSED = { _tag: "StatusError", status: 401 };

  const threeRequests = async () => {
    const [[renew, renewals], [send, sent]] = [gated(), gated()];
    const { createAuth } = recipe("A token refresh shared by several 401s", { renew });
    const auth = createAuth({ access: "old", refresh: "r1" });
    const data = query("data", (_id) => auth.withToken(send));
    const readers = [];
    for (const id of [0, 1, 2]) readers.push(await mountHook(() => useAtomValue(data(id))));
    const tokens = () => sent.map(({ args }) => args[0]);
    return { renewals, sent, readers, tokens };
  };

  test("renews once, though the first request is interrupted and the last is slow", async () => {
    const { renewals, sent, readers, tokens } = await threeRequests();
    await sent[0].fail(REFUSED);
    await sent[1].fail(REFUSED);
    await readers[0].unmount();
    await renewals[0].succeed({ access: "new", refresh: "r2" });
    await sent[2].fail(REFUSED);
    expect([tokens(), renewals.length]).toEqual([["old", "old", "old", "new", "new"], 1]);
    await sent[3].succeed("data");
    await sent[4].fail(REFUSED);
    expect([readers[1].current.value, readers[2].current.error]).toEqual(["data", REFUSED]);
    expect([sent.length, renewals.length]).toEqual([5, 1]);
  });

  test("fails each waiting request with the renewal's error, and then tries anew", async () => {
    const { renewals, sent, readers } = await threeRequests();
    await sent[0].fail(REFUSED);
    await sent[1].fail(REFUSED);
    await renewals[0].fail("down");
    expect(readers.map(({ current }) => current.error)).toEqual(["down", "down", undefined]);
    await sent[2].fail(REFUSED);
    expect(renewals.map(({ args }) => args)).toEqual([["r1"], ["r1"]]);
  });
});

test("one place that hears every failure hears each once, shown or not", async () => {
  const log = [];
  const { logError, stopLogging } = recipe(
    "One place that hears every failure",
    { sendToLog: (error) => log.push(error.message) },
    { imports: { "effect-micro-hooks/inspector": { inspect } } },
  );
  onTestFinished(stopLogging);
  const fail = (message) => Fx.fail(new Error(message));
  const [shown, save] = [query("shown", fail), mutation("save", fail)];
  const useAll = () => {
    useAtomValue(shown("a query"));
    useRunEffect(() => fail("a hook with no state"), []);
    useRunEffect(() => Fx.addFinalizer(() => Fx.die(new Error("a finalizer"))), []);
    return useAtomMutation(save)[1];
  };
  const hook = await mountHook(useAll, { provider: { onError: logError } });
  await hook.current("a mutation");
  await flush();
  await hook.remove();
  expect(log.sort()).toEqual(["a finalizer", "a hook with no state", "a mutation", "a query"]);
});

test("upload progress shows, and an upload can fail, be cancelled and succeed", async () => {
  const requests = [];
  class XMLHttpRequest {
    upload = {};
    abort = vi.fn();
    open() {}
    send(body) {
      requests.push(Object.assign(this, { body }));
    }
  }
  const { Upload } = recipe("Upload progress", { XMLHttpRequest });
  const file = new File(["text"], "a.txt");
  const page = await mountPage(<Upload file={file} />);
  const progress = () => Number(page.container.querySelector("progress").getAttribute("value"));
  const answer = (status) => {
    Object.assign(requests.at(-1), { status }).onload();
    return flush();
  };

  await press(page, "Upload");
  requests[0].upload.onprogress({ loaded: 1, total: 4 });
  await flush();
  expect([progress(), requests[0].body]).toEqual([0.25, file]);
  await answer(413);
  expect(page.text()).toBe("a.txt: HTTP 413Upload");
  await press(page, "Upload");
  expect(progress()).toBe(0);
  await press(page, "Cancel");
  expect([page.text(), requests[1].abort.mock.calls.length]).toEqual(["Upload", 1]);
  await press(page, "Upload");
  await answer(201);
  expect([page.text(), page.reported]).toEqual(["Uploaded", []]);
});

test("a list of N queries loads side by side, and loads only the ids that are new", async () => {
  const [load, loads] = gated();
  const { Total } = recipe("A list of N queries", { issue: query("issue", load) });
  const page = await mountPage(<Total ids={["a", "b"]} />);
  await loads[1].succeed({ points: 2 });
  expect(page.text()).toBe("Loaded 1 of 2");
  await loads[0].succeed({ points: 1 });
  expect(page.text()).toBe("3 points");
  await page.show(<Total ids={["a", "b", "c"]} />);
  expect(loads.map(({ args }) => args[0])).toEqual(["a", "b", "c"]);
  await loads[2].fail("down");
  expect([page.text(), page.reported]).toEqual(["Some issues did not load", []]);
});

test.each([
  [undefined, { theme: "light", pageSize: 20 }],
  ['{"theme":"dark"}', { theme: "dark", pageSize: 20 }],
  ['{"theme":"sepia","pageSize":50,"newer":1}', { theme: "light", pageSize: 50, newer: 1 }],
])("stored settings that gain a field read %s", async (stored, expected) => {
  onTestFinished(() => localStorage.clear());
  if (stored) localStorage.setItem("settings", stored);
  const { settings } = recipe("Stored settings that gain a field");
  const store = testStore();
  expect(store.get(settings)).toEqual(expected);
  store.set(settings, (old) => ({ ...old, pageSize: 10 }));
  await flush();
  expect(JSON.parse(localStorage.getItem("settings"))).toEqual({ ...expected, pageSize: 10 });
  expect(store.reported).toEqual([]);
});
