import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../size/bundles.mjs";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

/** Vite's dev server, on a widget whose module takes edits in place, as Fast Refresh makes it. */
const startVite = async (entry, styles) => {
  const folder = await mkdtemp(join(tmpdir(), "widget-vite-"));
  const write = (name, text) => writeFile(join(folder, name), text);
  await mkdir(join(folder, "node_modules"));
  await symlink(root, join(folder, "node_modules/effect-micro-hooks"), "junction");
  await write("index.html", '<x-note id="w"></x-note><script type="module" src="w.js"></script>');
  await write("w.css", ":host { order: 1 }");
  await write(
    "w.js",
    `import { defineWidget, shadowStyles } from "${entry}";
    import css from "./w.css?inline";
    defineWidget("x-note", () => "note", { styles: ${styles} });
    import.meta.hot.accept();`,
  );
  const server = await createServer({
    root: folder,
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
    optimizeDeps: { include: [entry] },
  });
  onTestFinished(async () => {
    await server.close();
    await rm(folder, { recursive: true });
  });
  await server.listen();
  return { url: server.resolvedUrls.local[0], write };
};

inEachBrowser((tab) => {
  test.each([
    ["effect-micro-hooks/embed", "css"],
    ["effect-micro-hooks/compat/embed", "shadowStyles(css)"],
  ])("under Vite, a widget of %s shows an edit to %s without a reload", async (entry, styles) => {
    const { url, write } = await startVite(entry, styles);
    const look = () => tab.poll(() => [getComputedStyle(w).order, getComputedStyle(w).opacity]);
    await tab.visit(url);
    await look().toEqual(["1", "1"]);
    await tab.run(() => host.events.push("same page"));
    await write("w.css", ":host { opacity: 0.5 }");
    await look().toEqual(["0", "0.5"]);
    expect(await tab.run(() => host.events)).toEqual(["same page"]);
    // Before its server goes.
    await tab.open("");
  });
});
