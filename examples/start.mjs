// Bundles and serves the examples, or those named, and prints their addresses. `npm start` runs this.
import { startChat } from "./chat/start.mjs";
import { startLazyRoute } from "./lazy-route/start.mjs";
import { startNext } from "./next/start.mjs";
import { startOffline } from "./offline/start.mjs";
import { startRatingField } from "./rating-field/start.mjs";
import { startReviews } from "./reviews/server/start.mjs";
import { startSsr } from "./ssr/start.mjs";

// To add an example, list a function that takes `{ port }` and resolves to `{ links, close }`.
// The first one gets PORT, and the others get free ports.
const EXAMPLES = new Map([
  ["reviews", startReviews],
  ["ssr", startSsr],
  ["lazy-route", startLazyRoute],
  ["rating-field", startRatingField],
  ["offline", startOffline],
  ["chat", startChat],
  ["next", startNext],
]);
/** These install large dependencies of their own, and so run only when they are named. */
const ON_DEMAND = ["next"];
const DEFAULT_PORT = 4173;

const exit = (message) => {
  console.error(message);
  process.exit(1);
};

const startFirst = async (start, setting) => {
  if (setting && !(/^\d+$/.test(setting) && Number(setting) <= 65_535)) {
    exit(`PORT must be a number from 0 to 65535, not "${setting}".`);
  }
  const port = setting ? Number(setting) : DEFAULT_PORT;
  try {
    return await start({ port });
  } catch (error) {
    if (error.syscall !== "listen") throw error;
    const problem = `Port ${port} is ${error.code === "EADDRINUSE" ? "in use" : "not available"}.`;
    if (setting) exit(`${problem} Set PORT to another, or to 0 for any free port.`);
    console.log(`${problem} Using a free one.`);
    return start({ port: 0 });
  }
};

const known = [...EXAMPLES.keys()];
const asked = process.argv.slice(2);
const names = asked.length ? asked : known.filter((name) => !ON_DEMAND.includes(name));
const [first, ...others] = [...new Set(names)].map(
  (name) =>
    EXAMPLES.get(name) ?? exit(`There is no example "${name}". Choose from ${known.join(", ")}.`),
);
// A signal would otherwise skip the "exit" event, at which examples stop their child processes.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit());

const running = [
  await startFirst(first, process.env.PORT),
  ...(await Promise.all(others.map((start) => start({ port: 0 })))),
];

const links = running.flatMap(({ links }) => Object.entries(links));
const width = Math.max(...links.map(([title]) => title.length));
const lines = links.map(([title, address]) => `  ${title.padEnd(width)}  ${address}`);
for (const name of asked.length ? [] : ON_DEMAND) {
  lines.push(`\n\`npm start -- ${name}\` installs and runs examples/${name}.`);
}
console.log(`\n${lines.join("\n")}\n\nPress Ctrl+C to stop.`);
