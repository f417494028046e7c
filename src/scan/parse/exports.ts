import type TS from "typescript";
import type { Position } from "../../base/lines.js";
import type { ReexportEntry } from "../../declarations/module-links.js";
import type { FileExports, Reexport } from "../source-facts.js";
import type { Bindings } from "./bindings.js";
import { compiler } from "./compiler.js";
import { dottedName, hasModifier, type Path, unwrap, walk, sourceName, variablesOf } from "./syntax-tree.js";

/** A name that the file exports without a specifier. */
interface LocalExport {
  readonly exported: string;
  /** The top-level name that it stands for. An expression has none. */
  readonly local: string | undefined;
  /** The expression, if it is exported in place. */
  readonly value?: TS.Expression;
  readonly typeOnly?: boolean;
}

export function localExportsOf(statement: TS.Statement): LocalExport[] {
  const ts = compiler();
  if (ts.isExportAssignment(statement)) return [exportOfValue("default", statement.expression)];
  if (ts.isExpressionStatement(statement)) return commonJsExportsOf(statement.expression);
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    if (statement.moduleSpecifier || !clause || !ts.isNamedExports(clause)) return [];
    return clause.elements.map((each) => ({
      exported: each.name.text,
      local: sourceName(each),
      typeOnly: statement.isTypeOnly || each.isTypeOnly,
    }));
  }
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return [];
  if (ts.isVariableStatement(statement)) {
    const variables = statement.declarationList.declarations.flatMap(({ name }) => variablesOf(name));
    return variables.map((local) => ({ exported: local, local }));
  }
  const local = (statement as TS.DeclarationStatement).name?.text;
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword))
    return [{ exported: "default", local: local ?? "default" }];
  return local ? [{ exported: local, local }] : [];
}

function exportOfValue(exported: string, expression: TS.Expression): LocalExport {
  const value = unwrap(expression);
  return compiler().isIdentifier(value)
    ? { exported, local: value.text }
    : { exported, local: undefined, value };
}

/** `module.exports = …` and `exports.name = …`. */
function commonJsExportsOf(node: TS.Expression): LocalExport[] {
  const ts = compiler();
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [];
  const target = /^(?:module\.exports|(?:module\.)?exports\.([^.]+))$/.exec(dottedName(node.left).join("."));
  if (!target) return [];
  const value = unwrap(node.right);
  const members = !target[1] && ts.isObjectLiteralExpression(value) ? value.properties : [];
  return [
    exportOfValue(target[1] ?? "default", value),
    ...members.flatMap((member) => {
      if (ts.isShorthandPropertyAssignment(member)) return exportOfValue(member.name.text, member.name);
      const isPlain = ts.isPropertyAssignment(member) && ts.isIdentifier(member.name);
      return isPlain ? exportOfValue(member.name.text, member.initializer) : [];
    }),
  ];
}

/** Tells the names that a script declares from those that it only passes on. */
export function exportsOf(
  tree: TS.SourceFile,
  localExports: readonly LocalExport[],
  bindings: Bindings,
  positionOf: (node: TS.Node) => Position,
): FileExports {
  const declared: string[] = [];
  const reexports: Reexport[] = tree.statements
    .flatMap((statement) => directReexportsOf(statement, positionOf))
    .map(({ exported, imported, line, column }) => ({
      exported,
      imported,
      line,
      column,
      usedLocally: false,
    }));
  let usedImports: ReadonlySet<string> | undefined;
  for (const { exported, local } of localExports) {
    const binding = local === undefined ? undefined : bindings.get(local);
    if (binding?.form !== "import") {
      declared.push(exported);
      continue;
    }
    usedImports ??= importsUsedIn(tree, bindings);
    const { imported, line, column } = binding;
    reexports.push({ exported, imported, line, column, usedLocally: usedImports.has(keyOf(binding)) });
  }
  return { declared, reexports };
}

export function directReexportsOf(
  statement: TS.Statement,
  positionOf: (node: TS.Node) => Position,
): ReexportEntry[] {
  const ts = compiler();
  if (!ts.isExportDeclaration(statement) || !statement.moduleSpecifier) return [];
  const clause = statement.exportClause;
  const common = { ...positionOf(statement), typeOnly: statement.isTypeOnly };
  return clause && ts.isNamedExports(clause)
    ? clause.elements.map((each) => ({
        exported: each.name.text,
        imported: sourceName(each),
        ...common,
        typeOnly: statement.isTypeOnly || each.isTypeOnly,
      }))
    : [{ exported: clause?.name.text ?? "*", imported: "*", ...common }];
}

function keyOf({ line, column }: Position): string {
  return `${line}:${column}`;
}

/** The imports with a name that the code mentions. A local that shadows one counts too, which is the safe side. */
function importsUsedIn(tree: TS.SourceFile, bindings: Bindings): Set<string> {
  const ts = compiler();
  const used = new Set<string>();
  const isUse = (node: TS.Node): boolean =>
    !ts.isImportDeclaration(node) &&
    !ts.isExportDeclaration(node) &&
    !(ts.isExportAssignment(node) && ts.isIdentifier(unwrap(node.expression)));
  walk(tree, isUse, (path) => {
    const binding = ts.isIdentifier(path.node) ? bindings.get(path.node.text) : undefined;
    if (binding && !isMemberName(path)) used.add(keyOf(binding));
  });
  return used;
}

function isMemberName({ node, parent }: Path): boolean {
  const owner = parent?.node;
  return (
    !!owner && "name" in owner && owner.name === node && !compiler().isShorthandPropertyAssignment(owner)
  );
}
