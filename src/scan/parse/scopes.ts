/** Which names a node declares for the code inside it. No type check is needed to know that. */
import type TS from "typescript";
import { compiler } from "./compiler.js";
import { fixedName, variablesOf, walk } from "./syntax-tree.js";

// A name can mean a value, a type and a namespace at once, and each meaning is shadowed by itself.
export const VALUE = 1;
export const TYPE = 2;
export const NAMESPACE = 4;
export const ANY_MEANING = VALUE | TYPE | NAMESPACE;

export type DeclaredName = readonly [name: string, meanings: number];

/** The names that are visible inside the node and nowhere else. */
export function localsOf(node: TS.Node, parent: TS.Node | undefined): DeclaredName[] {
  const ts = compiler();
  if (ts.isBlock(node) || ts.isModuleBlock(node)) {
    const holdsVars =
      !ts.isBlock(node) || ts.isFunctionLike(parent) || (parent && ts.isClassStaticBlockDeclaration(parent));
    const lexical = node.statements.filter((each) => !isVarStatement(each)).flatMap(namesDeclaredBy);
    return holdsVars ? [...lexical, ...hoistedVariables(node).map(asValue)] : lexical;
  }
  if (ts.isFunctionLike(node)) {
    const own = ts.isFunctionExpression(node) && node.name ? [node.name.text] : [];
    const parameters = node.parameters.flatMap(({ name }) => variablesOf(name));
    return [...[...own, ...parameters].map(asValue), ...typeParametersOf(node)];
  }
  if (ts.isClassExpression(node) && node.name)
    return [[node.name.text, VALUE | TYPE], ...typeParametersOf(node)];
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
    return typeParametersOf(node);
  if (ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const list = node.initializer;
    return list && ts.isVariableDeclarationList(list) && !isVar(list) ? variablesIn(list).map(asValue) : [];
  }
  if (ts.isCaseBlock(node))
    return node.clauses.flatMap(({ statements }) =>
      statements.filter((each) => !isVarStatement(each)).flatMap(namesDeclaredBy),
    );
  if (ts.isCatchClause(node))
    return node.variableDeclaration ? variablesOf(node.variableDeclaration.name).map(asValue) : [];
  if (ts.isEnumDeclaration(node)) return node.members.map(({ name }) => asValue(fixedName(name) ?? ""));
  if (ts.isMappedTypeNode(node)) return [[node.typeParameter.name.text, TYPE]];
  return ts.isConditionalTypeNode(node) ? inferredTypes(node.extendsType) : [];
}

/** The names that a statement adds to the block around it. Imports from other files are left out. */
export function namesDeclaredBy(statement: TS.Statement): DeclaredName[] {
  const ts = compiler();
  if (ts.isVariableStatement(statement)) return variablesIn(statement.declarationList).map(asValue);
  if (ts.isFunctionDeclaration(statement)) return [asValue(statement.name?.text ?? "default")];
  if (ts.isClassDeclaration(statement)) return [[statement.name?.text ?? "default", VALUE | TYPE]];
  if (ts.isEnumDeclaration(statement)) return [[statement.name.text, ANY_MEANING]];
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement))
    return [[statement.name.text, TYPE]];
  if (ts.isImportEqualsDeclaration(statement)) return [[statement.name.text, ANY_MEANING]];
  if (!ts.isModuleDeclaration(statement) || !ts.isIdentifier(statement.name)) return [];
  if (statement.flags & ts.NodeFlags.GlobalAugmentation) return [];
  return [[statement.name.text, holdsOnlyTypes(statement) ? NAMESPACE : NAMESPACE | VALUE]];
}

/** Whether the node is an interface, a type alias, or a namespace that holds nothing else. */
export function holdsOnlyTypes(node: TS.Node): boolean {
  const ts = compiler();
  if (ts.isModuleDeclaration(node)) return node.body !== undefined && holdsOnlyTypes(node.body);
  if (ts.isModuleBlock(node)) return node.statements.every(holdsOnlyTypes);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The `var` declarations in a statement or a body, however deep in its blocks they stand. */
export function hoistedVariables(root: TS.Node): string[] {
  const ts = compiler();
  const names: string[] = [];
  const mayHoldVars = (node: TS.Node): boolean =>
    !ts.isExpression(node) &&
    !ts.isFunctionLike(node) &&
    !ts.isClassLike(node) &&
    !ts.isModuleDeclaration(node) &&
    !ts.isVariableDeclaration(node);
  if (!mayHoldVars(root)) return names;
  walk(root, mayHoldVars, ({ node }) => {
    if (ts.isVariableDeclarationList(node) && isVar(node)) names.push(...variablesIn(node));
  });
  return names;
}

export function isVar(list: TS.VariableDeclarationList): boolean {
  return (list.flags & compiler().NodeFlags.BlockScoped) === 0;
}

function isVarStatement(statement: TS.Statement): boolean {
  return compiler().isVariableStatement(statement) && isVar(statement.declarationList);
}

function variablesIn(list: TS.VariableDeclarationList): string[] {
  return list.declarations.flatMap(({ name }) => variablesOf(name));
}

function asValue(name: string): DeclaredName {
  return [name, VALUE];
}

function typeParametersOf(node: {
  readonly typeParameters?: readonly TS.TypeParameterDeclaration[] | undefined;
}): DeclaredName[] {
  return node.typeParameters?.map(({ name }) => [name.text, TYPE]) ?? [];
}

function inferredTypes(type: TS.TypeNode): DeclaredName[] {
  const names: DeclaredName[] = [];
  walk(
    type,
    (node) => !compiler().isConditionalTypeNode(node),
    ({ node }) => {
      if (compiler().isInferTypeNode(node)) names.push([node.typeParameter.name.text, TYPE]);
    },
  );
  return names;
}
