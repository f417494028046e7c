import type TS from "typescript";
import { positionFinder } from "../../base/lines.js";
import type { DeclarationTable, TopLevelStatement, Use } from "../../declarations/table.js";
import type { ExportEntry, ModuleLinks } from "../../declarations/module-links.js";
import { importBindingsOf } from "./bindings.js";
import { compiler } from "./compiler.js";
import { directReexportsOf, localExportsOf } from "./exports.js";
import { isComponentFile, scriptsOf } from "./parse-file.js";
import { analyzeStatement } from "./references.js";
import { hoistedVariables, holdsOnlyTypes, namesDeclaredBy } from "./scopes.js";
import { errorCount, hasModifier, parse, type ScriptTree, unwrap } from "./syntax-tree.js";

export function parseScripts(file: string, text: string): ScriptTree[] {
  const positionAt = positionFinder(text);
  return scriptsOf(file, text).map((script) => {
    const tree = parse(script.text, script.grammar);
    return { script, tree, positionOf: (node) => positionAt(script.offset + node.getStart(tree)) };
  });
}

export function readDeclarationTable(
  file: string,
  text: string,
  scripts = parseScripts(file, text),
): DeclarationTable {
  const ts = compiler();
  const { imports, exports } = readLinks(file, scripts);
  const own = scripts.flatMap(({ tree, positionOf }) =>
    tree.statements
      .filter(
        (node) => !ts.isImportDeclaration(node) && !(ts.isExportDeclaration(node) && node.moduleSpecifier),
      )
      .map((node) => ({ node, line: positionOf(node).line, names: topLevelNamesOf(node) })),
  );
  const known = new Set([...imports.map(({ local }) => local), ...own.flatMap(({ names }) => names)]);
  const statements = own.map(({ node, line, names }): TopLevelStatement => {
    const { references, hasJsx, ...facts } = analyzeStatement(node);
    const hasSideEffects = facts.hasSideEffects && !setsOwnProperty(node, own);
    const uses = new Map<string, Use>();
    for (const { name, as, when } of references) {
      // Svelte reads the store `a` as `$a`.
      const used = known.has(name) || !file.endsWith(".svelte") ? name : name.replace(/^\$/, "");
      if (known.has(used)) uses.set(`${used} ${as} ${when}`, { name: used, as, when });
    }
    return { line, names, kind: kindOf(node), uses: [...uses.values()], hasJsx, hasSideEffects };
  });
  const words = isComponentFile(file) ? wordsInMarkup(text, scripts) : new Set<string>();
  return {
    statements,
    imports,
    exports,
    templateUses: [...known].filter((name) => words.has(name)),
    jsxPragmas: jsxPragmasIn(text),
    hasJavaScript: scripts.some(({ script }) => script.grammar === "js"),
    hasErrors: scripts.some(({ tree }) => errorCount(tree) > 0),
  };
}

export function readLinks(file: string, scripts: readonly ScriptTree[]): ModuleLinks {
  const imports = scripts.flatMap(({ tree, positionOf }) =>
    tree.statements.flatMap((statement) => importBindingsOf(statement, positionOf)),
  );
  const exports: ExportEntry[] = scripts.flatMap(({ tree, positionOf }) =>
    tree.statements.flatMap((statement) => [
      ...directReexportsOf(statement, positionOf),
      ...localExportsOf(statement).map(({ exported, local, typeOnly = false }) => ({
        exported,
        local,
        typeOnly,
      })),
    ]),
  );
  // A component is its own default export.
  if (isComponentFile(file) && !exports.some(({ exported }) => exported === "default"))
    exports.push({ exported: "default", local: undefined, typeOnly: false });
  return { imports, exports };
}

export function topLevelNamesOf(statement: TS.Statement): string[] {
  if (compiler().isExportAssignment(statement)) return ["default"];
  return [...new Set([...namesDeclaredBy(statement).map(([name]) => name), ...hoistedVariables(statement)])];
}

export function jsxPragmasIn(text: string): string[] {
  return Array.from(text.matchAll(/@jsx(?:frag)?\s+([\w$]+)/gi), ([, name = ""]) => name);
}

/** Whether a statement only gives a plain value to a property of something that its file made, as `f.size = 1` does. */
function setsOwnProperty(
  statement: TS.Statement,
  own: readonly { node: TS.Statement; names: readonly string[] }[],
): boolean {
  const ts = compiler();
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return false;
  const { left, operatorToken, right } = statement.expression;
  if (operatorToken.kind !== ts.SyntaxKind.EqualsToken || !ts.isPropertyAccessExpression(left)) return false;
  const owner = unwrap(left.expression);
  if (!ts.isIdentifier(owner) || analyzeStatement(right).hasSideEffects) return false;
  const node = own.find((each) => each.names.includes(owner.text) && !holdsOnlyTypes(each.node))?.node;
  if (!node || hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return false;
  // What a call returns may belong to another file, but a `displayName` is only a label for debugging.
  if (left.name.text === "displayName") return true;
  const variable = ts.isVariableStatement(node)
    ? node.declarationList.declarations.find(({ name }) => ts.isIdentifier(name) && name.text === owner.text)
    : undefined;
  const value = variable?.initializer ? unwrap(variable.initializer) : node;
  if (ts.isClassLike(value)) return !value.members.some(ts.isSetAccessor);
  return ts.isObjectLiteralExpression(value)
    ? !value.properties.some(ts.isSetAccessor)
    : ts.isFunctionLike(value);
}

function kindOf(statement: TS.Statement): TopLevelStatement["kind"] {
  const ts = compiler();
  if (ts.isEnumDeclaration(statement) && hasModifier(statement, ts.SyntaxKind.ConstKeyword))
    return "const enum";
  return holdsOnlyTypes(statement) ? "type" : "value";
}

/**
 * Every name that a word outside the scripts may stand for. `<my-button>` is `MyButton`, the directive
 * `v-focus` is `vFocus`, and `$count` is the store `count`.
 */
function wordsInMarkup(text: string, scripts: readonly ScriptTree[]): Set<string> {
  const words = new Set<string>();
  for (const { 0: word, index } of text.matchAll(/[\p{ID_Continue}$-]+/gu)) {
    // Ember's templates stand inside the script, whose text has blanks in their place.
    if (
      scripts.some(
        ({ script }) => index >= script.offset && script.text.startsWith(word, index - script.offset),
      )
    )
      continue;
    const camel = word.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const pascal = camel.charAt(0).toUpperCase() + camel.slice(1);
    for (const each of [camel, pascal, ...word.split("-")]) words.add(each).add(each.replace(/^\$/, ""));
  }
  return words;
}
