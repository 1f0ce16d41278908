import * as Context from "effect/Context";
import { beforeEach, describe, expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  dehydrate,
  EffectRuntimeProvider,
  effectAtom,
  hydrate,
  refreshOnFocus,
  refreshOnInterval,
  success,
  useAtom,
  useAtomMount,
  useAtomStore,
  useAtomValue,
} from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { renderToString } from "#ui";
import { flush, resource } from "../../support/harness.jsx";
import { inOrder } from "../../support/observe.js";
import { fakeClock, gatedAtom, testStore } from "./helpers.jsx";

beforeEach(() => void vi.stubGlobal("window", undefined));

const Shown = ({ atom }) => <p>{useAtomValue(atom).value ?? "none"}</p>;

const dehydrated = async (...atoms) => {
  const store = testStore();
  await Promise.all(atoms.map(store.prefetch));
  return dehydrate(store);
};
const holding = (value, options) =>
  effectAtom(() => Fx.succeed(value), { key: "data", ...options });

test("rendering runs nothing, with or without a provider", async () => {
  const [data, runs] = gatedAtom();
  const count = atom(1);
  const App = () => {
    useAtomMount(data);
    return <p>{`${useAtomValue(data)._tag} ${useAtom(count)[0]}`}</p>;
  };
  expect(renderToString(<App />)).toBe("<p>pending 1</p>");
  expect(
    renderToString(
      <EffectRuntimeProvider>
        <App />
      </EffectRuntimeProvider>,
    ),
  ).toBe("<p>pending 1</p>");
  await flush();
  expect(runs).toEqual([]);
});

test("with no provider, a write does not reach the next request", () => {
  const count = atom(0);
  const App = () => {
    const store = useAtomStore();
    store.set(count, (n) => n + 1);
    return <p>{store.get(count)}</p>;
  };
  expect([renderToString(<App />), renderToString(<App />)]).toEqual(["<p>1</p>", "<p>1</p>"]);
});

test("100 overlapping requests share no value, and leave no scope and no timer", async () => {
  fakeClock();
  const User = makeTag("atoms/User");
  const log = [];
  const load = inOrder(resource(log, "session"), Fx.promise(flush), service(User));
  const me = refreshOnInterval(refreshOnFocus(effectAtom(() => load, { key: "me" })), 1000);
  const names = Array.from({ length: 100 }, (_, index) => `user ${index}`);
  const pages = await Promise.all(
    names.map(async (name) => {
      const store = createStore({ services: Context.make(User, name) });
      await store.prefetch(me);
      const html = renderToString(
        <EffectRuntimeProvider store={store}>
          <Shown atom={me} />
        </EffectRuntimeProvider>,
      );
      return [html, JSON.parse(dehydrate(store)).atoms];
    }),
  );
  expect(pages).toEqual(names.map((name) => [`<p>${name}</p>`, [{ key: "me", value: name }]]));
  await flush();
  expect([log.length, vi.getTimerCount()]).toEqual([200, 0]);
});

test("within a request a value stays fresh, and outlasts idleTtl", async () => {
  const load = vi.fn(() => Fx.succeed(1));
  const input = effectAtom(load, { idleTtl: 0 });
  const store = testStore();
  await store.prefetch(input);
  await flush();
  expect(await store.prefetch(effectAtom((get) => get.result(input)))).toEqual(success(1));
  expect(load).toHaveBeenCalledTimes(1);
});

test("a prefetch that failed renders as pending, as it will hydrate, and is sent as failed", async () => {
  const failing = effectAtom(() => Fx.fail("secret"), { key: "failing" });
  const derived = atom((get) => get(failing));
  const Tag = ({ of }) => <p>{useAtomValue(of)._tag}</p>;
  const store = testStore();
  expect((await store.prefetch(failing)).error).toBe("secret");
  const html = renderToString(
    <EffectRuntimeProvider store={store}>
      <Tag of={failing} />
      <Tag of={derived} />
    </EffectRuntimeProvider>,
  );
  expect(html).toBe("<p>pending</p><p>pending</p>");
  expect(JSON.parse(dehydrate(store)).failed).toEqual(["failing"]);
});

test("so does a prefetched atom whose input failed, however deep that lies", async () => {
  let derived = effectAtom(() => Fx.fail("secret"));
  for (let depth = 0; depth < 20; depth++) {
    const input = derived;
    derived = atom((get) => get(input));
  }
  const Tag = () => <p>{useAtomValue(derived)._tag}</p>;
  const store = testStore();
  expect((await store.prefetch(derived)).error).toBe("secret");
  const html = renderToString(
    <EffectRuntimeProvider store={store}>
      <Tag />
    </EffectRuntimeProvider>,
  );
  expect(html).toBe("<p>pending</p>");
});

describe("dehydrate", () => {
  test("sends only the key of a failure, and nothing of an atom that has no key", async () => {
    const failing = effectAtom(() => Fx.fail("secret"), { key: "failing" });
    expect(await dehydrated(failing, holding("secret", { key: undefined }))).toBe(
      '{"version":1,"atoms":[],"failed":["failing"]}',
    );
  });

  test("keeps markup, line separators and __proto__ as data", async () => {
    const text = "</script><!-- & \u2028\u2029";
    const value = JSON.parse(`{"__proto__":{"admin":true},"text":${JSON.stringify(text)}}`);
    const key = JSON.parse('{"__proto__":"</script>"}');
    const payload = await dehydrated(holding(value, { key }));
    expect(payload).not.toMatch(/[<>&\u2028\u2029]/);

    const store = testStore();
    hydrate(store, payload);
    const received = store.get(holding(null, { key })).value;
    expect(Object.entries(received)).toEqual([
      ["__proto__", { admin: true }],
      ["text", text],
    ]);
    expect([received.admin, {}.admin]).toEqual([undefined, undefined]);
  });

  const circular = {};
  circular.self = circular;
  test.each([
    ["a Date", new Date(0)],
    ["a Map", new Map()],
    ["a class instance", new (class Point {})()],
    ["a bigint", 1n],
    ["NaN", Number.NaN],
    ["a function", () => {}],
    ["undefined in an array", [undefined]],
    ["a cycle", circular],
  ])("refuses %s, naming the key and the fix", async (_what, value) => {
    await expect(dehydrated(holding({ value }))).rejects.toThrow(/key .*data.*encode and decode/s);
  });

  test("names a key that is an object by its content", async () => {
    await expect(dehydrated(holding(new Date(0), { key: ["user", { id: 7 }] }))).rejects.toThrow(
      '["user",{"id":7}]',
    );
  });

  test.each([
    ["an optional property that is absent", { page: 1, filter: undefined }],
    ["a falsy value", 0],
  ])("a key may be or have %s", async (_what, key) => {
    const store = testStore();
    hydrate(store, await dehydrated(holding("sent", { key })));
    expect(store.get(holding(null, { key }))).toEqual(success("sent"));
  });

  test("refuses a key that is not JSON", async () => {
    await expect(dehydrated(holding(1, { key: [new Date(0)] }))).rejects.toThrow(/key is not JSON/);
  });

  test("refuses two atoms with one key", async () => {
    await expect(dehydrated(holding(1), holding(2))).rejects.toThrow(
      /two atoms have the key "data"/,
    );
  });

  test("refuses a store that is not from createStore", () => {
    expect(() => dehydrate({})).toThrow(/createStore/);
  });
});
