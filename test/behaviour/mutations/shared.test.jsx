// What only a `mutation` has. The other tests here run on it too, through support/definitions.js.
import { describe, expect, test } from "vitest";
import {
  EffectRuntimeProvider,
  failure,
  idle,
  mutation,
  pending,
  success,
  useAtomMutation,
  useAtomStore,
  useMutationCalls,
} from "#hooks";
import { Fx, service } from "#programs";
import { renderToString, useLayoutEffect } from "#ui";
import { Boundary, flush, gate, mount, mountHook } from "../../support/harness.jsx";
import { gatedAtom, join, refreshing, testStore } from "../atoms/helpers.jsx";
import { as, User } from "../atoms/services.js";
import { plus } from "./helpers.jsx";

/**
 * Mounts the forms "a" and "b" and a "list" of one mutation's calls. `add(n)` patches `likes`, which
 * has loaded 10. `requests` has a gate for each program that has started.
 */
const mountApp = async (options, provider) => {
  const [likes, runs] = gatedAtom({ tags: ["likes"] });
  const app = { likes, runs, requests: [], reported: [], caught: [], handled: [] };
  const send = (amount) =>
    Fx.flatMap(service(User), (user) => {
      app.requests.push(Object.assign(gate(), { amount, user }));
      return app.requests.at(-1).program;
    });
  const add = mutation("add", send, {
    optimistic: (update, amount) => update(likes, plus(amount)),
    ...options,
  });
  const useForm = (name) => {
    const onError = (error) => app.handled.push(`${name}: ${error}`);
    const [state, run, cancel] = useAtomMutation(add, name === "b" ? { onError } : undefined);
    return { state, run, cancel };
  };
  const hooks = { store: useAtomStore, a: useForm, b: useForm, list: () => useMutationCalls(add) };
  const Part = ({ name }) => {
    const result = hooks[name](name);
    useLayoutEffect(() => void (app[name] = result));
    return null;
  };
  const now = { names: ["a", "b", "list"], provider: { services: as("A"), ...provider } };
  const tree = () => (
    <EffectRuntimeProvider onError={(error) => app.reported.push(error)} {...now.provider}>
      {["store", ...now.names].map((name) => (
        <Boundary key={name} onCatch={(error) => app.caught.push(error)}>
          <Part name={name} />
        </Boundary>
      ))}
    </EffectRuntimeProvider>
  );
  const { rerender } = mount(tree());
  const change = (next) => {
    Object.assign(now, next);
    rerender(tree());
    return flush();
  };
  await flush();
  await join(app.store, likes);
  await runs[0].succeed(10);
  return Object.assign(app, {
    show: (...names) => change({ names }),
    setProvider: (next) => change({ provider: next }),
    call: (form, amount) => app.act(() => app[form].run(amount)),
    act: (action) => {
      action();
      return flush();
    },
    listed: () => app.list.map(({ args, state }) => `${args} ${state.error ?? state._tag}`),
    sent: () => app.requests.map(({ amount }) => amount),
    shown: () => app.store.get(likes).value,
  });
};

test("any component lists the pending calls, oldest first, and each form has its own state", async () => {
  const app = await mountApp();
  expect(app.list).toEqual([]);
  const done = app.a.run(1);
  await app.call("b", 2);
  await app.call("a", 4);
  expect(app.list).toMatchObject([1, 2, 4].map((n) => ({ args: [n], state: pending() })));
  await app.requests[1].succeed("two");
  expect([app.listed(), app.a.state, app.b.state]).toEqual([
    ["1 pending", "4 pending"],
    pending(),
    success("two"),
  ]);
  await app.requests[0].succeed("one");
  expect([await done, app.listed(), app.shown()]).toEqual([success("one"), ["4 pending"], 17]);
});

describe("components share one queue", () => {
  test("`queue` sends in order, past a failure and after the forms have gone", async () => {
    const app = await mountApp({ concurrency: "queue" });
    for (const [form, amount] of [
      ["a", 1],
      ["b", 2],
      ["a", 4],
    ])
      await app.call(form, amount);
    await app.show("list");
    expect([app.sent(), app.shown()]).toEqual([[1], 17]);
    await app.requests[0].fail("no");
    expect([app.sent(), app.listed()]).toEqual([
      [1, 2],
      ["1 no", "2 pending", "4 pending"],
    ]);
    await app.show("a", "list");
    await app.call("a", 8);
    for (const index of [1, 2, 3]) await app.requests[index].succeed();
    expect([app.sent(), app.listed(), app.shown()]).toEqual([[1, 2, 4, 8], ["1 no"], 24]);
  });

  test("`latest` interrupts another component's call", async () => {
    const app = await mountApp({ concurrency: "latest" });
    await app.call("a", 1);
    await app.call("b", 2);
    expect([app.requests[0].aborts, app.a.state, app.b.state]).toEqual([1, idle(), pending()]);
    expect([app.listed(), app.shown()]).toEqual([["2 pending"], 12]);
  });

  test("`drop` gives way to another component's call, and not to a failed one", async () => {
    const app = await mountApp({ concurrency: "drop" });
    await app.call("a", 1);
    expect([await app.b.run(2), app.listed(), app.shown()]).toEqual([idle(), ["1 pending"], 11]);
    await app.requests[0].fail("no");
    await app.call("b", 4);
    expect(app.listed()).toEqual(["1 no", "4 pending"]);
  });

  test("`cancel` stops its own component's calls alone, and the rest keep their order", async () => {
    const app = await mountApp({ concurrency: "queue" });
    for (const [form, amount] of [
      ["a", 1],
      ["b", 2],
      ["a", 4],
    ])
      await app.call(form, amount);
    await app.act(app.b.cancel);
    expect([app.sent(), app.listed(), app.shown()]).toEqual([[1], ["1 pending", "4 pending"], 15]);
    await app.requests[0].succeed();
    expect(app.sent()).toEqual([1, 4]);
  });

  test("which another store, or another mutation of that name, does not share", async () => {
    const request = gate();
    const define = () => mutation("same", () => request.program, { concurrency: "drop" });
    const [one, other] = [define(), define()];
    const useBoth = (given) => ({ run: useAtomMutation(given)[1], calls: useMutationCalls(given) });
    const hooks = [
      await mountHook(() => [useBoth(one), useBoth(other)]),
      await mountHook(() => [useBoth(one)]),
    ];
    const all = () => hooks.flatMap(({ current }) => current);
    for (const { run } of all()) run();
    await flush();
    expect([request.starts, all().map(({ calls }) => calls.length)]).toEqual([3, [1, 1, 1]]);
  });
});

describe("a failure", () => {
  const failed = async (options) => {
    const app = await mountApp(options);
    await app.call("a", 1);
    await app.show("b", "list");
    await app.requests[0].fail("no");
    return app;
  };

  test("shows after its form has gone, and so is not reported", async () => {
    const app = await failed();
    expect(app.list).toMatchObject([{ args: [1], state: failure("no") }]);
    expect([app.shown(), app.reported]).toEqual([10, []]);
  });

  test("that nothing shows is reported once, and listed for a later reader", async () => {
    const app = await mountApp();
    await app.call("a", 1);
    await app.show();
    await app.requests[0].fail("no");
    await app.show("list");
    expect([app.listed(), app.reported]).toEqual([["1 no"], ["no"]]);
  });

  test("reaches its form's state and `onError`, and stays listed past later calls", async () => {
    const app = await mountApp();
    await app.call("b", 1);
    await app.requests[0].fail("no");
    expect([app.b.state, app.a.state, app.handled]).toEqual([failure("no"), idle(), ["b: no"]]);
    await app.call("b", 2);
    await app.requests[1].succeed();
    await app.act(app.b.cancel);
    expect([app.listed(), app.reported]).toEqual([["1 no"], []]);
  });

  test("is retried once however often it is asked, with its patch and its tags", async () => {
    const app = await failed({ invalidates: ["likes"] });
    await app.runs[1].succeed(10);
    const [{ retry }] = app.list;
    await app.act(() => [retry(), retry()]);
    expect([app.sent(), app.listed(), app.shown()]).toEqual([[1, 1], ["1 pending"], 11]);
    await app.requests[1].fail("again");
    expect([app.listed(), app.shown()]).toEqual([["1 again"], 10]);
    await app.act(app.list[0].retry);
    await app.requests[2].succeed();
    expect([app.list, app.store.get(app.likes), app.reported]).toEqual([[], refreshing(11), []]);
  });

  test("that is retried shows in the form that made it", async () => {
    const app = await mountApp();
    await app.call("a", 1);
    await app.requests[0].fail("no");
    await app.act(app.list[0].retry);
    expect(app.a.state).toEqual(pending());
    await app.requests[1].succeed("saved");
    expect(app.a.state).toEqual(success("saved"));
  });

  test.each(["queue", "latest", "drop"])(
    "that is retried under `%s` waits for the pending calls",
    async (concurrency) => {
      const app = await failed({ concurrency });
      await app.call("b", 2);
      await app.act(app.list[0].retry);
      expect([app.sent(), app.listed()]).toEqual([
        [1, 2],
        ["2 pending", "1 pending"],
      ]);
      await app.requests[1].succeed();
      expect(app.sent()).toEqual([1, 2, 1]);
    },
  );

  test("that is discarded leaves the list, and cannot be retried", async () => {
    const app = await failed();
    const [{ discard, retry }] = app.list;
    await app.act(() => [discard(), discard(), retry()]);
    expect([app.list, app.sent(), app.reported]).toEqual([[], [1], []]);
  });
});

test("a pending call ignores `retry`, and `discard` interrupts it alone", async () => {
  const app = await mountApp();
  const done = app.a.run(1);
  await app.call("a", 2);
  await app.act(app.list[0].retry);
  await app.act(app.list[0].discard);
  expect(app.requests).toMatchObject([{ aborts: 1 }, { aborts: 0 }]);
  expect([await done, app.listed(), app.shown()]).toEqual([idle(), ["2 pending"], 12]);
});

test("a defect leaves the list, and goes to the boundary or else is reported", async () => {
  const app = await mountApp();
  await app.call("a", 1);
  await app.call("b", 2);
  await app.show("a", "list");
  await app.requests[0].die("one");
  await app.requests[1].die("two");
  expect([app.list, app.shown(), app.caught, app.reported]).toEqual([[], 10, ["one"], ["two"]]);
});

describe.each([
  ["reset", {}, (app) => app.act(app.store.reset)],
  ["reset of an owned store", { store: testStore }, (app) => app.act(app.store.reset)],
  ["a new user", { user: () => "A" }, (app) => app.setProvider({ user: "B", services: as("B") })],
])("after %s", (_, makers, leave) => {
  const mountAndLeave = async (forms) => {
    const provider = Object.entries(makers).map(([name, make]) => [name, make()]);
    const app = await mountApp({ concurrency: "queue" }, Object.fromEntries(provider));
    for (const amount of [1, 2, 4]) await app.call("a", amount);
    await app.requests[0].fail("no");
    await app.show(...forms, "list");
    const oldList = app.list;
    await leave(app);
    return Object.assign(app, { oldList });
  };

  test("the list is empty, the unfinished calls are reported, and the queue is free", async () => {
    const app = await mountAndLeave(["a", "b"]);
    expect([app.list, app.a.state, app.requests[1].aborts]).toEqual([[], idle(), 1]);
    await app.call("b", 8);
    expect([app.sent(), app.listed(), app.reported.length]).toEqual([[1, 2, 8], ["8 pending"], 2]);
  });

  test.each([
    ["mounted", ["a"]],
    ["gone", []],
  ])("an old `retry` sends and lists nothing, with its form %s", async (_, forms) => {
    const app = await mountAndLeave(forms);
    await app.act(app.oldList[0].retry);
    expect([app.sent(), app.list]).toEqual([[1, 2], []]);
  });
});

test("after new services for the same user, calls finish with their own, and stay listed", async () => {
  const app = await mountApp({ concurrency: "queue" }, { user: "A" });
  await app.call("a", 1);
  await app.call("a", 2);
  await app.setProvider({ user: "A", services: as("A's new token") });
  const tags = () => app.list.map(({ state }) => state._tag);
  expect(tags()).toEqual(["pending", "pending"]);
  await app.requests[0].succeed();
  await app.requests[1].fail("no");
  expect([app.requests[1].user, tags(), app.reported]).toEqual(["A", ["failure"], []]);
});

test("the list keeps its identity until it changes, and a server's is empty", async () => {
  const app = await mountApp();
  await app.call("a", 1);
  const { list } = app;
  await app.show("list");
  expect(app.list).toBe(list);

  const save = mutation("save", () => Fx.void);
  const Count = () => <p>{useMutationCalls(save).length}</p>;
  expect(renderToString(<Count />)).toBe("<p>0</p>");
});

test("misuse names the fix", async () => {
  expect(() => mutation(() => Fx.void)).toThrow(/needs a name and then a function/);
  const { caught } = await mountHook(() => useMutationCalls(() => Fx.void));
  expect(caught[0].message).toMatch(/Make one with mutation/);
});
