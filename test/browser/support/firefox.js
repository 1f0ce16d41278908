import puppeteer from "puppeteer-core";
import { findOnPath } from "./chromium.js";

const executablePath = process.env.FIREFOX_PATH ?? findOnPath(["firefox-esr", "firefox"]);

/** False only on a developer's machine that has no Firefox. In CI its absence fails the launch. */
export const testsFirefox = Boolean(executablePath || process.env.CI);
if (!testsFirefox) console.warn("No Firefox on PATH or in FIREFOX_PATH: its cases are left out.");

// Added to Puppeteer's own, which already turn off updates, telemetry and safe browsing.
const OFFLINE = {
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.topsites.contile.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.prefetch-next": false,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

/** A Puppeteer browser, over WebDriver BiDi. `options` go to Puppeteer. */
export const launchFirefox = (prefs = {}, options = {}) => {
  if (!executablePath) {
    throw new Error("No Firefox on PATH. Install it, or set FIREFOX_PATH to a Firefox binary.");
  }
  return puppeteer.launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: { ...OFFLINE, ...prefs },
    // A release build honours `services.settings.server` only with this.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    ...options,
  });
};
