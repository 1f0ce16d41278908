// The fixture is the output of `dehydrate` at version 1. Pages cached with it must always open, so
// never regenerate it: a new version gets a fixture of its own.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atom, EffectRuntimeProvider, hydrate, success, useAtomValue } from "#hooks";
import { renderToString } from "#ui";
import { flush, setup } from "../../support/harness.jsx";
import { gatedAtom, join, testStore } from "./helpers.jsx";

const text = readFileSync("test/fixtures/dehydrated-v1.json", "utf8");

test("version 1 hydrates whole", async () => {
  const id = atom(1, { key: "id" });
  const [user, deadline, nothing, comments] = [
    gatedAtom({ key: ["user", { scope: "team" }] }, (get) => get(id)),
    gatedAtom({ key: "deadline", decode: (json) => new Date(json) }),
    gatedAtom({ key: "nothing" }),
    gatedAtom({ key: "comments" }),
  ];
  const loaded = [user, deadline, nothing, comments];
  const store = testStore();
  hydrate(store, text);

  // `late`: React's first render does not have the value. Preact has no such snapshot.
  const Tags = () => <p>{[useAtomValue(user[0])._tag, useAtomValue(comments[0])._tag].join()}</p>;
  expect(
    renderToString(
      <EffectRuntimeProvider store={store}>
        <Tags />
      </EffectRuntimeProvider>,
    ),
  ).toBe(setup.library === "react" ? "<p>success,pending</p>" : "<p>success,success</p>");

  for (const [data] of loaded) await join(store, data);
  const values = [store.get(id), ...loaded.map(([data]) => store.get(data))];
  expect(values).toEqual([
    7,
    success({ id: 7, bio: "</script> & \u2028", roles: ["admin"], manager: null }),
    success(new Date("1970-01-02T00:00:00Z")),
    success(undefined),
    success("streamed"),
  ]);
  expect(values).toHaveLength(JSON.parse(text).atoms.length);
  expect([loaded.flatMap(([, runs]) => runs), store.reported]).toEqual([[], []]);

  // `inputs`: only the atom that has one follows a write.
  store.set(id, 8);
  await flush();
  expect(loaded.flatMap(([, runs]) => runs)).toMatchObject([{ args: 8 }]);
});
