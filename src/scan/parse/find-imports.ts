import type TS from "typescript";
import { countBefore } from "../../base/text-search.js";
import { isRelativeSpecifier } from "../disk/paths.js";
import { compiler } from "./compiler.js";
import { importOf } from "./import-forms.js";
import { plainImportAt } from "./plain-imports.js";
import type { FoundImport, Span } from "./script.js";
import { surroundingsIn } from "./surroundings.js";
import { errorCount, type Path, spanOf, walk } from "./syntax-tree.js";

/** The imports of a parsed script, in order. With `triggers`, only nodes that hold one are looked at. */
export function findImports(tree: TS.SourceFile, triggers?: readonly number[]): FoundImport[] {
  // Keyed by start, because the parser may hang one JSDoc comment on two nodes.
  const found = new Map<number, FoundImport>();
  const add = (each: FoundImport): void => void found.set(each.start, each);
  const holdsTrigger = (node: TS.Node): boolean =>
    !triggers || (triggers[countBefore(triggers, node.pos)] ?? Infinity) < node.end;
  const visit = (path: Path): void => {
    const each = importOf(path);
    if (each)
      add({
        ...each,
        ...spanOf(path.node, tree),
        literal: spanOf(each.literal, tree),
        statement: statementAround(path, tree),
      });
    for (const comment of (path.node as { jsDoc?: readonly TS.JSDoc[] }).jsDoc ?? []) {
      if (holdsTrigger(comment)) walk(comment, () => true, visit);
    }
  };
  walk(tree, holdsTrigger, visit);

  const typeFiles = tree.typeReferenceDirectives.filter(({ fileName }) => isRelativeSpecifier(fileName));
  for (const { fileName, pos, end } of [...tree.referencedFiles, ...typeFiles]) {
    const start = tree.text.lastIndexOf("///", pos);
    const span = { start, end: tree.text.indexOf("/>", end) + 2, literal: { start: pos - 1, end: end + 1 } };
    if (fileName)
      add({ form: "path", specifier: fileName, names: [], typeOnly: true, dynamic: false, ...span });
  }
  if (errorCount(tree) > 0) salvage(tree).forEach(add);
  return [...found.values()].sort((a, b) => a.start - b.start);
}

/** Further out than this, a comment on the statement is not about the call. It also keeps the search short. */
const NEAR_ANCESTORS = 8;

function statementAround(path: Path, tree: TS.SourceFile): Span | undefined {
  const ts = compiler();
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
function salvage(tree: TS.SourceFile): FoundImport[] {
  const candidates = [...tree.text.matchAll(/^(?:import|export)\b/gm)].flatMap(
    ({ index }) => plainImportAt(tree.text, index) ?? [],
  );
  const surroundings = surroundingsIn(
    tree,
    candidates.map(({ start }) => start),
  );
  return candidates.filter(({ start }) => !surroundings.has(start));
}
