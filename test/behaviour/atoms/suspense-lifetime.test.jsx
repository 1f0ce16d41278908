import { expect, test } from "vitest";
import { useAtomSuspense, useAtomValue, useRunEffect } from "#hooks";
import { Fx } from "#programs";
import { cachedAtom, cachedFamily } from "../../support/definitions.js";
import { resource } from "../../support/harness.jsx";
import { gatedAtom, mountPage } from "./helpers.jsx";
import { Loading, shows, suspended } from "./suspense-helpers.jsx";

test("a reader of a cached value does not suspend, and refreshes it if it is stale", async () => {
  const [data, runs] = gatedAtom();
  const page = await mountPage(suspended(data));
  await runs[0].succeed("A");
  await shows(page, "A");
  await page.show(null);
  await page.show(suspended(data));
  expect([page.text(), runs.length]).toEqual(["A", 2]);
});

test("what a component began in a render that suspended is not left running", async () => {
  const log = [];
  const [data, runs] = gatedAtom();
  const feed = cachedAtom(() => resource(log, "atom"));
  const Both = () => {
    useRunEffect(() => resource(log, "hook"), []);
    useAtomValue(feed);
    return <p>{useAtomSuspense(data)}</p>;
  };
  const page = await mountPage(
    <Loading>
      <Both />
    </Loading>,
  );
  await runs[0].succeed("A");
  await shows(page, "A");
  await page.show(null);
  expect(log.toSorted()).toEqual(["close atom", "close hook", "open atom", "open hook"]);
});

test("the scope closes as soon as a reader that had mounted leaves", async () => {
  const log = [];
  const page = await mountPage(suspended(cachedAtom(() => Fx.as(resource(log, "a"), "A"))));
  await shows(page, "A");
  await page.show(null);
  expect(log).toEqual(["open a", "close a"]);
});

test("a reader that changes its key lets go of the old one", async () => {
  const log = [];
  const feed = cachedFamily((id) => Fx.as(resource(log, id), id));
  const page = await mountPage(suspended(feed("a")));
  await shows(page, "a");
  await page.show(suspended(feed("b")));
  await shows(page, "b");
  expect(log.toSorted()).toEqual(["close a", "open a", "open b"]);
});
