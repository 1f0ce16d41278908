import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

export const TYPESCRIPT = {
  5.9: join(root, "test/versions/typescript-5/node_modules/typescript/bin/tsc"),
  7: join(root, "node_modules/typescript/bin/tsc"),
};

// A user's shell has nothing of this test run in it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$|NODE_PATH$)/.test(name)),
);

/** Runs a command in `cwd`, and gives `{ ok, stdout, output }`. `output` has both streams. */
export const attempt = (cwd, command, ...args) =>
  new Promise((resolve) => {
    const options = { cwd, env: { ...env, NO_COLOR: "1" }, maxBuffer: 2 ** 26 };
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ ok: !error, stdout, output: stdout + stderr || (error?.message ?? "") }),
    );
  });

/** Like `attempt`, but gives the standard output, and throws if the command fails. */
export const run = async (cwd, ...command) => {
  const { ok, stdout, output } = await attempt(cwd, ...command);
  if (!ok) throw new Error(`${command.join(" ")} failed in ${cwd}:\n${output}`);
  return stdout.trim();
};

/** Packs `source` as it has been built, and gives the path of the tarball, which is in `destination`. */
export const pack = async (source, destination) => {
  const options = ["--silent", "--ignore-scripts", "--pack-destination", destination];
  const output = await run(source, "npm", "pack", ...options);
  return join(destination, output.split("\n").at(-1));
};
