// @vitest-environment node
import * as Micro from "effect/Micro";
import { expect, test, vi } from "vitest";
import { fetchJson } from "#hooks";

test("what Micro.runPromise rejects with has the digest of Next.js's signal", async () => {
  const digest = "DYNAMIC_SERVER_USAGE";
  vi.spyOn(globalThis, "fetch").mockRejectedValue(Object.assign(new Error("Dynamic"), { digest }));
  const loading = Micro.runPromise(fetchJson("http://localhost/", { cache: "no-store" }));
  await expect(loading).rejects.toMatchObject({ digest });
});
