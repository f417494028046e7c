import type TS from "typescript";
import { isRelativeSpecifier } from "../disk/paths.js";
import type { Aliases } from "./aliases.js";
import { compiler } from "./compiler.js";
import { COMPONENT_FILE_KEYS, type FixedValue, importOfFolder, loaderNamed } from "./loaders.js";
import { createImport, type ImportFacts } from "./script.js";
import { fixedName, fixedText, hasModifier, type Path, unwrap, sourceName } from "./syntax-tree.js";
import { namesImportedFromModule, namesImportedFromPromise } from "./imported-names.js";

interface Import {
  readonly facts: ImportFacts | undefined;
  readonly literal: TS.Node;
  /** Where it starts and ends, if it is not the whole node. */
  readonly first?: TS.Node;
  readonly last?: TS.Node;
}

/** The imports that a node makes. */
export function importsOfNode(path: Path, aliases: Aliases): Import[] {
  const ts = compiler();
  const { node } = path;
  if (ts.isCallExpression(node)) return ofCall(node, path, aliases);
  if (ts.isImportDeclaration(node) || ts.isJSDocImportTag(node)) return ofImport(node);
  if (ts.isExportDeclaration(node)) return ofExport(node);
  if (ts.isImportTypeNode(node)) return ofImportType(node);
  if (ts.isNewExpression(node)) return ofUrl(node);
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return create("require", node.moduleReference.expression, ["*"], { typeOnly: node.isTypeOnly });
  }
  return ts.isModuleDeclaration(node) ? ofModuleDeclaration(node, path) : [];
}

function create(
  form: ImportFacts["form"],
  written: TS.Expression | undefined,
  names: readonly string[],
  rest?: Partial<ImportFacts>,
): Import[] {
  return written
    ? [{ facts: createImport(form, fixedText(written), names, rest), literal: unwrap(written) }]
    : [];
}

/** In a module, `declare module` adds to another module. In a global script it makes one up. */
function ofModuleDeclaration({ name }: TS.ModuleDeclaration, { parent }: Path): Import[] {
  const ts = compiler();
  if (!ts.isStringLiteral(name)) return [];
  const form = isRelativeSpecifier(name.text) ? "import" : "augmentation";
  const isInModule = parent && ts.isSourceFile(parent.node) && parent.node.statements.some(importsOrExports);
  if (form === "augmentation" && !isInModule) return [];
  return create(form, name, [], { typeOnly: true }).map((each) => ({ ...each, last: name }));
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

function ofImport(node: TS.ImportDeclaration | TS.JSDocImportTag): Import[] {
  const ts = compiler();
  const clause = node.importClause;
  const bindings = clause?.namedBindings;
  const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const whole = clause?.name ? ["default"] : [];
  if (bindings && ts.isNamespaceImport(bindings)) whole.push("*");
  const isMarked = ts.isJSDocImportTag(node) || clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const inlineTypes = !isMarked && whole.length === 0 && areTypes(elements);
  return create("import", node.moduleSpecifier, [...whole, ...elements.map(sourceName)], {
    typeOnly: isMarked || inlineTypes,
    inlineTypes,
    resolutionMode: isMarked ? resolutionModeIn(node.attributes) : undefined,
  }).map((each) => (ts.isJSDocImportTag(node) ? { ...each, last: each.literal } : each));
}

function ofExport(node: TS.ExportDeclaration): Import[] {
  const clause = node.exportClause;
  const elements = clause && compiler().isNamedExports(clause) ? clause.elements : undefined;
  const inlineTypes = !node.isTypeOnly && areTypes(elements ?? []);
  return create("import", node.moduleSpecifier, elements?.map(sourceName) ?? ["*"], {
    typeOnly: node.isTypeOnly || inlineTypes,
    inlineTypes,
    resolutionMode: node.isTypeOnly ? resolutionModeIn(node.attributes) : undefined,
  });
}

function resolutionModeIn(attributes: TS.ImportAttributes | undefined): ImportFacts["resolutionMode"] {
  const mode = fixedText(attributes?.elements.find(({ name }) => name.text === "resolution-mode")?.value);
  return mode === "import" || mode === "require" ? mode : undefined;
}

function areTypes(elements: readonly TS.ImportOrExportSpecifier[]): boolean {
  return elements.length > 0 && elements.every((element) => element.isTypeOnly);
}

function ofImportType({ argument, qualifier, attributes }: TS.ImportTypeNode): Import[] {
  const ts = compiler();
  if (!ts.isLiteralTypeNode(argument)) return [];
  let first = qualifier;
  while (first && ts.isQualifiedName(first)) first = first.left;
  return create("import", argument.literal, [first?.text ?? "*"], {
    typeOnly: true,
    resolutionMode: resolutionModeIn(attributes),
  });
}

function ofCall(call: TS.CallExpression, path: Path, aliases: Aliases): Import[] {
  const ts = compiler();
  const [first] = call.arguments;
  if (!first) return [];
  const phase = importProperty(call.expression);
  const isImport =
    call.expression.kind === ts.SyntaxKind.ImportKeyword || phase === "defer" || phase === "source";
  const written = unwrap(first);
  const isFixed = ts.isStringLiteralLike(written) || ts.isArrayLiteralExpression(written);
  if (!isFixed && !ts.isObjectLiteralExpression(written)) return [];
  const callee = aliases.meaningOf(call.expression, path);
  if (ts.isObjectLiteralExpression(written)) {
    const isComponent = /(?:^|\.)Component$/.test(callee) && path.parent && ts.isDecorator(path.parent.node);
    return isComponent ? ofComponent(written) : [];
  }
  const loader = isImport ? "import" : loaderNamed(callee);
  if (loader === undefined) return [];
  if (loader === "import") return create("import", first, namesImportedFromPromise(path), { dynamic: true });
  if (loader === "require" || loader === "builtin") {
    return call.arguments.length === 1 ? create(loader, first, namesImportedFromModule(path)) : [];
  }
  const literal = itemsOf(written).find(fixedText);
  return literal ? [{ facts: importOfFolder(loader, call.arguments.map(fixedValue)), literal }] : [];
}

/** The template and the styles of an Angular component. */
function ofComponent({ properties }: TS.ObjectLiteralExpression): Import[] {
  return properties
    .filter(compiler().isPropertyAssignment)
    .filter(({ name }) => COMPONENT_FILE_KEYS.includes(fixedName(name) ?? ""))
    .flatMap(({ initializer }) => itemsOf(unwrap(initializer)))
    .flatMap((item) => create("path", item, []).map((each) => ({ ...each, first: item })));
}

function itemsOf(value: TS.Expression): TS.Expression[] {
  return compiler().isArrayLiteralExpression(value) ? value.elements.map(unwrap) : [value];
}

function fixedValue(expression: TS.Expression): FixedValue {
  const ts = compiler();
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(fixedValue);
  if (ts.isObjectLiteralExpression(node)) {
    const assigned = node.properties.filter(ts.isPropertyAssignment);
    return new Map(assigned.map(({ name, initializer }) => [fixedName(name) ?? "", fixedValue(initializer)]));
  }
  if (ts.isRegularExpressionLiteral(node)) {
    const slash = node.text.lastIndexOf("/");
    return { source: node.text.slice(1, slash), flags: node.text.slice(slash + 1) };
  }
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : fixedText(node);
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

function ofUrl(node: TS.NewExpression): Import[] {
  const [target, base] = node.arguments ?? [];
  return isNamed(node.expression, "URL") && base && importMetaProperty(base) === "url"
    ? create("url", target, [])
    : [];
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
