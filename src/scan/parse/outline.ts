import type TS from "typescript";
import { groupBy } from "../../base/collections.js";
import type { Declaration } from "../source-facts.js";
import { importBindingsOf } from "./bindings.js";
import { shapeOfClass } from "./classes.js";
import { compiler } from "./compiler.js";
import { exportsOf, localExportsOf } from "./exports.js";
import type { FileOutline, ParsedClass } from "./parsed-file.js";
import { isDirective, type ScriptTree, unwrap } from "./syntax-tree.js";

/** What the scripts of a file declare at their top level. A component is its own default export. */
export function outlineOf(scripts: readonly ScriptTree[], isComponent: boolean): FileOutline {
  const outlines = scripts.map((script) => outlineOfScript(script));
  const declared = new Set(outlines.flatMap(({ exports }) => exports.declared));
  const reexports = outlines.flatMap(({ exports }) => exports.reexports);
  if (isComponent) declared.add("default");
  return {
    directives: outlines.flatMap(({ directives }) => directives),
    classes: outlines.flatMap(({ classes }) => classes),
    functions: outlines.flatMap(({ functions }) => functions),
    exports: {
      declared: [...declared],
      // The markup may use whatever the scripts import.
      reexports: isComponent ? reexports.map((each) => ({ ...each, usedLocally: true })) : reexports,
    },
  };
}

/** A top-level value under its name. */
interface NamedValue {
  readonly name: string;
  readonly value: TS.Node;
  readonly nameNode: TS.Node;
  readonly exportedAs: readonly string[];
}

function outlineOfScript({ tree, positionOf }: ScriptTree): FileOutline {
  const ts = compiler();
  const imports = tree.statements.flatMap((statement) => importBindingsOf(statement, positionOf));
  const bindings = new Map(imports.map((each) => [each.local, each]));
  const localExports = tree.statements.flatMap(localExportsOf);
  const exportsByLocal = groupBy(localExports, ({ local }) => local);

  const values: NamedValue[] = tree.statements.flatMap(valuesOf).map((each) => ({
    ...each,
    exportedAs: [...new Set(exportsByLocal.get(each.name)?.map(({ exported }) => exported))],
  }));
  for (const { exported, value } of localExports) {
    if (!value) continue;
    const own = ts.isClassExpression(value) || ts.isFunctionExpression(value) ? value.name : undefined;
    const name = exported === "default" ? (own?.text ?? exported) : exported;
    values.push({ name, value, nameNode: own ?? value, exportedAs: [exported] });
  }
  values.sort((a, b) => a.value.pos - b.value.pos);

  const classes: ParsedClass[] = [];
  const functions = new Map<string, Declaration>();
  for (const { name, value, nameNode, exportedAs } of values) {
    const declaration = { name, exported: exportedAs.length > 0, ...positionOf(nameNode) };
    if (ts.isClassLike(value))
      classes.push({ ...declaration, exportedAs, ...shapeOfClass(value, bindings, positionOf) });
    else if (ts.isFunctionLike(value) && !functions.has(name)) functions.set(name, declaration);
  }
  return {
    directives: directivesOf(tree),
    classes,
    functions: [...functions.values()],
    exports: exportsOf(tree, localExports, bindings, positionOf),
  };
}

function valuesOf(statement: TS.Statement): Omit<NamedValue, "exportedAs">[] {
  const ts = compiler();
  if (ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)) {
    return [
      { name: statement.name?.text ?? "default", value: statement, nameNode: statement.name ?? statement },
    ];
  }
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ name, initializer }) =>
    initializer && ts.isIdentifier(name)
      ? { name: name.text, value: unwrap(initializer), nameNode: name }
      : [],
  );
}

function directivesOf(tree: TS.SourceFile): string[] {
  const directives: string[] = [];
  for (const statement of tree.statements) {
    if (!isDirective(statement)) break;
    directives.push(statement.expression.text);
  }
  return directives;
}
