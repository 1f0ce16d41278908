// The fixture is what `storageAtom` leaves in storage for several users. People's browsers hold such
// names, which every release must find, so never regenerate it.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { storageAtom } from "#hooks";
import { testStore } from "./helpers.jsx";

const stored = JSON.parse(readFileSync("test/fixtures/storage-per-user.json", "utf8"));
const draft = storageAtom("draft", "");
const theme = storageAtom("theme", "light", { acrossUsers: true });
const DRAFTS = [
  [null, "signed out"],
  ["Ada", "Ada's"],
  ['a":b é', { lines: [1, 2] }],
  ["", "an empty id"],
];

beforeEach(() => localStorage.clear());
afterEach(() => localStorage.clear());

test.each([...DRAFTS, [undefined, "signed out"], ["Bob", ""]])("%j finds %j", (user, value) => {
  for (const [name, text] of Object.entries(stored)) localStorage.setItem(name, text);
  const store = testStore({ user });
  expect([store.get(draft), store.get(theme)]).toEqual([value, "dark"]);
});

test("storageAtom still writes these names", () => {
  for (const [user, value] of DRAFTS) testStore({ user }).set(draft, value);
  testStore({ user: "Ada" }).set(theme, "dark");
  const names = Object.keys(localStorage);
  expect(Object.fromEntries(names.map((name) => [name, localStorage.getItem(name)]))).toEqual(
    stored,
  );
});
