// @vitest-environment node
// The server's tests where there never was a DOM. Each setup needs a process of its own for that.
import { expect, test } from "vitest";
import { setup } from "../../support/harness.jsx";
import "./server.test.jsx";

if (setup.library === "react") await import("./streaming.jsx");

test("there is no DOM", () => {
  expect(typeof document).toBe("undefined");
});
