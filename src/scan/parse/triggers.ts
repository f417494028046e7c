import { matchAt } from "./script.js";

export const IGNORE_MARKER = "import-linter-ignore";

// Where a comment stands between two tokens, the patterns stop looking and assume a match.
const COMMENT = String.raw`\/[*/]`;
/** Rules out a word that is a whole string, such as the key `"from":`. */
const UNQUOTED = String.raw`(?!(?<=["']\w+)["'][\s,;:)\]])`;

/**
 * Every import holds one of these, so code without one need not be read. They may match too much,
 * never too little.
 */
const TRIGGER = new RegExp(
  [
    String.raw`\bfrom${UNQUOTED}\s*(?:["']|${COMMENT})`,
    String.raw`\bimport${UNQUOTED}\s*(?:["'(]|${COMMENT}|\.\s*(?!meta\.env\b|meta\.hot\b)[dms/])`,
    String.raw`\brequire\s*(?:[(<]|\?\.|${COMMENT})`,
    String.raw`\bmodule\s*(?:["']\.|${COMMENT})`,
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

/**
 * Where to stop parsing, given the last trigger. If the text up to there has no syntax error, it
 * ends between two top-level statements, and the rest cannot change how it is read.
 */
export function prefixEnd(text: string, lastTrigger: number): number {
  return matchAt(FRESH_STATEMENT, text, lastTrigger)?.index ?? text.length;
}
