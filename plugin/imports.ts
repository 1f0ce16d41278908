// Finds a file's imports of Effect. esbuild and Next.js hand over TypeScript and JSX as written,
// which acorn cannot parse whole, so each statement is read from its tokens.
import { type Token, tokenizer, tokTypes } from "acorn";
import { findAll, parseModule, SYNTAX, sourceOf } from "./syntax.js";

export const EFFECT_PATH = /^effect(\/|$)/;
export const MENTIONS_EFFECT = /["']effect["'/]/;

/** A script, or a component that another plugin has compiled to one. */
export const COMPILED_SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)(\?|$)/;

export interface EffectImport {
  /** Such as "effect" or "effect/Micro". */
  readonly path: string;
  readonly start: number;
  /** Just after the path's closing quote. */
  readonly end: number;
  /** The tokens before the path, such as `import`, `{`, `Micro`, `}` and `from`. */
  readonly words: readonly string[];
}

/** Reads the imports, re-exports and directives from `offset` on, up to any other statement. */
function* leadingImports(code: string, offset: number): Generator<EffectImport> {
  let statement: Token[] = [];
  const textOf = ({ start, end }: Token): string => code.slice(offset + start, offset + end);
  try {
    for (const token of tokenizer(code.slice(offset), SYNTAX)) {
      const isKeyword = /^(im|ex)port$/.test(textOf(token));
      // With no semicolons, nothing else marks the end of `export { name }`.
      if (isKeyword) statement = [];
      const [first] = statement;
      const isString = token.type === tokTypes.string;
      if (!first) {
        if (isKeyword) statement.push(token);
        else if (!isString && token.type !== tokTypes.semi) return;
      } else if (isString) {
        const words = statement.map(textOf);
        if (words.at(-1) !== "from" && words.join() !== "import") return;
        const path = textOf(token).slice(1, -1);
        yield { path, start: offset + first.start, end: offset + token.end, words };
        statement = [];
      } else if (/^([\p{ID_Continue}$]+|[{},*])$/u.test(textOf(token))) statement.push(token);
      else return;
    }
  } catch {
    // What follows the imports need not be JavaScript.
  }
}

/** All of them in JavaScript, and in anything else those at the top of the file. */
export const effectImports = (code: string): EffectImport[] => {
  const program = parseModule(code);
  const found = program
    ? findAll(program, (node) => EFFECT_PATH.test(sourceOf(node) ?? "")).flatMap((node) => {
        if (node.type !== "ImportExpression")
          return leadingImports(code, node.start).next().value ?? [];
        return { path: sourceOf(node), start: node.start, end: node.source.end, words: [] };
      })
    : [...leadingImports(code, 0)];
  return found.filter(({ path }) => EFFECT_PATH.test(path));
};
