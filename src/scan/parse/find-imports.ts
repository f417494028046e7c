import type TS from "typescript";
import { isRelativeSpecifier } from "../disk/paths.js";
import { Aliases } from "./aliases.js";
import { compiler } from "./compiler.js";
import { importsOfNode } from "./import-forms.js";
import { importStatementAt } from "./quick/statements.js";
import {
  createImport,
  type FoundImport,
  type Grammar,
  IGNORE_MARKER,
  JSDOC_IMPORT,
  movedBy,
  type ScriptImports,
  type Span,
} from "./script.js";
import { surroundingsIn } from "./surroundings.js";
import { errorCount, parseAs, type Path, spanOf, walk } from "./syntax-tree.js";

/** Finds the imports in a syntax tree. The quick pass must give the same result, and tests compare the two. */
export function findImportsInTree(tree: TS.SourceFile, grammar: Grammar): ScriptImports {
  const found = [
    ...importsUnder(tree, tree, new Aliases(tree)),
    ...referencesOf(tree),
    ...(grammar === "js" ? importsInJsDoc(tree) : []),
    ...(errorCount(tree) > 0 ? swallowedStatements(tree) : []),
  ];
  return {
    found: [...new Map(found.map((each) => [each.start, each])).values()].sort((a, b) => a.start - b.start),
    markedComments: commentsWith(tree, new RegExp(IGNORE_MARKER, "g")),
  };
}

function importsUnder(root: TS.Node, tree: TS.SourceFile, aliases: Aliases): FoundImport[] {
  const found: FoundImport[] = [];
  walk(
    root,
    () => true,
    (path) => {
      for (const { facts, literal, first = path.node, last = first } of importsOfNode(path, aliases)) {
        const span = { start: first.getStart(tree), end: last.end };
        if (facts)
          found.push({
            ...facts,
            ...span,
            literal: spanOf(literal, tree),
            statement: statementAround(path, tree),
          });
      }
    },
  );
  return found;
}

function referencesOf(tree: TS.SourceFile): FoundImport[] {
  const typeFiles = tree.typeReferenceDirectives.filter(({ fileName }) => isRelativeSpecifier(fileName));
  return [...tree.referencedFiles, ...typeFiles].flatMap(({ fileName, pos, end }) => {
    const facts = createImport("path", fileName, [], { typeOnly: true });
    const span = { start: tree.text.lastIndexOf("///", pos), end: tree.text.indexOf("/>", end) + 2 };
    return facts ? { ...facts, ...span, literal: { start: pos - 1, end: end + 1 } } : [];
  });
}

/** Each comment is parsed by itself, so it counts whatever code it stands at. */
function importsInJsDoc(tree: TS.SourceFile): FoundImport[] {
  if (!tree.text.includes("/**")) return [];
  return commentsWith(tree, JSDOC_IMPORT).flatMap(({ start, end }) => {
    const alone = parseAs(tree.text.slice(start, end), "js", true);
    const { jsDoc = [] } = alone.endOfFileToken as { jsDoc?: readonly TS.JSDoc[] };
    return jsDoc
      .flatMap((comment) => importsUnder(comment, alone, new Aliases(alone)))
      .map((each) => movedBy(start, each));
  });
}

function commentsWith(tree: TS.SourceFile, pattern: RegExp): Span[] {
  const positions = Array.from(tree.text.matchAll(pattern), ({ index }) => index);
  const comments = [...surroundingsIn(tree, positions).values()].filter(({ kind }) => kind === "comment");
  return [...new Map(comments.map(({ start, end }) => [start, { start, end }])).values()];
}

/** Further out than this, a comment on the statement is not about the call. It also keeps the search short. */
const NEAR_ANCESTORS = 8;

function statementAround(path: Path, tree: TS.SourceFile): Span | undefined {
  const ts = compiler();
  if (ts.isModuleDeclaration(path.node)) return spanOf(path.node, tree);
  let outer = path.parent;
  for (let steps = 0; outer && steps < NEAR_ANCESTORS && !ts.isBlock(outer.node); steps++) {
    const { node } = outer;
    if (ts.isVariableStatement(node) || ts.isExpressionStatement(node) || ts.isExportAssignment(node)) {
      return spanOf(node, tree);
    }
    outer = outer.parent;
  }
  return undefined;
}

/** After a syntax error the parser may swallow whole statements. This finds those that start a line. */
function swallowedStatements(tree: TS.SourceFile): FoundImport[] {
  const candidates = [...tree.text.matchAll(/^(?:import|export)\b/gm)].flatMap(
    ({ index }) => importStatementAt(tree.text, index) ?? [],
  );
  const surroundings = surroundingsIn(
    tree,
    candidates.map(({ start }) => start),
  );
  return candidates.filter(({ start }) => !surroundings.has(start));
}
