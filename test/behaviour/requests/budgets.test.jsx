// The most loads that each scene may cost. The benchmark takes this library's figures from here.
import { expect, test } from "vitest";
import * as ours from "./ours.jsx";
import { play, SCENES } from "./scenes.js";

const BUDGETS = [
  { scene: "saves", most: 2 },
  { scene: "message", most: 0 },
  { scene: "live", most: 21 },
  { scene: "live", most: 60, way: "with no `repeatable`", options: { repeatable: false } },
  { scene: "invalidations", most: 13 },
  { scene: "routes", most: 0 },
  { scene: "newer", most: 0 },
  { scene: "longList", most: 5 },
];

for (const { scene, most, way = "", options } of BUDGETS) {
  test(`${SCENES[scene].title}: at most ${most} loads ${way}`, async ({ task }) => {
    const played = await play(scene, ours, options);
    task.meta.played = { library: "This library", way, most, ...played };
    expect(played.faults).toEqual([]);
    expect(played.loads).toBeLessThanOrEqual(most);
  });
}
