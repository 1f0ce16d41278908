import { describe, expect, test } from "vitest";
import { atom, effectAtom, failure, idle, success, useAtomMutation, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { useEffect } from "#ui";
import { flush, gate, mountHook, resource, setup } from "../../support/harness.jsx";
import { gatedAtom, join, refreshing } from "../atoms/helpers.jsx";
import { mountMutation, plus, withLikes } from "./helpers.jsx";

test("with no options it is useEffectCallback, and its functions keep their identity", async () => {
  const hook = await mountHook((by) => useAtomMutation((n) => Fx.succeed(n * by)), { props: 2 });
  const [, run, cancel] = hook.current;
  await hook.setProps(3);
  expect(await run(5)).toEqual(success(15));
  await flush();
  expect(hook.current).toEqual([success(15), run, cancel]);
});

test("a patch shows at once to components, derived atoms and effect atoms", async () => {
  const [likes, runs] = gatedAtom();
  const label = atom((get) => `${get(likes).value} likes`);
  const doubled = effectAtom((get) => Fx.map(get.result(likes), (n) => n * 2));
  const request = gate();
  const hook = await mountHook(() => ({
    shown: [useAtomValue(label), useAtomValue(doubled).value],
    like: useAtomMutation(() => request.program, {
      optimistic: (update, by) => update(likes, plus(by)),
    })[1],
  }));
  await runs[0].succeed(10);
  hook.current.like(5);
  await flush();
  expect(hook.current.shown).toEqual(["15 likes", 30]);
  await request.fail("no");
  expect(hook.current.shown).toEqual(["10 likes", 20]);
});

test("success keeps the very value that was shown, and loads nothing", async () => {
  const { hook, store, likes, runs } = await withLikes();
  const call = hook.patch(likes, (count) => ({ count }));
  const { value } = store.get(likes);
  await call.succeed("saved");
  expect(store.get(likes).value).toBe(value);
  expect([await call.done, hook.state, runs.length]).toEqual([
    success("saved"),
    success("saved"),
    1,
  ]);
});

describe.each([
  ["success", (call) => call.succeed(), [10, 11]],
  ["failure", (call) => call.fail("no"), [10, 11, 10]],
  ["defect", (call) => call.die(new Error("bug")), [10, 11, 10]],
  ["cancel", (_, hook) => hook.cancel(), [10, 11, 10]],
])("on %s", (_, end, values) => {
  test.each([
    ["mounted", () => {}],
    ["unmounted", (hook) => hook.remove()],
  ])("the patch is settled and the tags are invalidated once, %s", async (_, leave) => {
    const { hook, store, likes, runs, like, seen } = await withLikes({ invalidates: ["likes"] });
    const call = like();
    await leave(hook);
    expect(runs).toHaveLength(1);
    await end(call, hook);
    expect(seen()).toEqual(values);
    expect([store.get(likes), runs.length]).toEqual([refreshing(values.at(-1)), 2]);
  });
});

test("`invalidates` may be a function of the arguments, or one tag", async () => {
  const [one, runs] = gatedAtom({ tags: ["issue:1"] });
  const hook = await mountHook(() => {
    useAtomValue(one);
    const save = () => Fx.void;
    return [
      useAtomMutation(save, { invalidates: (id) => [`issue:${id}`] })[1],
      useAtomMutation(save, { invalidates: "issue:1" })[1],
    ];
  });
  const runsAfter = async (done) => {
    await done;
    await flush();
    await runs.at(-1).succeed();
    return runs.length;
  };
  expect(await runsAfter(hook.current[0](2))).toBe(1);
  expect(await runsAfter(hook.current[0](1))).toBe(2);
  expect(await runsAfter(hook.current[1]())).toBe(3);
});

test("an interrupted call invalidates only once it has stopped", async () => {
  const { hook, runs } = await withLikes({ invalidates: ["likes"] });
  const closing = gate();
  hook.current.result[1](Fx.flatMap(resource([], "tx", closing.program), () => gate().program));
  await flush();
  await hook.cancel();
  expect(runs).toHaveLength(1);
  await closing.succeed();
  expect(runs).toHaveLength(2);
});

describe("overlapping calls", () => {
  const append = (letter) => (text) => `${text}${letter}`;

  test.each([
    ["+c +b +a", ["10abc", "10abc", "10abc"]],
    ["-a +c +b", ["10bc", "10bc", "10bc"]],
    ["+c -b +a", ["10abc", "10ac", "10ac"]],
    ["+b -c -a", ["10abc", "10ab", "10b"]],
    ["-b -a -c", ["10ac", "10c", 10]],
  ])("stay in the order of their start when they end as %s", async (ends, expected) => {
    const { hook, store, likes } = await withLikes();
    const calls = Object.fromEntries([..."abc"].map((id) => [id, hook.patch(likes, append(id))]));
    const shown = [];
    for (const [sign, id] of ends.split(" ")) {
      await calls[id][sign === "+" ? "succeed" : "fail"]("no");
      shown.push(store.get(likes).value);
    }
    expect(shown).toEqual(expected);
  });

  test("a queued call's patch shows before its turn", async () => {
    const { like, seen } = await withLikes({ concurrency: "queue" });
    const [first, second] = [like(1), like(100)];
    await flush();
    expect([seen(), second.starts]).toEqual([[10, 11, 111], 0]);
    await first.fail("no");
    await second.succeed();
    expect(seen()).toEqual([10, 11, 111, 110]);
  });

  test("`latest` swaps one patch for the next in one step", async () => {
    const { like, seen } = await withLikes({ concurrency: "latest" });
    const first = like(1);
    await like(100).succeed();
    expect([seen(), await first.done]).toEqual([[10, 11, 110], idle()]);
  });

  test("cancel takes them all back in one step", async () => {
    const { hook, like, seen } = await withLikes();
    like(1);
    like(100);
    await hook.cancel();
    expect(seen()).toEqual([10, 11, 111, 10]);
  });

  test("a dropped call patches and invalidates nothing", async () => {
    const { like, seen, runs } = await withLikes({ concurrency: "drop", invalidates: ["likes"] });
    like(1);
    expect(await like(100).done).toEqual(idle());
    await flush();
    expect([seen(), runs.length]).toEqual([[10, 11], 1]);
  });

  test("a listener may call again as it hears of a rollback", async () => {
    const { hook, store, likes, like } = await withLikes();
    const first = like(1);
    let retry;
    store.subscribe(likes, ({ value }) => {
      if (value === 10) retry = like(2);
    });
    await first.fail("no");
    expect([store.get(likes).value, hook.state._tag]).toEqual([12, "pending"]);
    await retry.succeed("saved");
    expect([store.get(likes).value, hook.state]).toEqual([12, success("saved")]);
    expect(await first.done).toEqual(failure("no"));
  });
});

describe("bad input", () => {
  const bug = new Error("bug");
  const raise = () => {
    throw bug;
  };

  test.each([
    ["`optimistic`", () => raise()],
    ["an updater", (update, likes) => update(likes, raise)],
  ])("a throw from %s is the call's defect: nothing shows or runs", async (_, goWrong) => {
    const { hook, likes, store, seen } = await withLikes();
    const call = hook.call((update) => {
      update(likes, plus(1));
      goWrong(update, likes);
    });
    expect(await call.done).toEqual(idle());
    await flush();
    expect([seen(), call.starts, hook.caught]).toEqual([[10], 0, [bug]]);
    store.update(likes, plus(5));
    expect(seen()).toEqual([10, 15]);
  });

  test("so is a throw from `invalidates`", async () => {
    const { hook, like, seen } = await withLikes({ invalidates: raise });
    const call = like();
    await flush();
    expect([seen(), call.starts, hook.caught]).toEqual([[10], 0, [bug]]);
  });

  test("a patch that cannot do without a failed one is reported once, and left out", async () => {
    const { hook, likes, like, store, runs } = await withLikes({ onError: () => {} });
    const first = like(1);
    const second = hook.patch(likes, (count) => (count === 10 ? raise() : count + 100));
    const third = like(1000);
    await first.fail("no");
    await third.succeed();
    expect([store.get(likes), hook.reported]).toEqual([success(1010), [bug]]);
    await second.succeed();
    expect([runs.length, hook.reported]).toEqual([2, [bug]]);
  });

  test("an unknown concurrency leaves no patch behind", async () => {
    const { like, seen } = await withLikes({ concurrency: "serial" });
    expect(like).toThrow('"serial" is not a concurrency');
    expect(seen()).toEqual([10]);
  });

  test("an `update` that comes late is refused", async () => {
    const { hook, likes, seen } = await withLikes();
    let late;
    await hook.call((update) => (late = update)).succeed();
    expect(() => late(likes, plus(1))).toThrow("after `optimistic` had returned");
    expect(seen()).toEqual([10]);
  });

  test.each([
    ["a derived atom cannot be set", atom(() => 1)],
    ["expected an atom and got undefined", undefined],
  ])("%s", async (message, target) => {
    const hook = await mountMutation();
    hook.patch(target, plus(1));
    await flush();
    expect(hook.caught[0].message).toContain(message);
  });
});

test("a call from a mount effect patches once for each time that the effect runs", async () => {
  const count = atom(0);
  const request = gate();
  const hook = await mountHook(() => {
    const [, run] = useAtomMutation(() => request.program, {
      optimistic: (update) => update(count, plus(1)),
    });
    useEffect(() => void run(), []);
    return useAtomValue(count);
  });
  const calls = setup.strict ? 2 : 1;
  expect([hook.current, request.starts]).toEqual([calls, calls]);
  await request.succeed();
  expect(hook.current).toBe(calls);
});

test("the patches of one call are heard as one change", async () => {
  const [left, right] = [atom(5), atom(5)];
  const hook = await mountMutation();
  const both = await join(
    hook.store,
    atom((get) => `${get(left)} ${get(right)}`),
  );
  const call = hook.call((update) => {
    update(left, plus(-1));
    update(right, plus(1));
  });
  await call.fail("no");
  expect(both.heard).toEqual(["4 6", "5 5"]);
});
