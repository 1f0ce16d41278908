// webpack and Rspack do not tell a loader which imports are external, so this reads their option.
import type { Externals } from "webpack";

/** What a function among the externals is asked. */
interface Request {
  readonly request: string;
}

type Decide = (request: Request, done: (error?: unknown, value?: unknown) => void) => unknown;

/** `false` keeps a module in the bundle, and `undefined` leaves it to the next entry. */
const verdictOf = async (entry: Externals, request: Request): Promise<unknown> => {
  if (typeof entry === "string") return entry === request.request || undefined;
  if (entry instanceof RegExp) return entry.test(request.request) || undefined;
  if (Array.isArray(entry)) {
    for (const item of entry) {
      const verdict = await verdictOf(item, request);
      if (verdict !== undefined) return verdict;
    }
    return undefined;
  }
  if (typeof entry !== "function") return (entry as Record<string, unknown>)?.[request.request];
  return new Promise((resolve, reject) => {
    const result = (entry as Decide)(request, (error, value) =>
      error ? reject(error) : resolve(value),
    );
    if (entry.length < 2 || result instanceof Promise) resolve(result);
  });
};

export const isExternal = async (externals: Externals | undefined, request: Request) =>
  !!externals && !!(await verdictOf(externals, request));
