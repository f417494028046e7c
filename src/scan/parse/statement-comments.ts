import type TS from "typescript";
import { compiler } from "./compiler.js";
import type { Span } from "./script.js";

/** A comment that is about the whole file or a region of it, and never about the next statement. */
const FILE_LEVEL_COMMENT =
  /^\/\/\/\s*<|^\/[/*]\s*(?:#(?:end)?region\b|eslint(?:-disable|-enable|-env)?\s|eslint-(?:dis|en)able\*|globals?\s)|@(?:ts-(?:no)?check|flow|jsx\w*|(?:jest|vitest)-environment|file(?:overview)?|module|packageDocumentation|license|typedef|callback|import)(?![\w/-])|\bCopyright\b|SPDX-/;
const BLANK_LINE = /\n[ \t]*\r?\n/;

/** A comment that tells a tool something about the next line. */
export const PRAGMA =
  /-disable-next-line\b|@ts-(?:ignore|expect-error)\b|\b(?:prettier|biome|import-linter)-ignore\b/;

/** Code without semicolons puts one before a line that begins with a bracket. That one is left out. */
export function statementSpan(statement: TS.Statement, tree: TS.SourceFile): Span {
  const start = statement.getStart(tree);
  const endsOnOwnLine = /\n[ \t]*;$/.test(
    tree.text.slice(Math.max(start, statement.end - 40), statement.end),
  );
  return { start, end: endsOnOwnLine ? (statement.getChildren(tree).at(-2)?.end ?? start) : statement.end };
}

/** The statement with the comments directly above it that match `wanted`, and those after it on its last line. */
export function spanWithComments(statement: TS.Statement, tree: TS.SourceFile, wanted = /^/): Span {
  const ts = compiler();
  const { text } = tree;
  const { start: ownStart, end: ownEnd } = statementSpan(statement, tree);
  const previousLine = statement.pos === 0 ? [] : (ts.getTrailingCommentRanges(text, statement.pos) ?? []);
  const above = ts.getLeadingCommentRanges(text, previousLine.at(-1)?.end ?? statement.pos) ?? [];
  let start = ownStart;
  for (const { pos, end } of above.reverse()) {
    // The compiler gives a declaration the JSDoc before it even across a blank line.
    const isOwnJsDoc = start === ownStart && statement.pos > 0 && /^\/\*\*\s/.test(text.slice(pos, end));
    if (BLANK_LINE.test(text.slice(end, start)) && !isOwnJsDoc) break;
    if (FILE_LEVEL_COMMENT.test(text.slice(pos, end)) || !wanted.test(text.slice(pos, end))) break;
    start = pos;
  }
  return { start, end: ts.getTrailingCommentRanges(text, ownEnd)?.at(-1)?.end ?? ownEnd };
}

/** Every comment between the tokens of a node. */
export function commentsInside(node: TS.Node, tree: TS.SourceFile): Span[] {
  const ts = compiler();
  const start = node.getStart(tree);
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false);
  scanner.setText(tree.text, start, node.end - start);
  const comments: Span[] = [];
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia || kind === ts.SyntaxKind.MultiLineCommentTrivia)
      comments.push({ start: scanner.getTokenStart(), end: scanner.getTokenEnd() });
  }
  return comments;
}
