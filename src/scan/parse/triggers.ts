import { matchAt } from "../../base/text-search.js";

export const IGNORE_MARKER = "import-linter-ignore";

/** Rules out a member, as in `Array.from`, and a word that is a whole string, as in `"from":`. */
const KEYWORD = String.raw`\b(?<![^.]\.\w+)(?!(?<=["']\w+)["'][\s,;:)\]])`;
/** A comment hides the next token, so it counts as a match, unless it is prose that runs on into a word. */
const COMMENT = String.raw`(?!(?:\/\/.{0,200}\r?\n\s*){1,8}\w)\/[*/]`;
/** `import "x"` starts a statement, so no word stands before it on its line. */
const FIRST_WORD = String.raw`(?<!\w[ \t]+import)`;

/**
 * Every import holds one of these, so code without one need not be read. They may match too much,
 * never too little.
 */
const TRIGGER = new RegExp(
  [
    String.raw`\bfrom${KEYWORD}\s*(?:["']|${COMMENT})`,
    String.raw`\bimport${KEYWORD}(?:${FIRST_WORD}\s*["']|\s*(?:\(|${COMMENT}|\.\s*(?!meta\.(?:env|hot)\b)[dms/]))`,
    String.raw`\brequire${KEYWORD}\s*(?:[()<]|!(?!=)|\?\.|(?:as|satisfies)\b|${COMMENT})`,
    String.raw`\bmodule${KEYWORD}\s*(?:["']\.|(?<=\bdeclare\s+module\s*)["']|${COMMENT})`,
    String.raw`@import\b`,
    String.raw`<reference\s`,
    IGNORE_MARKER,
  ].join("|"),
  "g",
);

export function hasTrigger(text: string, from: number): boolean {
  TRIGGER.lastIndex = from;
  return TRIGGER.test(text);
}

/** The offsets of all words that could belong to an import, in order. */
export function findTriggers(text: string): number[] {
  const positions: number[] = [];
  for (let match = matchAt(TRIGGER, text, 0); match; match = matchAt(TRIGGER, text, match.index + 1)) {
    positions.push(match.index);
  }
  return positions;
}

/** A line that starts with a word which cannot continue a complete statement. */
const FRESH_STATEMENT = /\n(?:export|const|let|var|function|async|class|interface|enum|if|for) /g;

/** An ignore comment is about the code after it, and an `export` anywhere changes what `declare module` means. */
const NEEDS_ALL = new RegExp(String.raw`${IGNORE_MARKER}|\bdeclare\s+module\b`);

/**
 * Where to stop parsing, given the last trigger. If the text up to there has no syntax error, it
 * ends between two top-level statements, and the rest cannot change how it is read.
 */
export function prefixEnd(text: string, lastTrigger: number): number {
  if (NEEDS_ALL.test(text)) return text.length;
  return matchAt(FRESH_STATEMENT, text, lastTrigger)?.index ?? text.length;
}
