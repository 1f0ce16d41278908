import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, inject, test } from "vitest";
import { copyApp, install, pinned, USES } from "./support/apps.js";
import { root, run } from "./support/run.js";
import { expectSmokeToPass } from "./support/smoke.js";

const app = join(inject("home"), "from-git");

// The clone has no dist, so this passes only if npm's `prepare` step builds it.
beforeAll(async () => {
  const clone = join(inject("home"), "clone");
  await run(root, "git", "clone", "--quiet", root, clone);
  const peers = pinned("react", "react-dom", "preact", "effect", "happy-dom");
  await install(app, `git+${pathToFileURL(clone)}`, ...peers);
});

test.each(USES.filter(({ major }) => major === 3))(
  "installed from a git URL, $entry and its embed entry run under Node",
  async (use) => {
    await expectSmokeToPass(await copyApp("smoke", join(app, `${use.ui}-${use.kind}`), use));
  },
);
