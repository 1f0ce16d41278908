// It replaces the whole page, so it has a file of its own.
import { render } from "preact";
import { expect, test } from "vitest";
import { storageAtom, useAtomValue } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";

// The oldest Preact takes only an element.
const root = setup.ui === "preact-oldest" ? document.documentElement : document;

test("a second render into the document is no hydration, so it shows the stored value", async () => {
  localStorage.setItem("theme", '"dark"');
  const theme = storageAtom("theme", "light");
  const seen = [];
  const Theme = () => {
    seen.push(useAtomValue(theme));
    return <p>{seen.at(-1)}</p>;
  };
  render(<body />, root);
  await flush();
  render(
    <body>
      <Theme />
    </body>,
    root,
  );
  await flush();
  expect([seen, document.body.textContent]).toEqual([["dark"], "dark"]);
});
