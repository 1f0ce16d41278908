import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, vi } from "vitest";
import { useAtomSuspense } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";

/** The compat of 10.19.0 cannot be imported: it takes one constant from a file that is not exported. */
const importOldestCompat = () => {
  const folder = pathToFileURL(resolve("test/versions/preact-oldest/node_modules/preact"));
  const source = readFileSync(new URL(`${folder}/compat/dist/compat.mjs`), "utf8")
    .replace(/import\{MODE_HYDRATE as (\w+)\}from"preact\/src\/constants"/, "const $1=32")
    .replaceAll('from"preact"', `from"${folder}/dist/preact.mjs"`)
    .replaceAll('from"preact/hooks"', `from"${folder}/hooks/dist/hooks.mjs"`);
  return import(`data:text/javascript;base64,${btoa(source)}`);
};

const importSuspense = () => {
  if (setup.library === "react") return import("react");
  return setup.ui === "preact-oldest" ? importOldestCompat() : import("preact/compat");
};

const { Suspense } = await importSuspense();

export const Value = ({ atom }) => <p>{useAtomSuspense(atom)}</p>;

export const Loading = ({ children }) => <Suspense fallback={<p>loading</p>}>{children}</Suspense>;

export const suspended = (atom) => (
  <Loading>
    <Value atom={atom} />
  </Loading>
);

/** React 19 holds back content for 300 ms after a fallback, on a timer that cannot be faked. */
export const shows = async (page, text) => {
  await vi.waitFor(() => expect(page.text()).toBe(text), { interval: 5, timeout: 3000 });
  await flush();
};
