import type TS from "typescript";
import {
  type Expression,
  type FileFlow,
  MODULE_EXPORTS,
  type Step,
  TOP_LEVEL,
} from "../../declarations/flow.js";
import { compiler } from "./compiler.js";
import { jsxPragmasIn, readLinks, topLevelNamesOf } from "./declaration-table.js";
import { lowerClass } from "./lower-class.js";
import { Lowering } from "./lower.js";
import { isComponentFile } from "./parse-file.js";
import { isErased } from "./references.js";
import { holdsOnlyTypes, isVar, namesDeclaredBy } from "./scopes.js";
import { dottedName, hasModifier, type ScriptTree, variablesOf, walk } from "./syntax-tree.js";

/** Reduces a file to the steps that run when it loads. */
export function readFileFlow(file: string, text: string, scripts: readonly ScriptTree[]): FileFlow {
  const ts = compiler();
  const links = readLinks(file, scripts);
  const imports = links.imports.filter(({ form }) => form === "import");
  const statements = scripts.flatMap(({ tree }) => [...tree.statements]);
  const declared = statements.filter((each) => !isErased(each)).flatMap(topLevelNamesOf);
  const topLevelNames = new Set([...imports.map(({ local }) => local), ...declared]);
  const steps: Step[] = [];
  let hasTopLevelAwait = false;
  for (const { script, tree, positionOf } of scripts) {
    const context = {
      topLevelNames,
      mentionsExports: /\bexports\b/.test(script.text),
      positionOf,
      lowerClass,
      hasTopLevelAwait: false,
      hasBranch: undefined,
    };
    // The script of each instance of a component is the body of a function, which loading does not call.
    const own = script.runsPerInstance ? [] : tree.statements;
    for (const statement of own)
      for (const step of stepsOf(statement, new Lowering(context))) steps.push(step);
    hasTopLevelAwait ||= context.hasTopLevelAwait;
  }
  // Unlike `export { a as default }`, `export default a` takes the value that `a` has at that step.
  const copiesDefault = statements.some(ts.isExportAssignment);
  const exports = links.exports.map((each) =>
    each.exported === "default" && (copiesDefault || ("local" in each && each.local === undefined))
      ? { ...each, local: "default" }
      : each,
  );
  const isCommonJs = steps.some(({ declares }) => declares.some((name) => name.startsWith(MODULE_EXPORTS)));
  if (isComponentFile(file) && !copiesDefault)
    steps.push({ line: 1, declares: ["default"], kind: "lexical", code: null });
  return {
    imports,
    exports: isCommonJs ? [] : exports,
    steps,
    isCommonJs,
    hasTopLevelAwait,
    jsxPragmas: jsxPragmasIn(text),
  };
}

function stepsOf(statement: TS.Statement, scope: Lowering): Step[] {
  const ts = compiler();
  const step = (
    node: TS.Node,
    kind: Step["kind"],
    declares: readonly string[],
    code: Expression = scope.lower(node),
  ): Step => {
    const { hasBranch, positionOf } = scope.file;
    scope.file.hasBranch = undefined;
    return {
      line: positionOf(node).line,
      declares: [...declares, ...(scope.file.mentionsExports ? commonJsExportsIn(node) : [])],
      kind,
      code,
      hasBranch,
    };
  };
  const isLink = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
  if (isLink || isErased(statement) || holdsOnlyTypes(statement)) return [];
  if (ts.isVariableStatement(statement)) {
    const list = statement.declarationList;
    return list.declarations.map((each) =>
      step(each, !isVar(list) ? "lexical" : each.initializer ? "var" : "hoisted", variablesOf(each.name)),
    );
  }
  if (ts.isExportAssignment(statement)) {
    const name = statement.isExportEquals ? MODULE_EXPORTS : "default";
    return [
      step(statement, "lexical", [name], ["assign", TOP_LEVEL, name, scope.lower(statement.expression)]),
    ];
  }
  const names = topLevelNamesOf(statement);
  if (ts.isFunctionDeclaration(statement)) return [step(statement, "hoisted", names)];
  if (ts.isClassDeclaration(statement)) return [step(statement, "class", names)];
  const isConstEnum = ts.isEnumDeclaration(statement) && hasModifier(statement, ts.SyntaxKind.ConstKeyword);
  return [step(statement, isConstEnum ? "const enum" : "var", [...names, ...propertiesAddedBy(statement)])];
}

/** What `a.b = …`, or a namespace that merges with `a`, adds to it. */
function propertiesAddedBy(statement: TS.Statement): string[] {
  const ts = compiler();
  if (ts.isModuleDeclaration(statement) && statement.body && ts.isModuleBlock(statement.body))
    return statement.body.statements
      .flatMap(namesDeclaredBy)
      .map(([name]) => `${statement.name.text}.${name}`);
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return [];
  const [object, key] = dottedName(statement.expression.left);
  return key === undefined || object === "module" ? [] : [`${object}.${key}`];
}

/** The exports that a step assigns outside its functions. `*` stands for what `Object.assign(exports, …)` adds. */
function commonJsExportsIn(step: TS.Node): string[] {
  const ts = compiler();
  const names: string[] = [];
  const pathOf = (node: TS.Expression): string[] => {
    const parts = dottedName(node);
    return parts[0] === "exports" ? ["module", ...parts] : parts;
  };
  if (ts.isFunctionLike(step) || ts.isClassLike(step)) return names;
  walk(
    step,
    (node) => !ts.isFunctionLike(node) && !ts.isClassLike(node),
    ({ node }) => {
      const [first] = ts.isCallExpression(node) ? node.arguments : [];
      if (first && pathOf(first).join(".") === MODULE_EXPORTS) names.push(`${MODULE_EXPORTS}.*`);
      if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return;
      const parts = ts.isIdentifier(node.left) ? [] : pathOf(node.left);
      if (parts.length <= 3 && parts.slice(0, 2).join(".") === MODULE_EXPORTS) names.push(parts.join("."));
    },
  );
  return names;
}
