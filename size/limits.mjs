/** The most gzip bytes that each of these apps may have, or an import add, by its id in bundles.mjs. */
export const LIMITS = {
  "app-micro-micro-only": 4_840,
  "app-cache-micro-only": 6_500,
  "app-whole-micro-only": 14_450,
  "app-whole-hydration-micro-only": 17_400,
  "app-whole-offline-micro-only": 21_500,
  "app-whole-atoms-micro-only": 16_505,
  "app-widget-micro-only": 12_440,
  "add-useMarkCookie": 450,
};
