import type TS from "typescript";
import { isRelativeSpecifier } from "../disk/paths.js";
import { compiler } from "./compiler.js";
import type { ImportFacts } from "./script.js";
import { fixedName, fixedText, hasModifier, type Path, unwrap } from "./syntax-tree.js";
import { namesTakenFromModule, namesTakenFromPromise } from "./taken-names.js";

interface Import extends ImportFacts {
  readonly literal: TS.Node;
}

/** The import that a node is, if it is one. */
export function importOf(path: Path): Import | undefined {
  const ts = compiler();
  const { node } = path;
  if (ts.isCallExpression(node)) return ofCall(node, path);
  if (ts.isImportDeclaration(node) || ts.isJSDocImportTag(node)) return ofImport(node);
  if (ts.isExportDeclaration(node)) return ofExport(node);
  if (ts.isImportTypeNode(node)) return ofImportType(node);
  if (ts.isNewExpression(node)) return ofUrl(node);
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return create("require", node.moduleReference.expression, ["*"], {
      typeOnly: node.isTypeOnly,
    });
  }
  return ts.isModuleDeclaration(node) ? ofModuleDeclaration(node, path) : undefined;
}

/** In a module, `declare module` adds to another module. In a global script it makes one up. */
function ofModuleDeclaration({ name }: TS.ModuleDeclaration, { parent }: Path): Import | undefined {
  const ts = compiler();
  if (!ts.isStringLiteral(name)) return undefined;
  if (isRelativeSpecifier(name.text)) return create("import", name, [], { typeOnly: true });
  const isInModule = parent && ts.isSourceFile(parent.node) && parent.node.statements.some(importsOrExports);
  return isInModule ? create("augmentation", name, [], { typeOnly: true }) : undefined;
}

function importsOrExports(statement: TS.Statement): boolean {
  const ts = compiler();
  return (
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword)
  );
}

function create(
  form: Import["form"],
  written: TS.Expression | undefined,
  names: readonly string[],
  rest?: Partial<Import>,
): Import | undefined {
  const specifier = fixedText(written);
  return written && specifier
    ? { form, specifier, literal: unwrap(written), names, typeOnly: false, dynamic: false, ...rest }
    : undefined;
}

function ofImport(node: TS.ImportDeclaration | TS.JSDocImportTag): Import | undefined {
  const ts = compiler();
  const clause = node.importClause;
  const bindings = clause?.namedBindings;
  const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const whole = clause?.name ? ["default"] : [];
  if (bindings && ts.isNamespaceImport(bindings)) whole.push("*");
  const typeOnly =
    ts.isJSDocImportTag(node) ||
    clause?.phaseModifier === ts.SyntaxKind.TypeKeyword ||
    (whole.length === 0 && areTypes(elements));
  return create("import", node.moduleSpecifier, [...whole, ...elements.map(sourceName)], {
    typeOnly,
  });
}

function ofExport(node: TS.ExportDeclaration): Import | undefined {
  const clause = node.exportClause;
  const elements = clause && compiler().isNamedExports(clause) ? clause.elements : undefined;
  const typeOnly = node.isTypeOnly || areTypes(elements ?? []);
  return create("import", node.moduleSpecifier, elements?.map(sourceName) ?? ["*"], { typeOnly });
}

/** The `a` of `a as b`. */
export function sourceName(element: TS.ImportOrExportSpecifier): string {
  return (element.propertyName ?? element.name).text;
}

function areTypes(elements: readonly TS.ImportOrExportSpecifier[]): boolean {
  return elements.length > 0 && elements.every((element) => element.isTypeOnly);
}

function ofImportType({ argument, qualifier }: TS.ImportTypeNode): Import | undefined {
  const ts = compiler();
  if (!ts.isLiteralTypeNode(argument)) return undefined;
  let first = qualifier;
  while (first && ts.isQualifiedName(first)) first = first.left;
  return create("import", argument.literal, [first?.text ?? "*"], { typeOnly: true });
}

function ofCall(call: TS.CallExpression, path: Path): Import | undefined {
  const ts = compiler();
  const callee = call.expression;
  const [first] = call.arguments;
  const phase = importProperty(callee);
  if (callee.kind === ts.SyntaxKind.ImportKeyword || phase === "defer" || phase === "source") {
    return create("import", first, namesTakenFromPromise(path), { dynamic: true });
  }
  if (isRequireCall(call)) return create("require", first, namesTakenFromModule(path));
  const helper = importMetaProperty(callee);
  return helper === "glob" || helper === "globEager" ? ofGlob(call, helper === "globEager") : undefined;
}

/** Also `(require as any)(…)`, `require!(…)` and `(0, require)(…)`. */
export function isRequireCall(node: TS.CallExpression): boolean {
  const ts = compiler();
  if (node.arguments.length !== 1) return false;
  const callee = unwrap(node.expression);
  const isSequence = ts.isBinaryExpression(callee) && callee.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return isNamed(isSequence ? callee.right : callee, "require");
}

function isNamed(expression: TS.Expression, name: string): boolean {
  const node = unwrap(expression);
  return compiler().isIdentifier(node) && node.text === name;
}

function ofGlob(call: TS.CallExpression, alwaysEager: boolean): Import | undefined {
  const ts = compiler();
  const [first, options] = call.arguments.map(unwrap);
  const items = first && ts.isArrayLiteralExpression(first) ? [...first.elements] : [first];
  const option = (name: string): TS.Expression | undefined =>
    options && ts.isObjectLiteralExpression(options)
      ? options.properties.filter(ts.isPropertyAssignment).find((each) => fixedName(each.name) === name)
          ?.initializer
      : undefined;
  const base = fixedText(option("base"))?.replace(/\/?$/, "/") ?? "";
  const patterns = items
    .flatMap((item) => fixedText(item) ?? [])
    .filter(Boolean)
    .map((pattern) => pattern.replace(/(?<=^!?)(?=\.\.?\/)/, () => base));
  const eager = alwaysEager || option("eager")?.kind === ts.SyntaxKind.TrueKeyword;
  return create("glob", items.find(fixedText), [fixedText(option("import")) ?? "*"], {
    specifier: patterns[0] ?? "",
    patterns,
    dynamic: !eager,
  });
}

function ofUrl(node: TS.NewExpression): Import | undefined {
  const [target, base] = node.arguments ?? [];
  return isNamed(node.expression, "URL") && base && importMetaProperty(base) === "url"
    ? create("url", target, [])
    : undefined;
}

/** The `x` of `import.x`. */
function importProperty(node: TS.Node): string | undefined {
  const ts = compiler();
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
    ? node.name.text
    : undefined;
}

/** The `x` of `import.meta.x`. */
function importMetaProperty(expression: TS.Expression): string | undefined {
  const node = unwrap(expression);
  return compiler().isPropertyAccessExpression(node) && importProperty(unwrap(node.expression)) === "meta"
    ? node.name.text
    : undefined;
}
