// Each user has their own names in storage.
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import {
  atomFamily,
  EffectRuntimeProvider,
  storageAtom,
  useAtom,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { flush, mountHook } from "../../support/harness.jsx";
import { as } from "../atoms/services.js";
import { removePlacedAfterEach, show, textOf } from "../widget-helpers.js";
import { ADA, EXITS, openApp, PLACES } from "./helpers.jsx";

removePlacedAfterEach();
beforeEach(() => localStorage.clear());
afterEach(() => localStorage.clear());

const draft = storageAtom("users/draft", "");
const theme = storageAtom("users/theme", "light", { acrossUsers: true });
const stored = () =>
  Object.fromEntries(Object.keys(localStorage).map((name) => [name, localStorage.getItem(name)]));

describe.each(PLACES)("with $name", (place) => {
  const open = (props) => openApp(place, props, () => [draft, theme].map((a) => useAtomValue(a)));

  test.each(EXITS)("after $name, Ada's draft is hers alone, and her theme stays", async (exit) => {
    const app = await open(ADA);
    app.store.set(draft, "Ada's");
    app.store.set(theme, "dark");
    await flush();
    app.commits.length = 0;
    await exit.leave(app);
    const kept = exit.isReset ? "" : "Ada's";
    const shown = [exit.next === "Ada" ? kept : "", "dark"];
    expect(app.commits).toEqual(app.commits.map(() => shown));
    expect(app.current).toEqual(shown);
    await app.change({ user: "Ada" });
    expect(app.current).toEqual([kept, "dark"]);
  });

  test("nothing moves between names at a sign-in or a sign-out", async () => {
    const app = await open({ user: null });
    app.store.set(draft, "signed out");
    await app.change({ user: "Ada" });
    expect(app.current[0]).toBe("");
    app.store.set(draft, "Ada's");
    await app.change({ user: null });
    expect(app.current[0]).toBe("signed out");
    expect(stored()).toEqual({
      "users/draft": '"signed out"',
      'user:"Ada":users/draft': '"Ada\'s"',
    });
  });

  test.each([ADA, { services: as("old") }])("new services keep what is stored", async (props) => {
    const app = await open(props);
    app.store.set(draft, "kept");
    await app.change({ services: as("new") });
    expect(app.current[0]).toBe("kept");
  });

  test("an old handle writes under its own user's name", async () => {
    const app = await open(ADA);
    const old = app.store;
    await app.change({ user: "Bob" });
    old.set(draft, "Ada's");
    await flush();
    expect([app.current[0], Object.keys(stored())]).toEqual(["", ['user:"Ada":users/draft']]);
  });

  test.each([
    ["Ada", 'user:"Ada":'],
    [null, ""],
    [undefined, ""],
  ])("a reset by %j removes their values, read or not, and no others", async (user, prefix) => {
    const notes = atomFamily((id) => storageAtom(`users/note ${id}`, ""));
    const note = notes(1);
    for (const owner of ['user:"Ada":', 'user:"Bob":', ""])
      for (const key of ["draft", "note 1"]) localStorage.setItem(`${owner}users/${key}`, '"text"');
    localStorage.setItem("users/theme", '"dark"');
    localStorage.setItem("another script's", "1");
    const expected = stored();
    for (const key of ["draft", "note 1"]) delete expected[`${prefix}users/${key}`];

    const app = await openApp(place, { user });
    await app.reset();
    expect(stored()).toEqual(expected);
    expect([draft, note, theme].map(app.store.get)).toEqual(["", "", "dark"]);
  });

  test("a handle from before the sign-in resets the user who has signed in", async () => {
    const app = await open({ user: null });
    const old = app.store;
    await app.change({ user: "Ada" });
    app.store.set(draft, "Ada's");
    old.reset();
    await flush();
    expect([app.current[0], stored()]).toEqual(["", {}]);
  });

  test("another tab's write reaches only its own user", async () => {
    const app = await open(ADA);
    for (const user of ["Ada", "Bob"]) {
      localStorage.setItem(`user:"${user}":users/draft`, `"${user}'s"`);
      window.dispatchEvent(new Event("storage"));
      await flush();
      expect(app.current[0]).toBe("Ada's");
    }
  });
});

test("with no provider, a reset removes a value that was never read", async () => {
  localStorage.setItem("users/draft", '"secret"');
  const hook = await mountHook(useAtomStore, { provider: false });
  hook.current.reset();
  expect([hook.current.get(draft), stored()]).toEqual(["", {}]);
});

test("widgets of one user share a value, and another user's does not", async () => {
  const setters = [];
  const Draft = () => {
    const [text, set] = useAtom(draft);
    setters.push(set);
    return text;
  };
  const Widget = ({ user }) => (
    <EffectRuntimeProvider user={user}>
      <Draft />
    </EffectRuntimeProvider>
  );
  const elements = [];
  for (const user of ["Ada", "Bob", "Ada"])
    elements.push(await show(Widget, { props: { user: String } }, { user }));
  setters.at(-1)("Ada's");
  await flush();
  expect(elements.map((element) => textOf(element))).toEqual(["Ada's", "", "Ada's"]);
});
