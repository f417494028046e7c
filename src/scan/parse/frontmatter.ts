import { matchAt } from "../../base/text-search.js";
import type { Script } from "./script.js";
import { errorCount, parse } from "./syntax-tree.js";

const FRONTMATTER = /^\s*(?:<!--(?:(?!-->)[^])*-->\s*)*---/;
const FRONTMATTER_END = /^[ \t]*---(?!-)|---[ \t]*$(?<![-/].*---[ \t]*)/gm;
/** How many lines of dashes the strings and comments of a frontmatter may hold. */
const MAX_FALSE_ENDS = 20;

/** The code between the dashes at the top of an Astro component. */
export function frontmatterOf(text: string): Script | undefined {
  const offset = FRONTMATTER.exec(text)?.[0].length;
  if (offset === undefined) return undefined;
  return { text: text.slice(offset, endOfFrontmatter(text, offset)), offset, grammar: "ts" };
}

/** Dashes inside a template or a comment do not end the frontmatter. The parser is asked only if one may be open. */
function endOfFrontmatter(text: string, start: number): number {
  const dashesAfter = (from: number): number => matchAt(FRONTMATTER_END, text, from)?.index ?? text.length;
  const first = dashesAfter(start);
  if (dashesAfter(first + 3) === text.length || !/`|\/\*/.test(text.slice(start, first))) return first;
  for (let end = first, count = 0; end < text.length && count <= MAX_FALSE_ENDS; count++) {
    if (errorCount(parse(text.slice(start, end), "ts")) === 0) return end;
    end = dashesAfter(end + 3);
  }
  return first;
}
