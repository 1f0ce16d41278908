/** The most gzip bytes that each of these apps may have, or an import add, by its id in bundles.mjs. */
export const LIMITS = {
  "app-micro-micro-only": 4_840,
  "app-cache-micro-only": 6_500,
  "app-whole-micro-only": 14_800,
  "app-whole-hydration-micro-only": 17_940,
  "app-whole-offline-micro-only": 27_120,
  "app-whole-atoms-micro-only": 17_820,
  "app-widget-micro-only": 12_440,
  "app-micro": 8_880,
  "app-whole": 19_400,
  "app-whole-effect-4-plugin": 24_170,
  "add-useMarkCookie": 530,
};
