// A package of a monorepo may bring its own copy of the library, on the app's UI library.
import { cp, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { ENTRIES, hookMounter } from "./page.js";

const root = join(import.meta.dirname, "../../..");

/** What is warned of as two hooks mount beneath the app's provider. */
export const warnings = async (ui, isCopy) => {
  globalThis.window = new EventTarget();
  const warned = [];
  console.warn = (message) => warned.push(message);
  const folder = await mkdtemp(join(root, ".build/copy-"));
  try {
    await cp(join(root, "dist", ui), folder, { recursive: true });
    const app = await import(ENTRIES[ui]);
    const { atom, useAtomValue } = isCopy ? await import(join(folder, "index.js")) : app;
    const count = atom(0);
    await (await hookMounter(ui))(
      () => [useAtomValue(count), useAtomValue(count)],
      (createElement, child) => createElement(app.EffectRuntimeProvider, null, child),
    );
    return warned;
  } finally {
    await rm(folder, { recursive: true });
  }
};
