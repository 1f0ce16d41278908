// Imports the entry and the programs named in its arguments as a server component would.
import { register } from "node:module";

register("./loader.js", import.meta.url);
const entry = await import(process.argv[2]);

const isClient = (name) => entry[name].$$typeof === Symbol.for("react.client.reference");
const cases = { pending: () => "…", success: (n) => n * 2, failure: { Gone: () => "gone" } };
const states = [entry.idle?.(), entry.success?.(21), entry.failure?.({ _tag: "Gone" })];

const prefetch = async () => {
  const { succeed } = await import(process.argv[3]);
  const store = entry.createStore();
  await store.prefetch(entry.effectAtom(() => succeed("prefetched"), { key: "word" }));
  const text = entry.dehydrate(store);
  await store.dispose();
  return text;
};

console.log(
  JSON.stringify({
    names: Object.keys(entry),
    client: Object.keys(entry).filter(isClient),
    dehydrated: entry.createStore && (await prefetch()),
    matched: entry.match && states.map((state) => entry.match(state, cases)),
  }),
);
