// Runs a sample of the manual, taken from the page itself.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import * as valibot from "valibot";
import * as hooks from "#hooks";
import { Fx } from "#programs";
import { setup } from "../../support/harness.jsx";

const modules = {
  "effect-micro-hooks": hooks,
  "effect/Micro": Fx,
  valibot,
  "ui/jsx-runtime": await (setup.library === "react"
    ? import("react/jsx-runtime")
    : import("preact/jsx-runtime")),
};

/** The exports of the first sample under `heading`. `names` stand for its globals. */
export const sample = (page, heading, names = {}) => {
  const [, section] = readFileSync(`docs/${page}`, "utf8").split(`## ${heading}\n`);
  const { code } = transformSync(section.match(/```tsx?\n(.*?)```/s)[1], {
    loader: "tsx",
    format: "cjs",
    jsx: "automatic",
    jsxImportSource: "ui",
  });
  const module = {};
  const run = new Function("module", "require", ...Object.keys(names), code);
  run(module, (name) => modules[name], ...Object.values(names));
  return module.exports;
};
