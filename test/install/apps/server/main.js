// Imports the entry named in its argument as a server component would, and prints what it finds.
import { register } from "node:module";

register("./loader.js", import.meta.url);
const entry = await import(process.argv[2]);

const isClient = (name) => entry[name].$$typeof === Symbol.for("react.client.reference");
const cases = { pending: () => "…", success: (n) => n * 2, failure: { Gone: () => "gone" } };
const states = [entry.idle?.(), entry.success?.(21), entry.failure?.({ _tag: "Gone" })];

console.log(
  JSON.stringify({
    names: Object.keys(entry),
    client: Object.keys(entry).filter(isClient),
    matched: entry.match && states.map((state) => entry.match(state, cases)),
  }),
);
