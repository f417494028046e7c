/** Says what the code around a reference does with the name: read it, call it, change it or assign to it. */
import type TS from "typescript";
import { compiler } from "./compiler.js";
import {
  fixedText,
  hasModifier,
  isAssignment,
  isWrapper,
  outermostWrapper,
  type Path,
} from "./syntax-tree.js";

/** `mutate` changes the object that the name holds. `command` is a call whose result is thrown away. */
export type Access = "read" | "call" | "command" | "mutate" | "assign";

const MUTATING_METHOD = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;
const MUTATING_FUNCTION = /^(?:assign|definePropert(?:y|ies)|setPrototypeOf)$/;
const CALLS_BACK_AT_ONCE = /^(?:map|flatMap|forEach|filter|reduce|find|some|every|sort|from)$/;

export function accessOf(reference: Path): Access {
  const ts = compiler();
  const isPartOf = (outer: TS.Node, inner: TS.Node): boolean =>
    (isWrapper(outer) || ts.isPropertyAccessExpression(outer) || ts.isElementAccessExpression(outer)) &&
    outer.expression === inner;
  let chain = reference;
  let hasMember = false;
  for (; chain.parent && isPartOf(chain.parent.node, chain.node); chain = chain.parent)
    hasMember ||= !isWrapper(chain.parent.node);
  if (isAssignedTo(chain)) return hasMember ? "mutate" : "assign";

  const user = chain.parent?.node;
  if (!user) return "read";
  if (ts.isDecorator(user) || (ts.isTaggedTemplateExpression(user) && user.tag === chain.node)) return "call";
  if (!ts.isCallExpression(user) && !ts.isNewExpression(user)) return "read";
  if (user.expression !== chain.node)
    return user.arguments?.[0] === chain.node && MUTATING_FUNCTION.test(methodOf(user)) ? "mutate" : "read";
  if (MUTATING_METHOD.test(methodOf(user))) return "mutate";
  let result = chain.parent ?? chain;
  const continues = (outer: TS.Node, inner: TS.Node): boolean =>
    isPartOf(outer, inner) ||
    ts.isAwaitExpression(outer) ||
    ts.isVoidExpression(outer) ||
    (ts.isCallExpression(outer) && outer.expression === inner);
  while (result.parent && continues(result.parent.node, result.node)) result = result.parent;
  return result.parent && ts.isExpressionStatement(result.parent.node) ? "command" : "call";
}

/** How many functions lie around a reference. One that is called on the spot, or by a method such as `map`, does not count. */
export function functionDepthOf(reference: Path): number {
  const ts = compiler();
  let depth = 0;
  for (let path = reference; path.parent; path = path.parent) {
    const { node } = path.parent;
    if (ts.isDecorator(path.node)) continue;
    if (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword)) depth++;
    if (!ts.isFunctionLike(node)) continue;
    const outer = outermostWrapper(path.parent);
    const call = outer.parent?.node;
    const runsAtOnce =
      call &&
      ts.isCallExpression(call) &&
      (call.expression === outer.node || CALLS_BACK_AT_ONCE.test(methodOf(call)));
    if (!runsAtOnce) depth++;
  }
  return depth;
}

/** The `b` of `a.b`, of `a["b"]` and of `spyOn(a, "b")`. It is `undefined` if all of `a` is used. */
export function memberOf({ node, parent }: Path): { name: string; end: number | undefined } | undefined {
  const ts = compiler();
  const user = parent?.node;
  if (!user) return undefined;
  if (ts.isPropertyAccessExpression(user)) return { name: user.name.text, end: user.end };
  if (ts.isQualifiedName(user)) return { name: user.right.text, end: user.end };
  const isIndexed = ts.isElementAccessExpression(user) && user.expression === node;
  const isSpiedOn = ts.isCallExpression(user) && methodOf(user) === "spyOn";
  const name = fixedText(isIndexed ? user.argumentExpression : isSpiedOn ? user.arguments[1] : undefined);
  return name === undefined ? undefined : { name, end: isIndexed ? user.end : undefined };
}

function methodOf({ expression }: TS.CallExpression | TS.NewExpression): string {
  return compiler().isPropertyAccessExpression(expression) ? expression.name.text : "";
}

/** A target inside a destructuring pattern counts too. */
function isAssignedTo({ node, parent }: Path): boolean {
  const ts = compiler();
  if (!parent) return false;
  const user = parent.node;
  if (ts.isBinaryExpression(user)) return isAssignment(user) && user.left === node;
  if (ts.isPrefixUnaryExpression(user) || ts.isPostfixUnaryExpression(user))
    return user.operator === ts.SyntaxKind.PlusPlusToken || user.operator === ts.SyntaxKind.MinusMinusToken;
  if (ts.isForInStatement(user) || ts.isForOfStatement(user)) return user.initializer === node;
  const isInPattern =
    ts.isArrayLiteralExpression(user) ||
    ts.isObjectLiteralExpression(user) ||
    ts.isSpreadElement(user) ||
    ts.isSpreadAssignment(user) ||
    (ts.isShorthandPropertyAssignment(user) && user.name === node) ||
    (ts.isPropertyAssignment(user) && user.initializer === node);
  return ts.isDeleteExpression(user) || (isInPattern && isAssignedTo(parent));
}
