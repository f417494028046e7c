import { endOfMatch, matchAt } from "../../base/text-search.js";
import { importStatementAt } from "./quick/statements.js";
import type { Script } from "./script.js";
import { errorCount, parseAs } from "./syntax-tree.js";

const FRONTMATTER = /^(---|\+\+\+)[ \t]*\r?\n(?:[^]*?\n)??\1[ \t]*(?:\r?\n|$)/;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;
const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!.*`)|~{3,})/;
const COMMENT_START = /[ \t]*(\{\s*\/\*|<!--)/y;
/** In inline code, in a quoted attribute or after a backslash, the start of a comment is text. */
const CODE_OR_COMMENT_START = /``.*?``|`[^`]*`|="[^"]*"|\\.|(\{\s*\/\*|<!--)/g;
/** A line up to the end of an expression that is one template, as samples of code are passed to a component. */
const TEMPLATE = /[^\r\n`]*\{[ \t]*\w*`[^`]*(?:(?<=\\)`[^`]*)*`\s*\}/y;
const BLANK_LINE = /\n[ \t]*\r?\n/g;
/** Lines that no paragraph continues from: blank, a heading, a rule, a tag or an expression. */
const ENDS_BLOCK = /^\s*(?:$|#{1,6}\s|[-=*_]{3,}\s*$|[<{].*[>}]\s*$|\/?>\s*$|\}\s*$)/;
/** How many blank lines one statement may hold. */
const MAX_PARAGRAPHS = 100;

/** The blocks of an MDX page that start with `import` or `export`. */
export function splitMdx(text: string): Script[] {
  const scripts: Script[] = [];
  let position = FRONTMATTER.exec(text)?.[0].length ?? 0;
  let fence: string | undefined;
  let inParagraph = false;
  while (position < text.length) {
    const line = matchAt(LINE, text, position)?.[1] ?? "";
    let next = LINE.lastIndex;
    let commentEnd: number | undefined;
    const marker = FENCE.exec(line)?.[1];
    if (fence) {
      if (marker?.startsWith(fence) && line.trimEnd().endsWith(marker)) fence = undefined;
    } else if (marker) {
      fence = marker;
      inParagraph = false;
    } else if (!inParagraph && /^(?:import|export)[\s{*"']/.test(line)) {
      next = endOfCode(text, position);
      scripts.push({ text: text.slice(position, next), offset: position, grammar: "js" });
    } else if ((commentEnd = endOfCommentAt(text, position))) next = commentEnd;
    else if (line.includes("`") && matchAt(TEMPLATE, text, position)) next = TEMPLATE.lastIndex;
    else {
      next = Math.max(next, endOfLateComment(text, position, line));
      inParagraph = !ENDS_BLOCK.test(line);
    }
    position = next;
  }
  return scripts;
}

/** A comment that is never closed is treated as text, so that it hides no import. */
function endOfCommentAt(text: string, start: number): number | undefined {
  const opening = matchAt(COMMENT_START, text, start);
  if (!opening) return undefined;
  const closing = opening[1] === "<!--" ? "-->" : "*/";
  const end = text.indexOf(closing, start + opening[0].length);
  return end < 0 ? undefined : end + closing.length;
}

/** Where the last comment that starts within a line ends. Without one, or if it never ends, the line's start. */
function endOfLateComment(text: string, start: number, line: string): number {
  const opening = [...line.matchAll(CODE_OR_COMMENT_START)].findLast((match) => match[1] !== undefined);
  return (opening && endOfCommentAt(text, start + opening.index)) ?? start;
}

/** As in MDX itself, code ends at the first blank line before which it is complete. */
function endOfCode(text: string, start: number): number {
  const blankLineAfter = (position: number): number =>
    matchAt(BLANK_LINE, text, position + 1)?.index ?? text.length;
  const first = blankLineAfter(start);
  for (let end = first, count = 0; count < MAX_PARAGRAPHS; end = blankLineAfter(end), count++) {
    const code = text.slice(start, end);
    if (hasOnlyImports(code) || errorCount(parseAs(code, "js")) === 0) return end;
    if (end === text.length || !/[{([`<]|\/\*/.test(code)) break;
  }
  return first;
}

/** Code of this form is known to be complete, so most pages do not need the compiler. */
function hasOnlyImports(code: string): boolean {
  let position = 0;
  for (let each; (each = importStatementAt(code, position));) position = endOfMatch(/\s*/y, code, each.end);
  return position === code.length;
}
