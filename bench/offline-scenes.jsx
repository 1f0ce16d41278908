// Scenes beneath an OfflineBoundary. Each runs in a page of its own, with no network.
import * as Micro from "effect/Micro";
import {
  EffectRuntimeProvider,
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
} from "effect-micro-hooks";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const range = (length) => Array.from({ length }, (_, index) => index);

/** Longer than the boundary puts off a save. */
const SAVED_MS = 1500;

/** A flat string, which shares no memory with another. */
const textOf = (size) =>
  new TextDecoder().decode(
    crypto.getRandomValues(new Uint8Array(size)).map((byte) => 97 + (byte % 26)),
  );

const written = { values: 0, bytes: 0 };
const { put } = IDBObjectStore.prototype;
IDBObjectStore.prototype.put = function (record, key) {
  if (key[0] === "value") {
    written.values++;
    written.bytes += JSON.stringify(record.value).length;
  }
  return put.call(this, record, key);
};

/** What `work` has written by the time that storage is calm. */
const writtenBy = async (work) => {
  await sleep(SAVED_MS);
  const before = { ...written };
  await work();
  for (let seen; seen !== written.values; await sleep(2 * SAVED_MS)) seen = written.values;
  return { values: written.values - before.values, bytes: written.bytes - before.bytes };
};

const heapAfter = async (work) => {
  const heap = async () => {
    await sleep(SAVED_MS);
    // The figure counts buffers too, and those are freed only some time after a collection.
    for (let round = 0; round < 3; round++) {
      await globalThis.gc({ type: "major", execution: "async" });
      await sleep(100);
    }
    return performance.memory.usedJSHeapSize;
  };
  const before = await heap();
  await work();
  await writtenBy(() => {});
  return (await heap()) - before;
};

// `idleTtl` is short, so that what the cache itself keeps for five minutes is not counted.
const member = query("member", () => Micro.sync(() => ({ text: textOf(10_000) })), { idleTtl: 1 });
const small = query("small", () => Micro.succeed(1));
const list = query("list", () =>
  Micro.sync(() => range(10_000).map((id) => ({ id, text: textOf(80) }))),
);

const optimistic = (update, id, text) =>
  update(member, (old, own) => (own === id ? { text } : old));
const edit = mutation("edit", () => Micro.void, { optimistic });

let isOffline = false;
const append = mutation(
  "append",
  () => Micro.suspend(() => (isOffline ? Micro.fail({ _tag: "NetworkError" }) : Micro.sleep(10))),
  {
    optimistic: (update, id) =>
      update(list, (rows) => (rows.findLast((row) => row.id === id) ? rows : [...rows, { id }])),
  },
);

const page = {};
const root = createRoot(document.body.appendChild(document.createElement("div")));
const Reader = ({ read, onValue }) => {
  page.store = useAtomStore();
  [, page.edit] = useAtomMutation(edit);
  [, page.append] = useAtomMutation(append);
  if (latestValue(useAtomValue(read))) onValue();
  return null;
};

/** Resolves once the atom has rendered with a value. */
const show = (read) =>
  new Promise((onValue) =>
    flushSync(() =>
      root.render(
        <EffectRuntimeProvider user="ann">
          <OfflineBoundary name="bench" mutations={[append]}>
            <Reader read={read} onValue={onValue} />
          </OfflineBoundary>
        </EffectRuntimeProvider>,
      ),
    ),
  );

globalThis.scenes = {
  navigations: () =>
    heapAfter(async () => {
      for (const id of range(10_000)) await show(member(id));
    }),
  patches: async () => {
    await show(member(0));
    return heapAfter(async () => {
      for (const _ of range(10_000)) await page.edit(0, textOf(10_000));
    });
  },
  storeMembers: async () => {
    await show(member(0));
    await writtenBy(() => Promise.all(range(5000).map((id) => page.store.prefetch(member(id)))));
  },
  firstValue: async () => {
    const start = performance.now();
    await show(small());
    return performance.now() - start;
  },
  tenCalls: async () => {
    await show(small());
    return writtenBy(async () => {
      for (const id of range(10)) await page.edit(id * 500, textOf(10_000));
    });
  },
  updates: async () => {
    await show(list());
    return writtenBy(async () => {
      for (const id of range(20)) {
        page.store.update(list, (rows) => rows.with(id, { id, text: "edited" }));
        await sleep(150);
      }
    });
  },
  drain: async () => {
    await show(list());
    isOffline = true;
    const calls = range(500).map((id) => page.append(`new ${id}`));
    return writtenBy(() => {
      isOffline = false;
      dispatchEvent(new Event("online"));
      return Promise.all(calls);
    });
  },
};
