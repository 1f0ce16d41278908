import { expect, vi } from "vitest";
import { useAtomSuspense } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";

const { Suspense } = await (setup.library === "react" ? import("react") : import("preact/compat"));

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
