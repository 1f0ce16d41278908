// A dev server runs an edited file again, so its atoms are made anew while the store lives on.
import { expect, test } from "vitest";
import { atom, dehydrate, effectAtom, query, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { hydratedStore, mountPage, testStore } from "./helpers.jsx";

const edition = (name) => ({
  filter: atom("all", { key: "filter" }),
  inbox: effectAtom(() => Fx.succeed(`${name} inbox`), { key: "inbox" }),
  issue: query("issue", () => Fx.succeed(`${name} issue`)),
});

const Page = ({ filter, inbox, issue }) =>
  [useAtomValue(filter), useAtomValue(inbox).value, useAtomValue(issue(1)).value].join();

test("the new code runs, what was set stays, and dehydrate sends the new values", async () => {
  const store = testStore();
  const first = edition("first");
  const page = await mountPage(<Page {...first} />, { store });
  store.set(first.filter, "open");
  const second = edition("second");
  await page.show(<Page {...second} />);
  expect(page.text()).toBe("open,second inbox,second issue");

  store.set(second.filter, "closed");
  await flush();
  await page.show(<Page {...edition("third")} />);
  expect(page.text()).toBe("closed,third inbox,third issue");
  const sent = JSON.parse(dehydrate(store)).atoms.map(({ value }) => value);
  expect(sent.toSorted()).toEqual(["closed", "third inbox", "third issue"]);
});

test("a plain atom keeps the value that a server sent", async () => {
  const store = hydratedStore({ key: "filter", value: "sent" });
  const page = await mountPage(<Page {...edition("first")} />, { store });
  await page.show(<Page {...edition("second")} />);
  expect(page.text()).toBe("sent,second inbox,second issue");
});
