import { entry, groupBy } from "../../base/collections.js";
import type { Position } from "../../base/lines.js";
import type { IgnoreComment } from "../source-facts.js";
import { matchAt } from "../../base/text-search.js";
import { type FoundImport, IGNORE_MARKER, type ScriptImports, type Span } from "./script.js";

const DIRECTIVE = new RegExp(String.raw`^\/[/*][/*\s]*${IGNORE_MARKER}(?:[\s:]([^]*))?$`);
/** The rest of a line that has only comments left. The brace closes a comment in JSX. */
const REST_OF_LINE = /(?:[ \t}]|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:\/\/.*)?(?:\r\n?|\n)/y;
const COMMENT_LINE_START = /[ \t]*\{?\/[/*]/y;

/** The script's ignore comments, each with the imports that it stands above or beside. */
export function findIgnoreComments(
  text: string,
  { found, markedComments }: ScriptImports,
  positionOf: (offset: number) => Position,
): IgnoreComment[] {
  const byLine = importsByLine(found, positionOf);
  const importsAt = (offset: number): Set<FoundImport> | undefined => byLine.get(positionOf(offset).line);

  const importsBelow = (comment: Span): Set<FoundImport> | undefined => {
    let position = comment.end;
    while (matchAt(REST_OF_LINE, text, position)) {
      const nextLine = REST_OF_LINE.lastIndex;
      // A JSDoc import may be on any line of the comments in between.
      for (let line = positionOf(position).line + 1; line <= positionOf(nextLine).line; line++) {
        if (byLine.has(line)) return byLine.get(line);
      }
      if (!matchAt(COMMENT_LINE_START, text, nextLine)) break;
      position = COMMENT_LINE_START.lastIndex - 2;
    }
    return undefined;
  };

  return markedComments.flatMap((comment) => {
    const directive = DIRECTIVE.exec(text.slice(comment.start, comment.end).replace(/\*\/$/, ""));
    if (!directive) return [];
    const { line, column } = positionOf(comment.start);
    const startsLine = /^\s*\{?$/.test(text.slice(Math.max(0, comment.start - column + 1), comment.start));
    const excused =
      importsAt(comment.start) ?? (startsLine ? (importsAt(comment.end) ?? importsBelow(comment)) : []);
    return {
      line,
      contractIds: contractIdsIn(directive[1] ?? ""),
      imports: [...(excused ?? [])].map(({ start }) => positionOf(start)),
    };
  });
}

function contractIdsIn(rest: string): string[] {
  const [list = ""] = rest.replace(/^[ \t]*\*+/gm, "").split(/(?<!\S)--|--(?!\S)/, 1);
  const ids = list.split(",").map((id) => id.trim());
  return [...new Set(ids.filter(Boolean))];
}

/** A comment can excuse an import from the import's first or last line, or from those of a statement with no other import. */
function importsByLine(
  imports: readonly FoundImport[],
  positionOf: (offset: number) => Position,
): Map<number, Set<FoundImport>> {
  const byStatement = groupBy(imports, (each) => each.statement?.start);
  const byLine = new Map<number, Set<FoundImport>>();
  for (const each of imports) {
    const { statement } = each;
    const spans = statement && byStatement.get(statement.start)?.length === 1 ? [each, statement] : [each];
    for (const offset of spans.flatMap(({ start, end }) => [start, end - 1])) {
      entry(byLine, positionOf(offset).line, () => new Set()).add(each);
    }
  }
  return byLine;
}
