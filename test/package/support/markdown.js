import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../install/support/run.js";

const FENCE = /^( *)```(.*)\n([\s\S]*?)^\1```$/gm;

/** The path of each page of the manual, from the root. */
export const PAGES = [".", "docs", "examples"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

export const readPage = (page) => readFileSync(join(root, page), "utf8");

/** Each fenced block, with the words after its language as `flags`, and its fence's `line`. */
export const blocksIn = (markdown) =>
  [...markdown.matchAll(FENCE)].map(({ 2: info, 3: code, index }) => {
    const [language, ...flags] = info.split(" ");
    return { language, flags, code, line: markdown.slice(0, index).split("\n").length };
  });

/** The target of each link and image that names no scheme, in Markdown or in HTML. */
export const relativeLinksIn = (markdown) => {
  const prose = markdown.replace(FENCE, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/(?:\]\(|^\[[^\]]+\]: +|\b(?:src|href)=")([^\s)"]+)/gm)]
    .map(([, target]) => target)
    .filter((target) => !/^[a-z]+:/.test(target));
};

/** The anchor that GitHub gives each heading. A repeated one gets a number. */
export const anchorsIn = (markdown) => {
  const slugs = [...markdown.replace(FENCE, "").matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats ? `${slug}-${repeats}` : slug;
  });
};
