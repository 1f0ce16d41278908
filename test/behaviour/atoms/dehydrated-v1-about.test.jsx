// The fixture is the output of `dehydrate` at version 1, with `about`. Pages cached with it must
// always open, and its fingerprints must always match, so never regenerate it.
import { readFileSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { atom, effectAtom, hydrate, success } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { join, refreshing, testStore } from "./helpers.jsx";
import { fakeClocksFor, request } from "./payloads.jsx";

const text = readFileSync("test/fixtures/dehydrated-v1-about.json", "utf8");
const USER = { id: 7, bio: "</script> é" };

beforeEach(() => fakeClocksFor(text));

/** The atoms that the fixture was made from. */
const define = (load, options) => {
  const [id, sort] = [atom(1, { key: "id" }), atom("name")];
  const user = effectAtom((get) => Fx.suspend(() => load("user", { ...USER, id: get(id) })), {
    key: ["user", { scope: "team" }],
    tags: ["users"],
    ...options,
  });
  const team = effectAtom(
    (get) => Fx.suspend(() => Fx.flatMap(get.result(user), () => load("team", "core"))),
    { key: "team", idleTtl: Infinity },
  );
  const rows = effectAtom((get) => get(sort) && load("rows", ["a", "b"]), {
    key: "rows",
    idleTtl: 5000,
  });
  const news = effectAtom(() => load("news", "old news"), { key: "news", tags: ["news"] });
  return { id, sort, user, team, rows, news };
};

const open = (options) => {
  const loads = [];
  const store = testStore();
  const load = (name) => Fx.suspend(() => loads.push(name) && Fx.never);
  const atoms = define(load, options);
  store.set(atoms.sort, "date");
  hydrate(store, text);
  return { ...atoms, store, loads };
};

test("it hydrates whole, and only what was invalid loads", async () => {
  const { store, loads, id, user, team, rows, news } = open();
  for (const data of [user, team, rows, news]) await join(store, data);
  expect([id, user, team, rows, news].map(store.get)).toEqual([
    7,
    success(USER),
    success("core"),
    success(["a", "b"]),
    refreshing("old news"),
  ]);
  expect([loads, store.reported]).toEqual([["news"], []]);
});

test.each([
  ["`reads`", ({ store, id }) => store.set(id, 8)],
  ["`tags`", ({ store }) => store.invalidate("users")],
])("an atom follows its %s", async (_field, change) => {
  const page = open();
  await join(page.store, page.team);
  change(page);
  await flush();
  expect(page.loads).toEqual(["user"]);
});

test.each([
  [70_032, ["user"]],
  [70_033, []],
])(
  "its `age` counts towards a staleTime of %i, after its first reader",
  async (staleTime, expected) => {
    const { store, loads, user } = open({ staleTime });
    vi.advanceTimersByTime(10_000);
    await join(store, user);
    expect(loads).toEqual([]);
    await join(store, user);
    expect(loads).toEqual(expected);
  },
);

test("dehydrate still writes these fields, but for their times and what nothing reads", async () => {
  const { id, sort, ...loaded } = define((_name, value) => Fx.succeed(value));
  const written = await request(async (store) => {
    store.set(id, 7);
    store.set(sort, "date");
    for (const data of Object.values(loaded)) await store.prefetch(data);
    await flush();
    store.invalidate("news");
    vi.advanceTimersByTime(1000);
  });
  const timeless = (json) =>
    JSON.parse(json, (name, value) => (/^(clock|at|age)$/.test(name) ? typeof value : value));
  const expected = timeless(text);
  delete expected.about.sentAt;
  // An atom knows its own tags, so only those of its sources are sent.
  for (const index of [1, 4]) delete expected.about.atoms[index].tags;
  expect(timeless(written)).toEqual(expected);
});
