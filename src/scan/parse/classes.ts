import type TS from "typescript";
import { groupBy } from "../../base/collections.js";
import type { Position } from "../../base/lines.js";
import type { MethodDeclaration } from "../source-facts.js";
import type { Bindings } from "./bindings.js";
import { compiler } from "./compiler.js";
import type { ParsedClass } from "./parsed-file.js";
import { dottedName, fixedName, hasModifier, unwrap } from "./syntax-tree.js";

type ClassShape = Pick<ParsedClass, "base" | "implements" | "decorators" | "methods">;

/** What a class extends, implements, is decorated with and has as methods. */
export function shapeOfClass(
  node: TS.ClassLikeDeclaration,
  bindings: Bindings,
  positionOf: (node: TS.Node) => Position,
): ClassShape {
  const ts = compiler();
  const heritage = (token: TS.SyntaxKind): TS.Expression[] =>
    (node.heritageClauses ?? [])
      .filter((clause) => clause.token === token)
      .flatMap((clause) => clause.types.map((type) => type.expression));
  const namesOf = (expressions: readonly TS.Expression[]): string[] =>
    expressions.flatMap((each) => referenceTo(each, bindings)?.name ?? []);
  const decoratorsOf = (target: TS.HasDecorators): string[] =>
    namesOf((ts.getDecorators(target) ?? []).map(({ expression }) => calleeOf(expression)));

  const overloads = groupBy(
    node.members.filter(ts.isMethodDeclaration),
    (method) => `${String(hasModifier(method, ts.SyntaxKind.StaticKeyword))} ${nameOfMethod(method)}`,
  );
  const methods = [...overloads.values()].flatMap((signatures): MethodDeclaration[] =>
    signatures.slice(-1).map((method) => ({
      name: nameOfMethod(method),
      isPublic:
        !ts.isPrivateIdentifier(method.name) &&
        !hasModifier(method, ts.SyntaxKind.PrivateKeyword) &&
        !hasModifier(method, ts.SyntaxKind.ProtectedKeyword),
      decorators: signatures.flatMap(decoratorsOf),
      ...positionOf(method.name),
    })),
  );

  const [extended] = heritage(ts.SyntaxKind.ExtendsKeyword);
  const base = extended && referenceTo(mixedInto(extended), bindings);
  return {
    ...(base && { base }),
    implements: namesOf(heritage(ts.SyntaxKind.ImplementsKeyword)),
    decorators: decoratorsOf(node),
    methods,
  };
}

function nameOfMethod({ name }: TS.MethodDeclaration): string {
  const computed = compiler().isComputedPropertyName(name) ? dottedName(name.expression) : [];
  return fixedName(name) ?? `[${computed.join(".")}]`;
}

function calleeOf(expression: TS.Expression): TS.Expression {
  let node = unwrap(expression);
  while (compiler().isCallExpression(node)) node = unwrap(node.expression);
  return node;
}

/** The `Base` of `Mixin(Base)`, or the function itself if it is given no class, as in `Schema({ … })`. */
function mixedInto(expression: TS.Expression): TS.Expression {
  const ts = compiler();
  let node = unwrap(expression);
  while (ts.isCallExpression(node)) {
    const first = node.arguments[0] && unwrap(node.arguments[0]);
    node = first && (ts.isCallExpression(first) || dottedName(first).length > 0) ? first : calleeOf(node);
  }
  return node;
}

/** Sees through `import { A as B }` and `import * as ns`, so that a rule is not dodged by a rename. */
function referenceTo(expression: TS.Expression, bindings: Bindings): ParsedClass["base"] {
  const [first, ...members] = dottedName(expression);
  if (!first) return undefined;
  const binding = bindings.get(first);
  const asWritten = [first, ...members].join(".");
  if (!binding) return { name: asWritten };

  const { line, column } = binding;
  const path = binding.imported === "*" ? members : [binding.imported, ...members];
  const [imported = "default"] = path;
  const name = imported === "default" || binding.imported === "*" ? asWritten : path.join(".");
  return path.length > 1 ? { name } : { name, from: { line, column, imported } };
}
