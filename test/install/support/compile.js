import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { attempt, TYPESCRIPT } from "./run.js";

/** Type-checks `include` in `dir` under `strict`, libraries too, and gives what tsc printed. */
export const compile = async (dir, { typescript, include, ...options }) => {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    noEmit: true,
    target: "esnext",
    module: "nodenext",
    jsx: "react-jsx",
    types: [],
    ...options,
  };
  await writeFile(join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, include }));
  return (await attempt(dir, process.execPath, TYPESCRIPT[typescript])).output;
};
