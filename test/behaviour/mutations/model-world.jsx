// A server whose rows are lists of the writes that they have had, and a client of it.
// It records, and judges nothing.
import { atom, atomFamily, createStore, EffectRuntimeProvider, effectAtom, query } from "#hooks";
import { writeHook } from "../../support/definitions.js";
import { mount, setup } from "../../support/harness.jsx";
import { createNetwork } from "./network.js";

export const KEYS = [0, 1];
export const CONCURRENCIES = ["parallel", "queue", "latest", "drop"];

export const listIn = (state) => state.value ?? state.previous;

export const createWorld = ({ hasTags, atomOptions }, onSee) => {
  const server = KEYS.map(() => []);
  const { requests, request, steps } = createNetwork();
  const writes = [];
  const reported = [];
  const store = createStore({ onError: (error) => reported.push(error) });

  const load = (key) => request(() => [...server[key]]);
  const rowOptions = { tags: ["rows"], ...atomOptions };
  const row = setup.named
    ? query("row", load, rowOptions)
    : atomFamily((key) => effectAtom(() => load(key), { key: ["row", key], ...rowOptions }));
  const copy = atomFamily((key) => atom((get) => get(row(key))));

  const save = (write) =>
    request(
      () => {
        for (const key of write.keys) server[key].push(write.id);
        return (write.isOnServer = true);
      },
      (answer) => {
        if (write.status === "pending") write.status = answer ? "succeeded" : "failed";
      },
    );
  const optimistic = (update, write) => {
    const append = (list) => [...list, write.id];
    write.status = "pending";
    write.patched = write.keys.filter((key) => listIn(store.get(row(key))));
    update(write.keys.length > 1 ? row : row(write.keys[0]), append);
  };

  const hooks = {};
  const useWrites = CONCURRENCIES.map((concurrency) =>
    writeHook(save, {
      concurrency,
      optimistic,
      invalidates: hasTags ? ["rows"] : [],
      onError: () => {},
    }),
  );
  const Writer = ({ concurrency }) => {
    const useWrite = useWrites[CONCURRENCIES.indexOf(concurrency)];
    hooks[concurrency] = useWrite();
    return null;
  };
  const tree = (isShown) => (
    <EffectRuntimeProvider store={store}>
      {isShown && CONCURRENCIES.map((name) => <Writer key={name} concurrency={name} />)}
    </EffectRuntimeProvider>
  );
  const { rerender } = mount(tree(true));

  const interrupt = (isStopped) => {
    for (const write of writes)
      if (isStopped(write) && write.status === "pending") write.status = "failed";
  };
  const readers = new Map();

  return {
    server,
    requests,
    writes,
    reported,
    store,
    row,
    readers,
    steps: {
      ...steps,
      call: (pick) => {
        const concurrency = CONCURRENCIES[pick % 4];
        const [, run] = hooks[concurrency];
        const keys = [[0], [1], KEYS][(pick >> 2) % 3];
        const write = { id: writes.length, run, concurrency, keys };
        // The calls of a `mutation` share a queue, whichever component has made them.
        if (concurrency === "latest")
          interrupt((other) => (setup.named ? other.concurrency === "latest" : other.run === run));
        writes.push(write);
        run(write);
      },
      cancel: (pick) => {
        const [, run, cancel] = hooks[CONCURRENCIES[pick % 4]];
        interrupt((write) => write.run === run);
        cancel();
      },
      toggle: (pick) => {
        const key = pick % 2;
        const leave = readers.get(key);
        const shown = pick & 2 ? copy(key) : row(key);
        if (readers.delete(key)) leave();
        else
          readers.set(
            key,
            store.subscribe(shown, (state) => onSee(key, state)),
          );
      },
      remount: () => {
        rerender(tree(false));
        rerender(tree(true));
      },
      refresh: (pick) => store.refresh(pick & 2 ? row : row(pick % 2)),
      prefetch: (pick) => void store.prefetch(row(pick % 2)),
      update: (pick) => store.update(pick & 2 ? row : row(pick % 2), (list) => [...list]),
    },
  };
};
