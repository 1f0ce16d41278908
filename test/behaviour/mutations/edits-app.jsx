// An app with a query of rows, and mutations whose requests the test answers.
import {
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomStore,
  useMutationCalls,
} from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { join } from "../atoms/helpers.jsx";

/** A row is an object, so that no two loads give the same value. */
export const row = (text) => ({ id: text[0], text });
export const rows = (text) => text.split(" ").map(row);
export const textOf = (state) =>
  latestValue(state)
    ?.map(({ text }) => text)
    .join(" ");

/** Adds a row or replaces it, which is safe to repeat. */
export const put = (text) => (old) =>
  old.some(({ id }) => id === text[0])
    ? old.map((each) => (each.id === text[0] ? row(text) : each))
    : [...old, row(text)];

export const append = (text) => (old) => [...old, row(text)];

/**
 * `define` gets the query, and gives each mutation's options by its name. `app.call(name, ...args)`
 * gives the call's gate. The query's member "main" has a reader, and has loaded "a".
 */
export const mountEdits = async (define, { provider, queryOptions } = {}) => {
  const loads = [];
  const list = query(
    "list",
    (name) =>
      Fx.suspend(() => {
        loads.push(Object.assign(gate(), { name }));
        return loads.at(-1).program;
      }),
    { tags: ["list"], ...queryOptions },
  );
  const gates = new Map();
  const sent = [];
  const send = (...args) =>
    Fx.suspend(() => {
      sent.push(args[0]);
      return gates.get(args[0]).program;
    });
  const mutations = Object.entries(define(list)).map(([name, options]) =>
    mutation(name, send, options),
  );
  const useAll = () => ({
    store: useAtomStore(),
    hooks: Object.fromEntries(
      mutations.map((each) => [each.name, [...useAtomMutation(each), useMutationCalls(each)]]),
    ),
  });
  const hook = await mountHook(useAll, { provider });
  const watch = async (name) => {
    const { heard, leave } = await join(hook.current.store, list(name));
    const frames = () =>
      heard.map(textOf).filter((text, index, all) => text && text !== all[index - 1]);
    return { frames, leave, heard };
  };
  const { frames, leave, heard } = await watch("main");
  await loads[0].succeed(rows("a"));
  return {
    hook,
    list,
    loads,
    sent,
    watch,
    frames,
    leave,
    heard,
    get store() {
      return hook.current.store;
    },
    stateOf: (name) => hook.current.hooks[name][0],
    callsOf: (name) => hook.current.hooks[name][3],
    cancel: (name) => hook.current.hooks[name][2](),
    /** A new gate answers the next request whose first argument is `text`. */
    expect: (text) => gates.set(text, gate()).get(text),
    async call(name, text, ...rest) {
      const request = this.expect(text);
      hook.current.hooks[name][1](text, ...rest).then((state) => (request.result = state));
      await flush();
      return request;
    },
    answer: (text) => loads.at(-1).succeed(rows(text)),
    refresh(name = "main") {
      this.store.refresh(list(name));
      return flush();
    },
    /** How many loads have begun, and how many of those were stopped. */
    traffic: () => [loads.length, loads.filter(({ aborts }) => aborts).length],
  };
};
