// Counts each library's loads in the scenes of test/behaviour/requests.
import { startVitest } from "vitest/node";
import { root } from "../size/bundles.mjs";
import { MATRIX, project } from "../test/support/matrix.mjs";

const OURS = project(MATRIX[0], { files: ["test/behaviour/requests/budgets.test.jsx"] });
const PEERS = {
  test: {
    name: "peers",
    include: ["bench/requests/play.js"],
    environment: "happy-dom",
    testTimeout: 120_000,
  },
};

/** Gives `{ library, title, way, loads, faults }` for each way that each library plays each scene. */
export const measureRequests = async () => {
  const options = {
    root,
    config: false,
    watch: false,
    reporters: ["dot"],
    projects: [OURS, PEERS],
  };
  const { NODE_ENV } = process.env;
  const vitest = await startVitest("test", [], options);
  await vitest.close();
  // Vitest sets it to "test", with which Vite would measure development builds.
  process.env.NODE_ENV = NODE_ENV ?? "production";
  if (process.exitCode) throw new Error("A scene has failed.");
  return vitest.state
    .getTestModules()
    .flatMap((module) => [...module.children.allTests()].map((test) => test.meta().played));
};
