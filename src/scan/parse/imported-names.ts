import type TS from "typescript";
import { compiler } from "./compiler.js";
import { fixedName, fixedText, outermostWrapper, type Path, unwrap } from "./syntax-tree.js";

const EVERYTHING = ["*"];

/** The names that the code around a `require()` takes from the module. */
export function namesImportedFromModule(path: Path): readonly string[] {
  const ts = compiler();
  const { node, parent } = outermostWrapper(path);
  if (!parent) return EVERYTHING;
  const user = parent.node;
  if (discards(user)) return [];
  if (ts.isPropertyAccessExpression(user)) return [user.name.text];
  if (ts.isElementAccessExpression(user) && user.expression === node) {
    return [fixedText(user.argumentExpression) ?? "*"];
  }
  return ts.isVariableDeclaration(user) ? namesBoundBy(user.name) : EVERYTHING;
}

/** The names that the code around an `import()` takes from the module. */
export function namesImportedFromPromise(path: Path): readonly string[] {
  const ts = compiler();
  const { parent } = outermostWrapper(path);
  if (!parent) return EVERYTHING;
  if (discards(parent.node)) return [];
  if (ts.isAwaitExpression(parent.node)) return namesImportedFromModule(parent);

  const call = parent.parent?.node;
  const isThen = ts.isPropertyAccessExpression(parent.node) && parent.node.name.text === "then";
  if (!isThen || !call || !ts.isCallExpression(call) || call.expression !== parent.node) return EVERYTHING;
  const callback = call.arguments[0] && unwrap(call.arguments[0]);
  if (!callback || !(ts.isArrowFunction(callback) || ts.isFunctionExpression(callback))) return EVERYTHING;
  const [parameter] = callback.parameters;
  return parameter ? namesBoundBy(parameter.name) : [];
}

function discards(node: TS.Node): boolean {
  return compiler().isExpressionStatement(node) || compiler().isVoidExpression(node);
}

function namesBoundBy(binding: TS.BindingName): readonly string[] {
  if (!compiler().isObjectBindingPattern(binding)) return EVERYTHING;
  return binding.elements.map((element) =>
    element.dotDotDotToken ? "*" : (fixedName(element.propertyName ?? element.name) ?? "*"),
  );
}
