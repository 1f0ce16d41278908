// Runs under jest-expo. page-events.js and storage.js are the manual's.

import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import AsyncStorage from "@react-native-async-storage/async-storage";
import NetInfo from "@react-native-community/netinfo";
import { act, fireEvent, render, screen } from "@testing-library/react-native";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { AppState, Button, Text } from "react-native";
import {
  createStore,
  EffectRuntimeProvider,
  fetchJson,
  latestValue,
  mutation,
  query,
  refreshOnFocus,
  refreshOnReconnect,
  storageAtom,
  useAtom,
  useAtomMutation,
  useAtomValue,
} from "#hooks";
import "./page-events.js";
import { loadStorage, storage } from "./storage.js";

jest.mock("@react-native-async-storage/async-storage", () =>
  require("@react-native-async-storage/async-storage/jest/async-storage-mock"),
);
jest.mock("@react-native-community/netinfo", () =>
  require("@react-native-community/netinfo/jest/netinfo-mock"),
);

// A device sets this as it starts, and the preset leaves that step out.
globalThis.navigator = { product: "ReactNative" };

const [[, onAppState]] = AppState.addEventListener.mock.calls.slice(-1);
const [[onNetwork]] = NetInfo.addEventListener.mock.calls;

const URL = "http://localhost/likes";
let likesOnServer;
let requests;
let reported;

beforeEach(() => {
  likesOnServer = 1;
  requests = [];
  reported = [];
  globalThis.fetch = async (_, { method = "GET" }) => {
    requests.push(method);
    if (method === "POST") likesOnServer++;
    return { ok: true, status: 200, text: async () => `${likesOnServer}` };
  };
});
afterEach(() => AsyncStorage.clear());

const likes = refreshOnReconnect(refreshOnFocus(query("likes", () => fetchJson(URL))));
const like = mutation("like", () => fetchJson(URL, { method: "POST" }), {
  optimistic: (update) => update(likes(), (count) => count + 1),
  confirmed: (update, count) => update(likes(), () => count),
});

const Likes = () => {
  const count = latestValue(useAtomValue(likes()));
  const [sending, send] = useAtomMutation(like);
  return (
    <>
      <Text>{`${count} likes, ${sending._tag}`}</Text>
      <Button title="Like" onPress={() => void send()} />
    </>
  );
};

const show = (children) =>
  render(
    <EffectRuntimeProvider user={null} onError={(error) => reported.push(error.message)}>
      {children}
    </EffectRuntimeProvider>,
  );
const see = (text) => screen.findByText(text, {}, { timeout: 20_000 });

const loadAndLike = async () => {
  await see("1 likes, idle");
  await fireEvent.press(screen.getByText("Like"));
  await see("2 likes, success");
  expect(requests).toEqual(["GET", "POST"]);
};

test("a query loads, and a mutation changes it", async () => {
  await show(<Likes />);
  await loadAndLike();
  expect(reported).toEqual([]);
});

test.each([
  ["a return to the app", () => ["background", "active"].forEach(onAppState)],
  ["a reconnect", () => [null, false, true].map((isConnected) => onNetwork({ isConnected }))],
])("%s refreshes a stale query", async (_, happen) => {
  await show(<Likes />);
  await see("1 likes, idle");
  likesOnServer = 5;
  await act(async () => void happen());
  await see("5 likes, idle");
  expect(requests).toEqual(["GET", "GET"]);
});

test("beneath OfflineBoundary the app runs, and one report asks for IndexedDB", async () => {
  await show(
    <OfflineBoundary name="app" mutations={[like]}>
      <Likes />
    </OfflineBoundary>,
  );
  await loadAndLike();
  expect(reported).toEqual([expect.stringContaining("IndexedDB")]);
});

test("a store's value goes stale before anything has mounted", async () => {
  const store = createStore();
  await store.prefetch(likes());
  likesOnServer = 5;
  expect((await store.prefetch(likes())).value).toBe(5);
  expect(requests).toEqual(["GET", "GET"]);
  await store.dispose();
});

const Theme = ({ atom }) => {
  const [theme, setTheme] = useAtom(atom);
  return <Button title={theme} onPress={() => setTheme("blue")} />;
};

test("storageAtom refuses AsyncStorage, and leaves its text alone", async () => {
  await AsyncStorage.setItem("theme", '"dark"');
  await show(<Theme atom={storageAtom("theme", "light", { storage: AsyncStorage })} />);
  await fireEvent.press(await see("light"));
  await see("blue");
  expect(reported).toEqual([expect.stringContaining("needs synchronous storage")]);
  expect(await AsyncStorage.getItem("theme")).toBe('"dark"');
});

test("storageAtom reads and writes AsyncStorage through the manual's copy", async () => {
  await AsyncStorage.setItem("theme", '"dark"');
  await loadStorage();
  await show(<Theme atom={storageAtom("theme", "light", { storage })} />);
  await fireEvent.press(screen.getByText("dark"));
  await see("blue");
  expect([await AsyncStorage.getItem("theme"), reported]).toEqual(['"blue"', []]);
});
