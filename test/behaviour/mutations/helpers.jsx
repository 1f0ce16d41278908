import { useAtomStore } from "#hooks";
import { writeHook } from "../../support/definitions.js";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { gatedAtom, join } from "../atoms/helpers.jsx";

/**
 * Mounts a mutation whose calls each bring their own `optimistic`. `call` gives that call's gate,
 * with its `done`. `store` is the one in force.
 */
export const mountMutation = async (options, provider) => {
  const useWrite = writeHook((program) => program, {
    optimistic: (update, _program, optimistic) => optimistic?.(update),
    ...options,
  });
  const hook = await mountHook(() => ({ store: useAtomStore(), result: useWrite() }), { provider });
  const call = (optimistic) => {
    const request = gate();
    return Object.assign(request, { done: hook.current.result[1](request.program, optimistic) });
  };
  return Object.defineProperties(hook, {
    call: { value: call },
    patch: { value: (target, updater) => call((update) => update(target, updater)) },
    store: { get: () => hook.current.store },
    state: { get: () => hook.current.result[0] },
    cancel: {
      value: () => {
        hook.current.result[2]();
        return flush();
      },
    },
  });
};

export const plus = (amount) => (count) => count + amount;

/** The values in a reader's states, with no repeats. */
export const valuesIn = (states) =>
  states
    .map((state) => state.value ?? state.previous)
    .filter((value, index, all) => value !== undefined && value !== all[index - 1]);

/** A mutation, and an atom tagged "likes" that has a reader and has loaded 10. */
export const withLikes = async (options, { atomOptions, read, provider } = {}) => {
  const [likes, runs] = gatedAtom({ tags: ["likes"], ...atomOptions }, read);
  const hook = await mountMutation(options, provider);
  const { store } = hook;
  const reader = await join(store, likes);
  await runs[0].succeed(10);
  return {
    hook,
    store,
    likes,
    runs,
    reader,
    like: (amount = 1) => hook.patch(likes, plus(amount)),
    seen: () => valuesIn(reader.heard),
    refresh: () => {
      store.refresh(likes);
      return flush();
    },
  };
};
