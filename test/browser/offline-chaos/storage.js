// In the page: ways to fill the site's storage and to look into it, whatever the library's layout.
import { promisifyRequest as resultOf } from "idb-keyval";

/** Bytes that a browser cannot compress. */
export const noise = (size) => {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at += 65_536) crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  return bytes;
};

/** Ever smaller pieces, so that those which fit leave next to no room. */
export const sizesToFill = (quota) =>
  [4, 16, 64, 256, 1024].flatMap((parts) => Array(4).fill(Math.floor(quota / parts)));

/** Takes the quota with what the library cannot delete, as a service worker's files do. */
export const fillCacheStorage = async (quota) => {
  for (const size of sizesToFill(quota)) {
    await caches
      .open("ballast")
      .then((cache) => cache.put(`/${crypto.randomUUID()}`, new Response(noise(size))))
      .catch(() => {});
  }
};

const stringsIn = (value) => {
  if (typeof value === "string") return [value];
  return ArrayBuffer.isView(value) ? [] : Object.values(value ?? {}).flatMap(stringsIn);
};

const recordsIn = async ({ name }) => {
  const opening = indexedDB.open(name);
  // It has been deleted since it was listed, and looking must not make it again.
  opening.onupgradeneeded = () => opening.transaction.abort();
  const database = await resultOf(opening);
  try {
    const stores = [...database.objectStoreNames];
    const transaction = database.transaction(stores);
    const reads = stores.map((one) => resultOf(transaction.objectStore(one).getAll()));
    // When Chromium clears a site's data, a transaction that has just begun may get no event at all.
    const closed = new Promise((resolve) => (database.onclose = () => resolve([])));
    return await Promise.race([Promise.all(reads), closed]);
  } finally {
    database.close();
  }
};

const within = (ms, promise) =>
  Promise.race([promise, new Promise((resolve) => setTimeout(resolve, ms))]);

/** Whether IndexedDB answers this page at all. No transaction of the library's can hold this up. */
export const isAnswering = async () =>
  !!(await within(
    4000,
    indexedDB.databases().catch(() => []),
  ));

/** Those of `ids` that some record holds. What cannot be read just now counts as not stored. */
export const findStored = async (ids) => {
  const reading = indexedDB
    .databases()
    .then((databases) => Promise.all(databases.map(recordsIn)))
    .catch(() => []);
  const strings = new Set(stringsIn(await within(15_000, reading)));
  return ids.filter((id) => strings.has(id));
};
