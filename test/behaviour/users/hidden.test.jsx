// A provider that is merely hidden keeps its user, and one that is removed while hidden does not.
import { describe, expect, test } from "vitest";
import {
  atom,
  EffectRuntimeProvider,
  success,
  useAtomStore,
  useAtomValue,
  useEffectCallback,
} from "#hooks";
import { flush, gate, mount, setup } from "../../support/harness.jsx";
import { watch } from "../../support/observe.js";
import { visibleText } from "../atoms/helpers.jsx";
import { Loading, shows } from "../atoms/suspense-helpers.jsx";
import { ADA, PLACES, STOPPED } from "./helpers.jsx";

const { Activity } = setup.ui === "react-19" ? await import("react") : {};

const Suspending = ({ until }) => {
  if (until) throw until;
  return null;
};

/** Each gives a tree for a provider and its child. `hiddenUntil` is a promise, while it is hidden. */
const COVERS = [
  [
    "Suspense, for its sibling",
    (provide, child, hiddenUntil) => (
      <Loading>
        {provide(child)}
        <Suspending until={hiddenUntil} />
      </Loading>
    ),
  ],
  [
    "Suspense, for its child",
    (provide, child, hiddenUntil) => (
      <Loading>
        {provide(
          <>
            {child}
            <Suspending until={hiddenUntil} />
          </>,
        )}
      </Loading>
    ),
  ],
  Activity && [
    "Activity",
    (provide, child, hiddenUntil) => (
      <Activity mode={hiddenUntil ? "hidden" : "visible"}>{provide(child)}</Activity>
    ),
  ],
].filter(Boolean);

describe.each(COVERS)("hidden by %s", (_cover, cover) => {
  describe.each(PLACES.filter(({ isNested }) => !isNested))("with $name", (place) => {
    const mountHidden = async () => {
      const [draft, saving, store] = [atom("empty"), gate(), place.makeStore?.()];
      const page = { reported: [], saving };
      const Form = () => {
        page.store = useAtomStore();
        page.save = useEffectCallback(() => saving.program)[1];
        return <p>{useAtomValue(draft)}</p>;
      };
      const onError = (error) => page.reported.push(error);
      const tree = (user, hiddenUntil) => {
        const props = { ...ADA, user, store, onError };
        const provide = (child) => (
          <EffectRuntimeProvider {...props}>{child}</EffectRuntimeProvider>
        );
        return cover(provide, <Form />, hiddenUntil);
      };
      const { container, rerender } = mount(tree("Ada"));
      const render = (element) => {
        rerender(element);
        return flush();
      };
      await flush();
      page.store.set(draft, "Ada's");
      const done = watch(page.save());
      await flush();
      const { promise, resolve } = withResolvers();
      await render(tree("Ada", promise));
      expect(visibleText(container)).not.toContain("Ada's");
      return Object.assign(page, {
        done,
        text: () => visibleText(container),
        remove: () => render(null),
        reveal: (user) => {
          resolve();
          return render(tree(user));
        },
      });
    };

    test("the user keeps their atoms and their write", async () => {
      const page = await mountHidden();
      await page.reveal("Ada");
      await shows(page, "Ada's");
      await page.saving.succeed("saved");
      expect([page.done.value, page.reported]).toEqual([success("saved"), []]);
    });

    test("a new user who is revealed gets neither", async () => {
      const page = await mountHidden();
      await page.reveal("Bob");
      await shows(page, "empty");
      expect([page.saving.aborts, page.reported]).toEqual([1, [STOPPED]]);
    });

    test("a reset takes both", async () => {
      const page = await mountHidden();
      page.store.reset();
      await flush();
      expect([page.saving.aborts, page.reported]).toEqual([1, [STOPPED]]);
      await page.reveal("Ada");
      await shows(page, "empty");
      const done = page.save();
      await page.saving.succeed("saved");
      expect(await done).toEqual(success("saved"));
    });

    // Preact 10 does not unmount what Suspense has hidden, so nothing can tell.
    test.skipIf(/preact-(10|oldest)/.test(setup.ui))(
      "the user leaves if the provider is then removed",
      async () => {
        const page = await mountHidden();
        await page.remove();
        expect([page.saving.aborts, page.reported]).toEqual([1, [STOPPED]]);
        await page.reveal("Ada");
        await shows(page, "empty");
      },
    );
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}
