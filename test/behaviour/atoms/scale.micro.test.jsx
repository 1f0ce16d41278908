import { expect, test, vi } from "vitest";
import { atom, atomFamily, useAtomValue } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";
import { mountPage, testStore } from "./helpers.jsx";

// Each UI library's newest version has the full size. The others check the same on fewer rows.
const ROWS = ["react-19", "preact-11"].includes(setup.ui) && !setup.strict ? 10_000 : 100;

test(`a write to one of ${ROWS} atoms computes and renders only its readers`, async () => {
  const cell = atomFamily(() => atom(0));
  const computed = [];
  const label = atomFamily((id) => atom((get) => computed.push(id) && `${id}:${get(cell(id))}`));
  const rendered = new Map();
  const Row = ({ id }) => {
    rendered.set(id, useAtomValue(label(id)));
    return null;
  };
  const store = testStore();
  const ids = [...Array(ROWS).keys()];
  await mountPage(
    ids.map((id) => <Row key={id} id={id} />),
    { store },
  );
  expect(rendered.size).toBe(ROWS);

  rendered.clear();
  computed.length = 0;
  store.set(cell(42), 1);
  await vi.waitFor(() => expect(rendered.size).toBeGreaterThan(0));
  await flush();
  expect([[...rendered], computed]).toEqual([[[42, "42:1"]], [42]]);
}, 60_000);
