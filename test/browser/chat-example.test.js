import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildChat, startChat } from "../../examples/chat/start.mjs";
import { launchForPages } from "./support/chromium.js";

const LAST = 10_000;

let browser;
let built;
beforeAll(async () => {
  [browser, built] = await Promise.all([launchForPages(), buildChat()]);
}, 180_000);
afterAll(() => browser?.close());

/** Runs in the page. `painted` gets the rows in view, as `[id, text, top]`, at each paint. */
const recordFrames = () => {
  window.painted = [];
  window.rowsInView = () => {
    const view = document.querySelector("[role=feed]")?.getBoundingClientRect();
    return [...document.querySelectorAll("article")].flatMap((row) => {
      const { top, bottom } = row.getBoundingClientRect();
      const text = row.querySelector(".text").textContent;
      return bottom > view.top && top < view.bottom ? [[+row.dataset.id || null, text, top]] : [];
    });
  };
  // The newest observer is the last script to run before a paint, after the virtual list's own.
  const onFrame = () => {
    const observer = new ResizeObserver(() => {
      observer.disconnect();
      window.painted.push(window.rowsInView());
    });
    observer.observe(document.documentElement);
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
};

const inPage = (page) => {
  const painted = async (count = 3) => {
    const before = await page.evaluate(() => window.painted.length);
    await page.waitForFunction((wanted) => window.painted.length >= wanted, before + count);
  };
  const rows = () => page.evaluate(() => window.rowsInView());
  return {
    page,
    painted,
    rows,
    ids: async () => (await rows()).map(([id]) => id),
    last: async () => (await rows()).at(-1)?.slice(0, 2),
    /** The frames since the last time that this was called. */
    frames: () => painted().then(() => page.evaluate(() => window.painted.splice(0))),
    status: () => page.getByRole("status").textContent(),
    outbox: () => page.getByLabel("Outbox").textContent(),
    click: (name) => page.getByRole("button", { name, exact: true }).click(),
    write: async (text) => {
      await page.locator("textarea").fill(text);
      await page.keyboard.press("Enter");
    },
    scrollTo: (top) => page.getByRole("feed").evaluate((feed, top) => feed.scrollTo({ top }), top),
  };
};

/**
 * Opens the chat on a server of its own. `requests()` counts the RPCs since it was last called.
 * A function in `network`, under an RPC's name, stands between the page and the server.
 */
const start = async (hash = "", viewport = { width: 800, height: 600 }) => {
  const [network, errors] = [{}, []];
  let counts = {};
  const intercept = async (request, handler) => {
    const { tag } = await request.clone().json();
    counts[tag] = (counts[tag] ?? 0) + 1;
    return network[tag]?.(() => handler(request)) ?? handler(request);
  };
  const server = await startChat({ built, isQuiet: true, intercept });
  const context = await browser.newContext({ viewport });
  context.setDefaultTimeout(20_000);
  context.on("weberror", (event) => errors.push(event.error().message));
  context.on("console", (message) => {
    const isSerious = ["error", "warning"].includes(message.type());
    if (isSerious && !message.text().startsWith("Failed to load")) errors.push(message.text());
  });
  await context.addInitScript(recordFrames);
  onTestFinished(async () => {
    await context.close();
    await server.close();
    expect(errors).toEqual([]);
  });

  const open = async (hash = "") => {
    const tab = inPage(await context.newPage());
    await tab.page.goto(`${server.origin}/${hash}`);
    await expect.poll(tab.status).toBe("Live");
    return tab;
  };
  const requests = () => {
    const counted = counts;
    counts = {};
    return counted;
  };
  /** Holds the replies to an RPC. Each function of the result lets one go on. */
  const hold = (tag) => {
    const held = [];
    network[tag] = async (answer) => {
      await new Promise((resolve) => held.push(resolve));
      return answer();
    };
    return held;
  };
  return { server, context, network, open, requests, hold, tab: await open(hash) };
};

const badGateway = () => new Response(null, { status: 502 });

test("a link opens any message with one request for a page", async () => {
  const { tab, requests } = await start("#5000");
  const marked = () => tab.page.locator("[aria-current=true]").getAttribute("data-id");
  for (const ids of (await tab.frames()).filter((rows) => rows.length)) {
    expect(ids.map(([id]) => id)).toContain(5000);
  }
  expect([await marked(), requests()]).toEqual(["5000", { Page: 1, Live: 1 }]);

  for (const [typed, id] of [
    ["1", 1],
    [" #10,000", LAST],
  ]) {
    await tab.page.getByLabel("Message number").fill(typed);
    await tab.click("Go");
    await expect.poll(tab.ids).toContain(id);
    expect((await tab.frames()).filter((rows) => !rows.length)).toEqual([]);
    expect([await marked(), requests()]).toEqual([`${id}`, { Page: 1 }]);
  }
  await tab.page.goBack();
  await expect.poll(tab.ids).toContain(1);
  await tab.painted();
  expect(requests()).toEqual({});

  await tab.page.evaluate(() => location.assign("#10001"));
  await expect.poll(() => tab.page.getByRole("alert").textContent()).toMatch(/no such message/);
  await tab.click("Go to the latest");
  await expect.poll(async () => (await tab.ids()).at(-1)).toBe(LAST);
  expect(requests()).toEqual({ Page: 2 });
});

test("no row moves as pages come and go at either end, and each costs one request", async () => {
  const { tab, requests, hold, network } = await start("#5000");
  requests();
  const held = hold("Page");
  const height = () => tab.page.getByRole("feed").evaluate((feed) => feed.scrollHeight);
  const loadAt = async (top) => {
    await tab.scrollTo(top);
    await expect.poll(() => held.length).toBe(1);
    await tab.frames();
    const before = await tab.rows();
    held.pop()();
    await expect
      .poll(() =>
        tab.page
          .locator(top ? ".edge.bottom" : ".edge.top")
          .evaluate((edge) => Math.abs(edge.getBoundingClientRect().top) > 1500),
      )
      .toBe(true);
    for (const rows of await tab.frames()) {
      expect(rows.map(([id]) => id - rows[0][0])).toEqual(rows.map((_row, index) => index));
      for (const [id, , top] of before) {
        expect(Math.abs(rows.find((row) => row[0] === id)?.[2] - top)).toBeLessThan(1.5);
      }
    }
    expect(requests()).toEqual({ Page: 1 });
  };

  for (let count = 0; count < 8; count++) await loadAt(0);
  expect(await tab.ids()).toContain(4976 - 7 * 50);
  for (let count = 0; count < 2; count++) await loadAt(1e6);
  expect(await height()).toBeLessThan(6 * 50 * 100);
  expect(await tab.page.locator("article").count()).toBeLessThan(30);

  // The linked message's page has been dropped, so the link loads it again.
  network.Page = undefined;
  await tab.page.getByLabel("Message number").fill("5000");
  await tab.click("Go");
  await expect.poll(tab.ids).toContain(5000);
  await tab.painted();
  expect(requests()).toEqual({ Page: 1 });
});

test.each([-300, 300])(
  "rows of unknown heights move by just what is scrolled: %i px",
  async (step) => {
    const { tab, requests } = await start("#5000", { width: 360, height: 700 });
    requests();
    await tab.painted();
    for (let count = 0; count < 12; count++) {
      const [id, , top] = (await tab.rows()).at(step < 0 ? 0 : -1);
      await tab.page.getByRole("feed").evaluate((feed, step) => feed.scrollBy(0, step), step);
      await tab.painted();
      const [, , now] = (await tab.rows()).find((row) => row[0] === id);
      expect(Math.abs(top - step - now)).toBeLessThan(1.5);
    }
    expect(requests()).toEqual({ Page: 1 });
  },
);

test("a page that fails is asked for again only by the reader", async () => {
  const { tab, requests, network } = await start("#5000");
  requests();
  network.Page = badGateway;
  await tab.scrollTo(0);
  const retry = tab.page.getByRole("button", { name: /did not load/ });
  await retry.waitFor();
  network.Page = undefined;
  await retry.click();
  await expect.poll(tab.ids).toContain(4975);
  expect(requests()).toEqual({ Page: 2 });
});

test("a send shows at once, and costs one request however many pages and tabs there are", async () => {
  const { tab, open, requests, hold } = await start();
  for (const id of [9950, 9900]) {
    await tab.scrollTo(0);
    await expect.poll(tab.ids).toContain(id);
  }
  const other = await open();
  await tab.page.bringToFront();
  await other.painted();
  requests();
  const held = hold("Send");
  await tab.write("<b>Hello</b>");
  for (const { last } of [tab, other]) await expect.poll(last).toEqual([null, "<b>Hello</b>"]);
  await tab.frames();
  await expect.poll(() => held.length).toBe(1);
  held[0]();
  for (const { last } of [tab, other]) await expect.poll(last).toEqual([LAST + 1, "<b>Hello</b>"]);
  for (const rows of await tab.frames()) {
    expect(rows.filter(([, text]) => text === "<b>Hello</b>")).toHaveLength(1);
  }
  expect(requests()).toEqual({ Send: 1 });
});

test("a message is edited before it has an id, and no frame goes back to its first text", async () => {
  const { server, tab, requests, hold } = await start();
  requests();
  const [sends, edits] = [hold("Send"), hold("Edit")];
  await tab.write("Helo");
  await expect.poll(tab.last).toEqual([null, "Helo"]);
  await tab.page.keyboard.press("ArrowUp");
  await tab.write("Hello");
  await expect.poll(tab.last).toEqual([null, "Hello (edited)"]);
  await tab.frames();

  await server.chatter();
  await expect.poll(tab.ids).toContain(LAST + 1);
  await expect.poll(() => [sends.length, edits.length]).toEqual([1, 0]);
  sends[0]();
  await expect.poll(tab.last).toEqual([LAST + 2, "Hello (edited)"]);
  await expect.poll(() => edits.length).toBe(1);
  edits[0]();
  await expect.poll(() => server.messages.at(-1).text).toBe("Hello");
  for (const rows of await tab.frames()) {
    expect(rows.map(([, text]) => text).filter((text) => text.startsWith("Hel"))).toEqual([
      "Hello (edited)",
    ]);
  }
  expect(requests()).toEqual({ Send: 1, Edit: 1 });
});

test("a message and its edit are sent once, after a reload with no network and a lost reply", async () => {
  const { server, context, tab, requests, network } = await start();
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  server.dropConnections();
  await expect.poll(tab.status).toBe("Reconnecting…");
  await tab.write("On my wy");
  await tab.page.keyboard.press("ArrowUp");
  await tab.write("On my way");
  await expect.poll(tab.outbox).toBe("2 changes are waiting for a connection.");
  await tab.page.locator("textarea").fill("Half a thought");

  await tab.page.reload();
  await expect.poll(tab.last).toEqual([null, "On my way (edited)"]);
  await expect.poll(tab.outbox).toBe("2 changes are waiting for a connection.");
  expect(await tab.ids()).toContain(LAST);
  expect(await tab.page.locator("textarea").inputValue()).toBe("Half a thought");

  requests();
  network.Send = async (answer) => {
    network.Send = undefined;
    await (await answer()).text();
    return badGateway();
  };
  await context.setOffline(false);
  await expect
    .poll(() => server.messages.slice(LAST).map(({ text }) => text))
    .toEqual(["On my way"]);
  await expect.poll(tab.last).toEqual([LAST + 1, "On my way (edited)"]);
  await expect.poll(tab.status).toBe("Live");
  await expect.poll(tab.outbox).toBe("");
  expect(requests()).toEqual({ Send: 2, Edit: 1, Page: 1, Live: 1 });
});

test("live messages follow a reader at the end, leave others be, and resume with no page", async () => {
  const { server, tab, requests, hold } = await start();
  requests();
  await server.chatter();
  await expect.poll(async () => (await tab.ids()).at(-1)).toBe(LAST + 1);

  await tab.scrollTo(1500);
  await tab.frames();
  const before = await tab.rows();
  const held = hold("Live");
  server.dropConnections();
  await expect.poll(() => held.length).toBe(1);
  await server.chatter();
  await server.chatter();
  held[0]();
  await expect.poll(tab.status).toBe("Live");
  for (const rows of await tab.frames()) expect(rows).toEqual(before);
  await tab.click("Jump to latest");
  await expect
    .poll(async () => (await tab.ids()).slice(-3))
    .toEqual([LAST + 1, LAST + 2, LAST + 3]);
  expect(requests()).toEqual({ Live: 1 });
});

test("a refused message leaves the list, and its text stays until it is discarded", async () => {
  const { tab } = await start();
  await tab.write("See https://example.com");
  await tab.write("Sorry");
  const refusal = /^Not sent. This room does not allow links.See https:\/\/example.com/;
  await expect.poll(tab.outbox).toMatch(refusal);
  await expect.poll(async () => (await tab.ids()).slice(-2)).toEqual([LAST, LAST + 1]);
  await tab.page.reload();
  await expect.poll(tab.outbox).toMatch(refusal);
  await expect.poll(tab.last).toEqual([LAST + 1, "Sorry"]);
  await tab.click("Discard");
  await expect.poll(tab.outbox).toBe("");
});

test("it works by keyboard alone, 320 px wide", async () => {
  const { tab } = await start("#5000", { width: 320, height: 568 });
  const { keyboard } = tab.page;
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key);
  };
  const focused = () =>
    tab.page.evaluate(() => {
      const { ariaLabel, dataset, textContent } = document.activeElement;
      return ariaLabel ?? dataset.id ?? textContent;
    });

  await press("Tab", "Tab", "Tab", "ArrowDown");
  const first = Number(await focused());
  for (let count = 0; count < 12; count++) await press("ArrowUp").then(() => tab.painted(1));
  expect(await focused()).toBe(`${first - 12}`);
  await press("Tab", "Enter");
  await expect.poll(() => new URL(tab.page.url()).hash).toBe(`#${first - 12}`);

  await tab.page.locator("textarea").focus();
  await keyboard.type("a".repeat(80));
  await press("Shift+Enter", "b", "Enter");
  const text = `${"a".repeat(80)}\nb`;
  await expect.poll(tab.last).toEqual([LAST + 1, text]);
  await press("x", "Shift+Tab", "ArrowUp", "Tab", "Tab", "Enter");
  expect(await focused()).toBe("Edit your message");
  await press("c", "Enter");
  await expect.poll(tab.last).toEqual([LAST + 1, `${text}c (edited)`]);
  expect(await tab.page.locator("textarea").inputValue()).toBe("x");
  const widths = await tab.page
    .locator("html, [role=feed]")
    .evaluateAll((all) => all.map((one) => one.scrollWidth));
  expect(Math.max(...widths)).toBe(320);
});

test("the keys go on working after Page Down has scrolled the focused row away", async () => {
  const { tab } = await start("#5000");
  const { keyboard } = tab.page;
  const focusedId = () => tab.page.evaluate(() => Number(document.activeElement.dataset.id));
  await tab.page.getByRole("feed").focus();
  await keyboard.press("ArrowDown");
  const first = await focusedId();
  await expect
    .poll(async () => {
      await keyboard.press("PageDown");
      return tab.page.locator(`[data-id="${first}"]`).count();
    })
    .toBe(0);
  await expect.poll(() => keyboard.press("ArrowDown").then(focusedId)).toBeGreaterThan(first);
});
