import type TS from "typescript";
import type { Position } from "../../base/lines.js";
import type { ImportBinding } from "../../declarations/module-links.js";
import { compiler } from "./compiler.js";
import { isRequireCall } from "./import-forms.js";
import { fixedText, unwrap, sourceName } from "./syntax-tree.js";

export type Bindings = ReadonlyMap<string, ImportBinding>;

/** The local names that a statement binds to imports. */
export function importBindingsOf(
  statement: TS.Statement,
  positionOf: (node: TS.Node) => Position,
): ImportBinding[] {
  const ts = compiler();
  const result: ImportBinding[] = [];
  const bind = (local: TS.Identifier, imported: string, node: TS.Node, typeOnly = false): void => {
    const form = ts.isImportDeclaration(node) ? "import" : "require";
    result.push({ ...positionOf(node), local: local.text, imported, form, typeOnly });
  };

  if (ts.isImportDeclaration(statement) && statement.importClause) {
    const { name, namedBindings, phaseModifier } = statement.importClause;
    const isType = phaseModifier === ts.SyntaxKind.TypeKeyword;
    if (name) bind(name, "default", statement, isType);
    if (namedBindings && ts.isNamespaceImport(namedBindings))
      bind(namedBindings.name, "*", statement, isType);
    else
      for (const each of namedBindings?.elements ?? [])
        bind(each.name, sourceName(each), statement, isType || each.isTypeOnly);
  } else if (
    ts.isImportEqualsDeclaration(statement) &&
    ts.isExternalModuleReference(statement.moduleReference)
  ) {
    bind(statement.name, "*", statement, statement.isTypeOnly);
  } else if (ts.isVariableStatement(statement)) {
    for (const { name, initializer } of statement.declarationList.declarations) {
      const value = initializer && unwrap(initializer);
      const member = value && ts.isPropertyAccessExpression(value) ? value.name.text : undefined;
      const call = value && ts.isPropertyAccessExpression(value) ? unwrap(value.expression) : value;
      if (!call || !isFixedRequire(call)) continue;
      if (ts.isIdentifier(name)) bind(name, member ?? "*", call);
      else if (ts.isObjectBindingPattern(name) && member === undefined) {
        for (const each of name.elements) {
          const key = each.propertyName ?? each.name;
          if (ts.isIdentifier(each.name) && ts.isIdentifier(key)) bind(each.name, key.text, call);
        }
      }
    }
  }
  return result;
}

function isFixedRequire(node: TS.Node): boolean {
  return (
    compiler().isCallExpression(node) && isRequireCall(node) && fixedText(node.arguments[0]) !== undefined
  );
}
