import { onTestFinished, vi } from "vitest";
import {
  createStore,
  EffectRuntimeProvider,
  effectAtom,
  hydrate,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { flush, gate, mount, mountHook } from "../../support/harness.jsx";

/** An effect atom with a gate for each run: `runs[0].succeed(1)`. `args` has what `read` gave. */
export const gatedAtom = (options, read) => {
  const runs = [];
  const load = (get) => {
    const args = read?.(get);
    return Fx.suspend(() => {
      runs.push(Object.assign(gate(), { args, get }));
      return runs.at(-1).program;
    });
  };
  return [(read ? effectAtom : cachedAtom)(load, options), runs];
};

/** A store for one test. `reported` has what its `onError` got. */
export const testStore = (options) => {
  const reported = [];
  const store = createStore({ onError: (error) => reported.push(error), ...options });
  onTestFinished(store.dispose);
  return Object.assign(store, { reported });
};

/** Becomes a reader of an atom. `heard` has each change. */
export const join = async (store, atom) => {
  const heard = [];
  const unsubscribe = store.subscribe(atom, (value) => heard.push(value));
  await flush();
  return {
    heard,
    leave: () => {
      unsubscribe();
      return flush();
    },
  };
};

/** Mounts a reader of `atom`, which `setProps` replaces. `store` is its provider's. */
export const mountReader = async (atom, provider) => {
  let store;
  const useReader = (shown) => {
    store = useAtomStore();
    return useAtomValue(shown);
  };
  const hook = await mountHook(useReader, { props: atom, provider });
  return Object.defineProperty(hook, "store", { get: () => store });
};

/** Mounts elements beneath a provider. `show` replaces them. */
export const mountPage = async (children, providerProps) => {
  const reported = [];
  const tree = (content) => (
    <EffectRuntimeProvider onError={(error) => reported.push(error)} {...providerProps}>
      {content}
    </EffectRuntimeProvider>
  );
  const { container, rerender } = mount(tree(children));
  await flush();
  return {
    reported,
    container,
    text: () => visibleText(container),
    show: (content) => {
      rerender(tree(content));
      return flush();
    },
  };
};

/** React hides suspended content and leaves it in the document. */
export const visibleText = (node) => {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  return node.style?.display === "none" ? "" : [...node.childNodes].map(visibleText).join("");
};

export const refreshing = (value) => ({ _tag: "success", value, refreshing: true });

export const pendingAfter = (previous) => ({ _tag: "pending", previous });

export const fakeClock = () =>
  vi.useFakeTimers({
    toFake: ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"],
  });

/** Moves the fake clock on, and lets what that started run. */
export const elapse = async (ms) => {
  vi.advanceTimersByTime(ms);
  await flush();
};

/** A store that has been hydrated with these entries of the payload. */
export const hydratedStore = (...atoms) => {
  const store = testStore();
  hydrate(store, JSON.stringify({ version: 1, atoms }));
  return store;
};

/** Hydrates a server's HTML. After a mismatch, React warns and replaces the elements. */
export const hydrateInto = async (html, element) => {
  const container = document.body.appendChild(document.createElement("div"));
  container.innerHTML = html;
  const elements = [...container.querySelectorAll("*")];
  mount(element, { container, hydrate: true });
  await flush();
  return { container, keptItsElements: () => elements.every((sent) => sent.isConnected) };
};

/** An atom with one reader, whose first run has given "first". */
export const loaded = async (options, wrap = (inner) => inner) => {
  const [inner, runs] = gatedAtom(options);
  const data = wrap(inner);
  const store = testStore();
  const reader = await join(store, data);
  await runs[0].succeed("first");
  return { data, runs, store, reader };
};
