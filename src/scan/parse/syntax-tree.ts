import type TS from "typescript";
import type { Position } from "../../base/lines.js";
import { compiler } from "./compiler.js";
import type { Grammar, Script, Span } from "./script.js";

const FILE_NAMES = { js: "_.jsx", ts: "_.ts", tsx: "_.tsx", "d.ts": "_.d.ts" };

/** One script of a file, parsed. */
export interface ScriptTree {
  readonly script: Script;
  readonly tree: TS.SourceFile;
  /** Where a node starts in the file. */
  readonly positionOf: (node: TS.Node) => Position;
}

/** Parses without parent pointers and without JSDoc. */
export function parse(text: string, grammar: Grammar): TS.SourceFile {
  if (grammar !== "js") return parseAs(text, grammar);
  let best = parseAs(text, "js");
  if (errorCount(best) === 0) return best;

  // It may be Flow, which TypeScript's grammars nearly read. The replacement keeps every offset.
  const typed = text.replace(/\bimport\s+typeof\b|\bimport\b[\w$\s,]*\{[^{}]*\}/g, (clause) =>
    clause.replace(/\btypeof\b/g, "type  "),
  );
  for (const other of ["tsx", "ts"] as const) {
    const tree = parseAs(typed, other);
    if (errorCount(tree) < errorCount(best)) best = tree;
    if (errorCount(best) === 0) break;
  }
  return best;
}

export function parseAs(text: string, grammar: Grammar, withJsDoc = false): TS.SourceFile {
  const ts = compiler();
  const options: TS.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: withJsDoc ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone,
    // To find out whether the file is a module, the compiler would search the whole tree.
    setExternalModuleIndicator: () => undefined,
  };
  try {
    return ts.createSourceFile(FILE_NAMES[grammar], text, options);
  } catch (error) {
    // The parser keeps its state after an error, and parsing an empty file resets it.
    ts.createSourceFile(FILE_NAMES.ts, "", options);
    throw error;
  }
}

export function errorCount(tree: TS.SourceFile): number {
  // The public API gives the syntax errors only for a whole program.
  return (tree as TS.SourceFile & { parseDiagnostics: readonly unknown[] }).parseDiagnostics.length;
}

export function spanOf(node: TS.Node, tree: TS.SourceFile): Span {
  return { start: node.getStart(tree), end: node.end };
}

/** Whether the node only wraps an expression: parentheses, `as`, `satisfies`, `!` or a cast. */
export function isWrapper(node: TS.Node): node is TS.Node & { expression: TS.Expression } {
  const ts = compiler();
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(expression: TS.Expression): TS.Expression {
  let inner = expression;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The reverse of `unwrap`: the outermost of the wrappers around a node, or else the node itself. */
export function outermostWrapper(path: Path): Path {
  let outer = path;
  while (outer.parent && isWrapper(outer.parent.node)) outer = outer.parent;
  return outer;
}

export function isAssignment({ operatorToken: { kind } }: TS.BinaryExpression): boolean {
  const { FirstAssignment, LastAssignment } = compiler().SyntaxKind;
  return kind >= FirstAssignment && kind <= LastAssignment;
}

/** The value of an expression that is a fixed string. */
export function fixedText(expression: TS.Expression | undefined): string | undefined {
  const inner = expression && unwrap(expression);
  return inner && compiler().isStringLiteralLike(inner) ? inner.text : undefined;
}

/** A property's name, unless it is computed at run time. */
export function fixedName(name: TS.PropertyName | TS.BindingName): string | undefined {
  if (compiler().isComputedPropertyName(name)) return fixedText(name.expression);
  return "text" in name ? name.text : undefined;
}

/** The parts of `a.b.c`, or none if the expression is anything else. */
export function dottedName(expression: TS.Expression): string[] {
  const ts = compiler();
  const parts: string[] = [];
  let node = unwrap(expression);
  for (; ts.isPropertyAccessExpression(node); node = unwrap(node.expression)) parts.push(node.name.text);
  return ts.isIdentifier(node) ? [node.text, ...parts.reverse()] : [];
}

/** The `a` of `a as b`. */
export function sourceName(element: TS.ImportOrExportSpecifier): string {
  return (element.propertyName ?? element.name).text;
}

/** The variables of a declaration, with those of a destructuring. */
export function variablesOf(binding: TS.BindingName): string[] {
  const ts = compiler();
  if (ts.isIdentifier(binding)) return [binding.text];
  return [...binding.elements].flatMap((each) => (ts.isBindingElement(each) ? variablesOf(each.name) : []));
}

export function isDirective(
  node: TS.Statement,
): node is TS.ExpressionStatement & { expression: TS.StringLiteral } {
  return compiler().isExpressionStatement(node) && compiler().isStringLiteral(node.expression);
}

export function hasModifier(node: TS.Node, kind: TS.ModifierSyntaxKind): boolean {
  const ts = compiler();
  return ts.canHaveModifiers(node) && (node.modifiers?.some((each) => each.kind === kind) ?? false);
}

/** A node with its ancestors. */
export interface Path {
  readonly node: TS.Node;
  readonly parent: Path | undefined;
}

/** Visits, in no fixed order, the nodes that `enter` lets in. A long expression overflows no stack. */
export function walk(root: TS.Node, enter: (node: TS.Node) => boolean, visit: (path: Path) => void): void {
  const { forEachChild } = compiler();
  const pending: Path[] = [{ node: root, parent: undefined }];
  for (let path = pending.pop(); path; path = pending.pop()) {
    const parent = path;
    visit(path);
    forEachChild(path.node, (node) => {
      if (enter(node)) pending.push({ node, parent });
    });
  }
}
