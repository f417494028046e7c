import type TS from "typescript";
import { at } from "../../base/collections.js";
import { countBefore } from "../../base/text-search.js";
import { compiler } from "./compiler.js";
import type { Span } from "./script.js";
import { spanOf, walk } from "./syntax-tree.js";

interface Surrounding extends Span {
  readonly kind: "comment" | "literal";
}

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** The comment, string, template or JSX text around each of the sorted positions that lies in one. */
export function surroundingsIn(tree: TS.SourceFile, positions: readonly number[]): Map<number, Surrounding> {
  const result = new Map<number, Surrounding>();
  if (positions.length === 0) return result;
  const mark = (kind: Surrounding["kind"], { start, end }: Span): void => {
    const stop = countBefore(positions, end);
    for (let index = countBefore(positions, start); index < stop; index++) {
      result.set(at(positions, index), { kind, start, end });
    }
  };

  // Between two literals, a slash and a slash or star can only start a comment.
  let from = 0;
  const { length } = tree.text;
  for (const literal of [...literalsOf(tree), { start: length, end: length, closed: false }]) {
    for (const { index, 0: comment } of tree.text.slice(from, literal.start).matchAll(COMMENT)) {
      mark("comment", { start: from + index, end: from + index + comment.length });
    }
    if (literal.closed) mark("literal", literal);
    from = literal.end;
  }
  return result;
}

function literalsOf(tree: TS.SourceFile): (Span & { closed: boolean })[] {
  const ts = compiler();
  const literals: (Span & { closed: boolean })[] = [];
  walk(
    tree,
    () => true,
    ({ node, parent }) => {
      if (ts.isJsxText(node)) {
        // An element that is never closed runs to the end of the text.
        literals.push({ start: node.pos, end: node.end, closed: parent?.node.end !== tree.end });
      } else if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) {
        literals.push({ ...spanOf(node, tree), closed: !node.isUnterminated });
      }
    },
  );
  return literals.sort((a, b) => a.start - b.start);
}
