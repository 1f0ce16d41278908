// A call outlives its services, and stops when its user leaves. Its patches and its tags outlive neither.
import { describe, expect, test } from "vitest";
import { atom, idle, success } from "#hooks";
import { flush } from "../../support/harness.jsx";
import { join, refreshing, testStore } from "../atoms/helpers.jsx";
import { as } from "../atoms/services.js";
import { mountMutation, plus, valuesIn, withLikes } from "./helpers.jsx";

const withServices = async (hook, provider) => {
  await hook.setProvider({ ...provider, services: as("Bob") });
  return hook;
};
const remounted = async (hook, provider) => {
  await hook.unmount();
  return mountMutation({}, { ...provider, services: as("Bob") });
};
const disposed = async (hook, provider) => {
  await provider.store.dispose();
  return remounted(hook, provider);
};
const afterReset = async (hook, provider) => {
  (provider.store ?? hook.store).reset();
  await flush();
  return hook;
};

describe.each([
  ["new services", withServices, false],
  ["new services on one store", withServices, true],
  ["a new provider on one store", remounted, true],
  ["dispose", disposed, true],
  ["reset", afterReset, false],
  ["reset of an owned store", afterReset, true],
])("after %s", (_, changeUser, isOwned) => {
  test.each(["succeed", "fail"])(
    "the next user sees nothing of a call that will %s",
    async (end) => {
      const provider = { store: isOwned ? testStore() : undefined, services: as("Ada") };
      const options = { invalidates: ["likes"], onError: () => {} };
      const { hook, likes, runs, reader } = await withLikes(options, { provider });
      const draft = atom("");
      const call = hook.call((update) => {
        update(likes, plus(1));
        update(draft, () => "Ada's");
      });
      await reader.leave();

      const bob = await changeUser(hook, provider);
      const { heard } = await join(bob.store, likes);
      expect(bob.store.get(draft)).toBe("");
      await runs[1].succeed(500);
      const own = bob.patch(likes, plus(20));
      await call[end]("no");
      expect([valuesIn(heard), bob.store.get(draft), runs.length]).toEqual([[500, 520], "", 2]);
      const outcome = end === "fail" ? "failure" : "success";
      expect([call.aborts, (await call.done)._tag, hook.reported.length]).toEqual(
        changeUser === afterReset ? [1, "idle", 1] : [0, outcome, 0],
      );
      await own.succeed();
      expect(bob.store.get(likes).value).toBe(520);
    },
  );
});

test("no render for the next user has a patch, or the last one's state", async () => {
  const draft = atom("");
  const hook = await mountMutation({}, { services: as("Ada") });
  const ada = hook.store;
  hook.patch(draft, () => "Ada's");
  const changed = hook.setProvider({ services: as("Bob") });
  expect([hook.store === ada, hook.store.get(draft), hook.state]).toEqual([false, "", idle()]);
  await changed;
});

test("a call made after its provider has unmounted runs, and patches nothing", async () => {
  const draft = atom("");
  const store = testStore();
  const hook = await mountMutation({}, { store, services: as("Ada") });
  await hook.unmount();
  const call = hook.patch(draft, () => "Ada's");
  await call.succeed("saved");
  expect([await call.done, store.get(draft)]).toEqual([success("saved"), ""]);
});

test("reset takes a patch from a mounted reader at once", async () => {
  const { store, likes, like, runs, seen } = await withLikes();
  const call = like();
  store.reset();
  expect(store.get(likes)).toEqual({ _tag: "pending" });
  await call.succeed();
  await runs[1].succeed(500);
  expect([seen(), runs.length]).toEqual([[10, 11, 500], 2]);
});

test("with no services there is no change of user, and a call outlives its provider", async () => {
  const store = testStore();
  const app = await withLikes({ invalidates: ["likes"] }, { provider: { store } });
  const call = app.like();
  await app.hook.unmount();
  await flush();
  await call.succeed();
  expect(store.get(app.likes)).toEqual(refreshing(11));
});
