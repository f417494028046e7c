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
import { errorCount, hasModifier, parse, type ScriptTree } from "./syntax-tree.js";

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
    const { references, hasJsx, hasSideEffects } = analyzeStatement(node);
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
