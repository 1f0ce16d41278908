import type { Cache, Entry } from "../../cache/cache.js";
import { argumentsOf, atomLabel } from "../labels.js";
import { cachesInUse, entriesIn } from "../stores.js";
import { createAtomRow, type ListedAtom } from "./atom-row.js";
import { element } from "./dom.js";
import { type Matches, MOST_ROWS, once, type Pane } from "./pane.js";
import { createTable, type Table } from "./table.js";

const HEADINGS = ["Atom", "Value", "Age", "Readers", "Tags", "Action"];

/** Lists the atoms of each store, in the order in which they were first seen. */
export const createAtomsPane = (): Pane => {
  const content = element("div");
  const describe = once((entry: Entry, id) => ({
    id,
    entry,
    label: atomLabel(entry.atom) ?? `atom ${id}`,
    args: (entry.atom.options.label && argumentsOf(entry.atom)) ?? "",
  }));
  const tableOf = once((_cache: Cache, count): Table<ListedAtom> => {
    const atoms = createTable("atoms", HEADINGS, createAtomRow);
    atoms.table.prepend(element("caption", "", `Store ${count}`));
    return atoms;
  });
  const matchingIn = (cache: Cache, matches: Matches) =>
    entriesIn(cache)
      .map(describe)
      .filter(({ entry: { atom }, label, args }) =>
        matches(atom.kind, label, args, ...(atom.tags ?? [])),
      )
      .sort((a, b) => a.id - b.id);

  return {
    content,
    paint: (matches) => {
      const tables = new Set<Element>();
      let shown = 0;
      let matching = 0;
      for (const cache of cachesInUse()) {
        const listed = matchingIn(cache, matches);
        const first = listed.slice(0, MOST_ROWS - shown);
        shown += first.length;
        matching += listed.length;
        if (!first.length) continue;
        const { table, paint } = tableOf(cache);
        paint(new Map(first.map((atom) => [atom.id, atom])));
        tables.add(table);
        if (table.parentNode !== content) content.append(table);
      }
      for (const table of [...content.children]) if (!tables.has(table)) table.remove();
      return [shown, matching];
    },
  };
};
