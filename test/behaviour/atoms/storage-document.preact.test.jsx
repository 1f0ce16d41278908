import { render } from "preact";
import { expect, onTestFinished, test } from "vitest";
import { storageAtom, useAtomValue } from "#hooks";
import { flush, setup } from "../../support/harness.jsx";

test("a second render into the document is no hydration, so it shows the stored value", async () => {
  // Test files share the global document. Preact 10 takes no other, so it gets the root element.
  const page = document.implementation.createHTMLDocument();
  const root = setup.ui === "preact-11" ? page : page.documentElement;
  onTestFinished(() => {
    render(null, root);
    localStorage.clear();
  });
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
  expect([seen, page.querySelector("p").textContent]).toEqual([["dark"], "dark"]);
});
