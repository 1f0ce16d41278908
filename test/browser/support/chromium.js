import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** The first of `names` that is on PATH. */
export const findOnPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

/** What to launch Chromium with, for Playwright or Puppeteer. */
export const chromiumOptions = (args = []) => {
  const executablePath =
    process.env.CHROMIUM_PATH ?? findOnPath(["chromium", "chromium-browser", "google-chrome"]);
  if (!executablePath) {
    throw new Error("No Chromium on PATH. Install it, or set CHROMIUM_PATH to a Chrome binary.");
  }
  return {
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...args,
    ],
  };
};

export const launchChromium = (args) => chromium.launch(chromiumOptions(args));

/**
 * For tests of pages, and not of the browser's storage or forms. Chromium's headless shell has the
 * same engine, and opens a window at a third of the cost.
 */
export const launchForPages = () => {
  const shell = !process.env.CHROMIUM_PATH && findOnPath(["chromium-headless-shell"]);
  return chromium.launch({ ...chromiumOptions(), ...(shell && { executablePath: shell }) });
};
