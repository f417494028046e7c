/** Reads the top-level code of a file with the offsets that are needed to cut it out and paste it elsewhere. */
import type TS from "typescript";
import { once } from "../../base/collections.js";
import type { Use } from "../../declarations/table.js";
import { type Access, accessOf, functionDepthOf, memberOf } from "./access.js";
import { compiler } from "./compiler.js";
import { topLevelNamesOf } from "./declaration-table.js";
import { isModuleStatement, type ModuleSyntax, parseInPlace, readModuleSyntax } from "./module-syntax.js";
import { analyzeStatement, type Reference } from "./references.js";
import { holdsOnlyTypes, namesDeclaredBy } from "./scopes.js";
import type { Span } from "./script.js";
import { spanWithComments, statementSpan } from "./statement-comments.js";
import { hasModifier, isDirective, spanOf, unwrap } from "./syntax-tree.js";

/** One use of a top-level name, an import or a global. The span is that of the identifier. */
export interface NameUse extends Span {
  readonly name: string;
  readonly as: Use["as"];
  readonly access: Access;
  /** Whether it is evaluated together with its statement, as the file loads. */
  readonly isAtLoad: boolean;
  /** Whether it is evaluated when the declaration is called, and not only by a function inside that. */
  readonly isAtCall: boolean;
  /** The one property that is taken from it, with the end of `a.b` if it is written that way. */
  readonly member: ReturnType<typeof memberOf>;
  readonly isShorthand: boolean;
}

/** A top-level statement that is no import, list of exports or directive. The span includes its comments. */
export interface CodeStatement extends Span {
  readonly code: Span;
  /** What it declares. A default export without a name declares `default`. */
  readonly names: readonly string[];
  /** `ambient` is a `declare` of a value, and `statement` is whatever is no declaration. */
  readonly kind: "type" | "value" | "ambient" | "statement";
  /** The name that it adds to, as `a.b = 1`, `a.use(b)` and `export default a` add to `a`. */
  readonly subject: string | undefined;
  readonly exported: "named" | "default" | undefined;
  /** Where `export ` or `export default ` stands, or would stand. */
  readonly exportKeywords: Span;
  /** The parts of `const a = 1, b = 2`. */
  readonly declarators: readonly Span[];
  readonly uses: readonly NameUse[];
  readonly hasJsx: boolean;
  /** Whether it declares a function, or a variable that holds one and has no written type. */
  readonly isFunction: boolean;
}

export interface TopLevel extends ModuleSyntax {
  readonly directives: readonly string[];
  /** It is read on demand, since most files only have their imports edited. */
  readonly code: () => readonly CodeStatement[];
}

export function readTopLevel(file: string, text: string): TopLevel {
  const trees: TS.SourceFile[] = [];
  const syntax = readModuleSyntax(file, text, (script) => {
    const tree = parseInPlace(script);
    trees.push(tree);
    return tree;
  });
  const code = once(() =>
    trees
      .splice(0)
      .flatMap((tree) =>
        tree.statements
          .filter((node) => !isModuleStatement(node) && !isDirective(node))
          .map((node) => readStatement(node, tree)),
      ),
  );
  const directives = trees.flatMap(({ statements }) =>
    statements.filter(isDirective).map(({ expression }) => expression.text),
  );
  return { ...syntax, directives, code };
}

function readStatement(node: TS.Statement, tree: TS.SourceFile): CodeStatement {
  const ts = compiler();
  const { references, hasJsx } = analyzeStatement(node);
  const subject = subjectOf(node);
  const isDefault = ts.isExportAssignment(node) || hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  const isNamed = hasModifier(node, ts.SyntaxKind.ExportKeyword);
  const { start, end } = spanWithComments(node, tree);
  return {
    // In code without semicolons, the one at the start of a line belongs to that line.
    start: /\n[ \t]*;$/.test(tree.text.slice(Math.max(0, start - 40), start)) ? start - 1 : start,
    end,
    code: statementSpan(node, tree),
    names: subject === undefined ? topLevelNamesOf(node) : [],
    kind: kindOf(node),
    subject,
    exported: isDefault ? "default" : isNamed ? "named" : undefined,
    exportKeywords: exportKeywordsOf(node, tree),
    declarators: ts.isVariableStatement(node)
      ? node.declarationList.declarations.map((each) => spanOf(each, tree))
      : [],
    uses: references.map((each) => readUse(each, tree)),
    hasJsx,
    isFunction: ts.isVariableStatement(node)
      ? node.declarationList.declarations.some(
          ({ type, initializer }) => !type && ts.isFunctionLike(initializer),
        )
      : ts.isFunctionDeclaration(node),
  };
}

function readUse({ node, name, as, path }: Reference, tree: TS.SourceFile): NameUse {
  const depth = as === "type" ? undefined : functionDepthOf(path);
  return {
    start: node.getStart(tree),
    end: node.end,
    name,
    as,
    access: as === "value" ? accessOf(path) : "read",
    isAtLoad: depth === 0,
    isAtCall: depth === 1,
    member: memberOf(path),
    isShorthand: path.parent !== undefined && compiler().isShorthandPropertyAssignment(path.parent.node),
  };
}

function kindOf(node: TS.Statement): CodeStatement["kind"] {
  const ts = compiler();
  if (holdsOnlyTypes(node)) return "type";
  if (namesDeclaredBy(node).length === 0 && !ts.isExportAssignment(node)) return "statement";
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword) ? "ambient" : "value";
}

function subjectOf(node: TS.Statement): string | undefined {
  const ts = compiler();
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression) ? node.expression.text : undefined;
  if (!ts.isExpressionStatement(node)) return undefined;
  const whole = unwrap(node.expression);
  if (!ts.isBinaryExpression(whole) && !ts.isCallExpression(whole)) return undefined;
  let root = unwrap(ts.isBinaryExpression(whole) ? whole.left : whole);
  if (ts.isCallExpression(root) && ts.isPropertyAccessExpression(root.expression)) {
    const [first] = root.arguments;
    const { expression } = root.expression;
    if (first && ts.isIdentifier(expression) && expression.text === "Object")
      return ts.isIdentifier(first) ? first.text : undefined;
  }
  let isMember = false;
  while (
    ts.isPropertyAccessExpression(root) ||
    ts.isElementAccessExpression(root) ||
    ts.isCallExpression(root)
  ) {
    isMember = !ts.isCallExpression(root);
    root = unwrap(root.expression);
  }
  return isMember && ts.isIdentifier(root) ? root.text : undefined;
}

/** Decorators usually stand before `export`. */
function exportKeywordsOf(node: TS.Statement, tree: TS.SourceFile): Span {
  const ts = compiler();
  const modifiers = ts.canHaveModifiers(node) ? (node.modifiers ?? []) : [];
  const { ExportKeyword, DefaultKeyword } = ts.SyntaxKind;
  const keywords = modifiers.filter(({ kind }) => kind === ExportKeyword || kind === DefaultKeyword);
  const last = keywords.at(-1) ?? modifiers.findLast(ts.isDecorator);
  const end = last ? tree.text.length - tree.text.slice(last.end).trimStart().length : node.getStart(tree);
  return { start: keywords[0]?.getStart(tree) ?? end, end };
}
