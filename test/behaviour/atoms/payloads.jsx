import { vi } from "vitest";
import {
  createStore,
  dehydrate,
  EffectRuntimeProvider,
  effectAtom,
  MARK_COOKIE,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { Fx } from "#programs";
import { flush, mount } from "../../support/harness.jsx";
import { testStore, visibleText } from "./helpers.jsx";

export const HOUR = 3_600_000;

/** Like `fakeClock`, with the clock that a server stamps its values by. */
export const fakeClocks = () =>
  vi.useFakeTimers({
    toFake: ["Date", "performance", "setTimeout", "clearTimeout", "setInterval", "clearInterval"],
  });

/** The same, for a document that was requested so long ago that no server's text seems older than it. */
export const fakeClocksInOldTab = () => fakeClocks().advanceTimersByTime(8 * HOUR);

/** Has the document seem to have been requested at a time, by a navigation of some `type`. */
export const requestDocument = (time, type = "navigate") => {
  vi.spyOn(performance, "timeOrigin", "get").mockReturnValue(time);
  vi.spyOn(performance, "getEntriesByType").mockReturnValue([{ type }]);
};

/** Fakes the clocks, for a document that was requested as its text's server began. */
export const fakeClocksFor = (text) => {
  fakeClocks();
  requestDocument(JSON.parse(text).about.clock);
};

/** What a request would carry now as its mark. */
export const markInCookie = () =>
  document.cookie
    .split("; ")
    .find((cookie) => cookie.startsWith(`${MARK_COOKIE}=`))
    ?.split("=")[1];

export const setMarkCookie = (value) => {
  // biome-ignore lint/suspicious/noDocumentCookie: it is what the library reads
  document.cookie = `${MARK_COOKIE}=${value ?? ";max-age=-1"};path=/`;
};

/** The text of one request, in which `prepare` has loaded its store. */
export const request = async (prepare, options) => {
  const store = createStore(options);
  await prepare(store);
  const text = dehydrate(store);
  await store.dispose();
  return text;
};

const loading = (values, options) => async (store) => {
  for (const [key, value] of Object.entries(values))
    await store.prefetch(effectAtom(() => Fx.succeed(value), { key, ...options }));
};

/** The text of a request that has loaded these values, each under its name as a key. */
export const textOf = (values, options) => request(loading(values, options));

/** The same, from a request that names its user. */
export const textFor = (user, values) => request(loading(values), { user });

/** A text as another process would have sent it, which is `ahead` of us and began `earlier`. */
export const fromServer = (text, { ahead = 0, earlier = 0 }) => {
  const { about, ...rest } = JSON.parse(text);
  if (!about) return text;
  const atoms = about.atoms.map((facts) => ({ ...facts, at: facts.at + earlier }));
  const clock = about.clock + ahead - earlier;
  return JSON.stringify({ ...rest, about: { clock, atoms } });
};

/** Shows "value", "value…" while that is being loaded again, or else the state's tag. */
export const Show = ({ atom, log }) => {
  const state = useAtomValue(atom);
  const text = state._tag === "success" ? state.value + (state.refreshing ? "…" : "") : state._tag;
  if (log && log.at(-1) !== text) log.push(text);
  return <p>{`[${text}]`}</p>;
};

/** The places that a store can come from, with the provider's props for each. */
export const HOMES = [
  ["createStore", () => ({ store: testStore() })],
  ["a provider's own store", () => ({})],
  ["no provider", () => undefined],
];

export const within = (provider, content) =>
  provider ? <EffectRuntimeProvider {...provider}>{content}</EffectRuntimeProvider> : content;

/** Mounts an app. `show` navigates, and may give the provider new props. */
export const mountApp = async (provider, content) => {
  const app = {};
  const Grab = () => {
    app.store = useAtomStore();
    return null;
  };
  const tree = (next) =>
    within(
      provider,
      <>
        <Grab />
        {next}
      </>,
    );
  const { container, rerender } = mount(tree(content));
  await flush();
  app.text = () => visibleText(container);
  app.show = (next, props) => {
    if (props) provider = { ...provider, ...props };
    rerender(tree(next));
    return flush();
  };
  return app;
};
