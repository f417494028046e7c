/** Finds the names that a statement takes from outside itself, and says how it uses each. */
import type TS from "typescript";
import type { Use } from "../../declarations/table.js";
import { compiler } from "./compiler.js";
import { metadataNamesOf } from "./decorator-metadata.js";
import { ANY_MEANING, type DeclaredName, localsOf, NAMESPACE, TYPE, VALUE } from "./scopes.js";
import { hasModifier, isAssignment, type Path } from "./syntax-tree.js";

/** An identifier that no inner scope declares: a top-level name, an import or a global. */
export interface Reference extends Use {
  readonly node: TS.Identifier;
  /** It leads from the identifier up to the statement. */
  readonly path: Path;
}

export interface StatementFacts {
  /** In the order of the text. The names that the statement declares are not among them. */
  readonly references: readonly Reference[];
  readonly hasJsx: boolean;
  /** Whether loading it may do more than declare its names. */
  readonly hasSideEffects: boolean;
}

interface Scope {
  readonly locals: readonly DeclaredName[];
  readonly outer: Scope | undefined;
}

interface Visit extends Path {
  readonly scope: Scope | undefined;
  readonly isType: boolean;
  readonly when: Use["when"];
  /** The scope and the time of the class around it, in which the decorator of a parameter runs. */
  readonly classBody: Pick<Visit, "scope" | "when"> | undefined;
}

/** Reads a top-level statement. It does not recurse, so a long expression overflows no stack. */
export function analyzeStatement(statement: TS.Statement | TS.Expression): StatementFacts {
  const ts = compiler();
  const references: Reference[] = [];
  const metadataNames = new Set<TS.Node>();
  let hasJsx = false;
  let hasSideEffects = false;
  const isLink =
    ts.isImportDeclaration(statement) || (ts.isExportDeclaration(statement) && statement.moduleSpecifier);
  const start = { parent: undefined, scope: undefined, classBody: undefined, when: "load" } as const;
  const pending: Visit[] = isLink ? [] : [{ ...start, node: statement, isType: isErased(statement) }];

  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    const { node, isType, when } = visit;
    if (ts.isIdentifier(node)) {
      const as = metadataNames.has(node) ? "metadata" : useOf(visit);
      if (isShadowed(node.text, meaningOf(visit, as), visit.scope)) continue;
      references.push({
        node,
        name: node.text,
        as,
        when: as === "metadata" ? (visit.classBody?.when ?? when) : when,
        path: visit,
      });
      continue;
    }
    if (ts.isClassLike(node) && !isType)
      for (const name of metadataNamesOf(node)) metadataNames.add(leftmost(name));
    hasJsx ||= ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
    hasSideEffects ||= when === "load" && !isType && mayHaveEffect(node);
    for (const child of childrenOf(visit).reverse()) pending.push(child);
  }
  return { references, hasJsx, hasSideEffects };
}

function childrenOf(visit: Visit): Visit[] {
  const ts = compiler();
  const { node } = visit;
  const locals = localsOf(node, visit.parent?.node);
  const inner = locals.length > 0 ? { locals, outer: visit.scope } : visit.scope;
  const classBody = ts.isClassLike(node) ? { scope: inner, when: visit.when } : visit.classBody;
  const isDeferred =
    ts.isFunctionLike(node) ||
    (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword));
  const isBaseClass =
    ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ExtendsKeyword && !visit.isType;
  const children: Visit[] = [];
  ts.forEachChild(node, (child) => {
    if (ts.isIdentifier(child) && !isReference(child, node)) return;
    if (ts.isImportTypeNode(node) && child === node.qualifier) return;
    let scope = inner;
    let when = isDeferred ? "call" : visit.when;
    // A decorator and a computed name run outside the function or field that they stand at.
    if (ts.isDecorator(child) && ts.isParameter(node)) ({ scope, when } = classBody ?? visit);
    else if (ts.isDecorator(child) || ts.isComputedPropertyName(child)) ({ scope, when } = visit);
    const isType = visit.isType || (ts.isHeritageClause(node) ? !isBaseClass : isErased(child));
    children.push({ node: child, parent: visit, scope, when, isType, classBody });
  });
  return children;
}

/** Whether the compiler emits nothing for the node. A `declare` field keeps its decorators. */
export function isErased(node: TS.Node): boolean {
  const ts = compiler();
  if (ts.isTypeNode(node)) return !ts.isExpressionWithTypeArguments(node);
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isExportDeclaration(node) || ts.isExportSpecifier(node) || ts.isImportEqualsDeclaration(node))
    return node.isTypeOnly;
  return !ts.isPropertyDeclaration(node) && hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

/** Tells a name that is looked up from one that is declared, or that names a property or a label. */
function isReference(node: TS.Identifier, parent: TS.Node): boolean {
  const ts = compiler();
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) return node === (parent.propertyName ?? parent.name);
  const { name, propertyName, label, tagName } = parent as Partial<Record<string, unknown>> & TS.Node;
  if (node === tagName) return !isIntrinsicTag(node.text);
  if (ts.isQualifiedName(parent)) return node === parent.left;
  // The `const` of `as const` and a `this` in a type are parsed as names.
  if (node.text === "const" || node.text === "this") return false;
  return node !== name && node !== propertyName && node !== label && !ts.isJsxNamespacedName(parent);
}

export function isIntrinsicTag(name: string): boolean {
  return /^[a-z]|-/.test(name);
}

function useOf({ isType, parent }: Visit): Use["as"] {
  const ts = compiler();
  if (isType) return "type";
  return parent && (ts.isExportSpecifier(parent.node) || ts.isExportAssignment(parent.node))
    ? "export"
    : "value";
}

function meaningOf(path: Path, as: Use["as"]): number {
  const ts = compiler();
  if (as === "export") return ANY_MEANING;
  if (as === "value") return VALUE;
  let user = path.parent;
  while (user && (ts.isQualifiedName(user.node) || ts.isPropertyAccessExpression(user.node)))
    user = user.parent;
  const isTypeName =
    user && (ts.isTypeReferenceNode(user.node) || ts.isExpressionWithTypeArguments(user.node));
  // Otherwise it is a value inside a type, as in `typeof a`.
  if (!isTypeName) return VALUE;
  return user === path.parent ? TYPE : NAMESPACE;
}

function isShadowed(name: string, meaning: number, innermost: Scope | undefined): boolean {
  for (let scope = innermost; scope; scope = scope.outer)
    for (const [local, meanings] of scope.locals) if (local === name && meanings & meaning) return true;
  return false;
}

function leftmost(name: TS.EntityName): TS.Identifier {
  return compiler().isIdentifier(name) ? name : leftmost(name.left);
}

function mayHaveEffect(node: TS.Node): boolean {
  const ts = compiler();
  const { SyntaxKind } = ts;
  if (ts.isBinaryExpression(node)) return isAssignment(node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
  return (
    ts.isCallExpression(node) ||
    ts.isNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isDecorator(node) ||
    ts.isAwaitExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isIterationStatement(node, false)
  );
}
