import { expect } from "vitest";
import { EffectRuntimeProvider, HydrationBoundary, hydrate, useAtomStore } from "#hooks";
import { useLayoutEffect } from "#ui";
import { flush, mount, setup } from "../../support/harness.jsx";
import { testStore, visibleText } from "../atoms/helpers.jsx";
import { as } from "../atoms/services.js";

export const isReact18 = setup.ui === "react-18" || setup.ui === "react-oldest";

export const STOPPED = expect.objectContaining({
  message: expect.stringContaining("user has left"),
});

const Hydrating = ({ state, children }) => {
  hydrate(useAtomStore(), state);
  return children;
};

/** The two ways for a text to reach a store. */
export const CARRIERS = [
  ["a boundary", HydrationBoundary],
  ["hydrate", Hydrating],
];

const borrowing = () => testStore({ onError: undefined });
const selfSufficient = () => testStore({ onError: undefined, services: as("the store's") });

/** Where the atoms live. `isNested` puts them beneath a second provider, which names no user. */
export const PLACES = [
  { name: "a provider's own store" },
  { name: "a store that borrows services", makeStore: borrowing },
  { name: "a store with its own services", makeStore: selfSufficient, hasOwnServices: true },
  { name: "a nested provider", isNested: true },
  { name: "a nested provider's store", makeStore: borrowing, isNested: true },
];

/** The ways for Ada to leave. `next` is who is there afterwards. */
export const EXITS = [
  { name: "a new user", next: "Bob", leave: (app) => app.change({ user: "Bob" }) },
  { name: "a null user", next: null, leave: (app) => app.change({ user: null }) },
  {
    name: "a new user with new services",
    next: "Bob",
    leave: (app) => app.change({ user: "Bob", services: as("Bob") }),
  },
  {
    name: "a new provider for another user",
    next: "Bob",
    unmounts: true,
    leave: (app) => app.change({ user: "Bob", key: 2 }),
  },
  {
    name: "an unmount, and later a new provider for the same user",
    next: "Ada",
    unmounts: true,
    leave: async (app) => {
      await app.change({ isAbsent: true });
      await app.change({ isAbsent: false });
    },
  },
  { name: "reset", next: "Ada", isReset: true, leave: (app) => app.reset() },
];

/**
 * Mounts `useHook` and `content` in a place. `change` gives the outer provider new props, and `show`
 * replaces the content. `commits` has each result of the hook, and `store` is the one in force.
 */
export const openApp = async (place, props, useHook, content) => {
  const store = place.makeStore?.();
  const app = { commits: [], reported: [], otherUsers: [], ownedStore: store };
  const Probe = () => {
    const [result, inForce] = [useHook?.(), useAtomStore()];
    useLayoutEffect(() => {
      Object.assign(app, { current: result, store: inForce });
      app.commits.push(result);
    });
    return null;
  };
  let isProbed = true;
  const tree = () => {
    const { key, isAbsent, ...rest } = props;
    if (isAbsent) return null;
    const children = (
      <>
        {isProbed && <Probe />}
        {content}
      </>
    );
    return (
      <EffectRuntimeProvider
        key={key}
        store={place.isNested ? undefined : store}
        onError={(error) => app.reported.push(error)}
        onOtherUser={(user) => app.otherUsers.push(user)}
        {...rest}
      >
        {place.isNested ? (
          <EffectRuntimeProvider store={store}>{children}</EffectRuntimeProvider>
        ) : (
          children
        )}
      </EffectRuntimeProvider>
    );
  };
  const { container, rerender, unmount } = mount(tree());
  const render = () => {
    rerender(tree());
    return flush();
  };
  await flush();
  return Object.assign(app, {
    text: () => visibleText(container),
    change: (changes, next = content) => {
      [props, content] = [{ ...props, ...changes }, next];
      return render();
    },
    show: (next) => app.change({}, next),
    removeHook: () => {
      isProbed = false;
      return render();
    },
    reset: () => {
      app.store.reset();
      return flush();
    },
    unmount: () => {
      unmount();
      return flush();
    },
  });
};

export const ADA = { user: "Ada", services: as("Ada") };
