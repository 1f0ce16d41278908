// examples/next in Chromium, on the packed library. Each step checks every request that the API saw.
// The scenes are in next-example/. They share this file, so that they share its install and builds.
import { describe } from "vitest";
import { RUNS_ALL } from "../support/tiers.mjs";
import { testBasics } from "./next-example/basics.js";
import { testMarks } from "./next-example/marks.js";
import { testPosts } from "./next-example/posts.js";
import { testCacheComponents, testPlainBuild } from "./next-example/prerendering.js";
import { testRoutes } from "./next-example/routes.js";
import { serveShop, setUpShop } from "./next-example/shop.js";
import { testUsers } from "./next-example/users.js";

setUpShop();
testPlainBuild();

describe.each([
  { name: "production", command: "start" },
  { name: "development", command: "dev" },
  { name: "production with cacheComponents", command: "start", cacheComponents: true },
])("$name", (mode) => {
  serveShop(mode);
  // First, as a static page loads its queries again once it is older than their `staleTime`.
  if (mode.cacheComponents) testCacheComponents();
  testBasics(mode);
  if (mode.name !== "production" && !RUNS_ALL) return;
  testRoutes(mode);
  testMarks(mode);
  testPosts();
  testUsers();
});
