// Plays the scenes on the peers. Vitest lends them its fake clock and a DOM, and ../requests.mjs
// collects the results.
import { test } from "vitest";
import { play, SCENES } from "../../test/behaviour/requests/scenes.js";
import * as swr from "./swr.js";
import * as tanstack from "./tanstack.js";

for (const [library, screens] of Object.entries({ "TanStack Query": tanstack, SWR: swr })) {
  for (const scene of Object.keys(SCENES)) {
    for (const [way, options] of Object.entries(screens.WAYS[scene] ?? { "": {} })) {
      test(`${library}: ${scene} ${way}`, async ({ task }) => {
        task.meta.played = { library, way, ...(await play(scene, screens, options)) };
      });
    }
  }
}
