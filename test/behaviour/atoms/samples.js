// Runs a sample of the manual, taken from the page itself.
import { readFileSync } from "node:fs";
import * as Context from "effect/Context";
import { transformSync } from "esbuild";
import * as valibot from "valibot";
import * as hooks from "#hooks";
import { Fx } from "#programs";
import { flush, setup } from "../../support/harness.jsx";

const isReact = setup.library === "react";

const modules = {
  "effect-micro-hooks": hooks,
  "effect-micro-hooks/effect": hooks,
  "effect/Context": Context,
  "effect/Effect": Fx,
  "effect/Micro": Fx,
  valibot,
  react: await (isReact ? import("react") : import("preact/hooks")),
  "ui/jsx-runtime": await (isReact ? import("react/jsx-runtime") : import("preact/jsx-runtime")),
};

/**
 * The exports of a sample under `heading`: the first, or the one at `index`. `names` stand for its
 * globals, and `imports` has the modules that few samples need.
 */
export const sample = (page, heading, names = {}, { index = 0, imports } = {}) => {
  const [, section] = readFileSync(`docs/${page}`, "utf8").split(`## ${heading}\n`);
  const [, loader, source] = [...section.matchAll(/```(tsx?)[^\n]*\n(.*?)```/gs)][index];
  const { code } = transformSync(source, {
    loader,
    format: "cjs",
    jsx: "automatic",
    jsxImportSource: "ui",
  });
  const module = {};
  const run = new Function("module", "require", ...Object.keys(names), code);
  run(module, (name) => imports?.[name] ?? modules[name], ...Object.values(names));
  return module.exports;
};

export const textsOf = ({ container }, selector) =>
  [...container.querySelectorAll(selector)].map((element) => element.textContent);

/** Clicks the first button that has this text. */
export const press = (page, label) => {
  page.container.querySelectorAll("button")[textsOf(page, "button").indexOf(label)].click();
  return flush();
};
