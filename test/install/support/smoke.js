import { expect } from "vitest";
import { run } from "./run.js";

/** Runs a copy of apps/smoke, or a bundle of it, under Node. */
export const expectSmokeToPass = async (dir, file = "main.js") =>
  expect(await run(dir, process.execPath, file)).toBe("Hello, widget");
