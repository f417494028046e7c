import type TS from "typescript";
import { entry } from "../../base/collections.js";
import { compiler } from "./compiler.js";
import {
  fixedName,
  fixedText,
  isAssignment,
  type Path,
  sourceName,
  unwrap,
  variablesOf,
  walk,
} from "./syntax-tree.js";

/** The loaders that are still recognized when a script gives them another name. */
const FOLLOWED =
  /^(?:require|__non_webpack_require__|process|jest|vi|vitest|Component)$|(?:^|\.)(?:createRequire|getBuiltinModule|(?:require|import)(?:Actual|Mock))$|^module\.require$/;
const MAY_HAVE_ALIAS =
  /createRequire|getBuiltinModule|Actual|Mock|(?:template|style)Url|require(?:__)?\b(?![(.])/;
/** The module whose default export is the global of that name. */
const PROCESS = /^(?:node:)?process$/;

interface Alias {
  readonly meaning: string;
  /** What declares the name, so that another variable of that name is not taken for it. */
  readonly scope: TS.Node | undefined;
}

/** Knows that `load` is `require` after `const load = createRequire(import.meta.url)`, and the like. */
export class Aliases {
  readonly #byName = new Map<string, Alias[]>();

  constructor(tree: TS.SourceFile) {
    if (!MAY_HAVE_ALIAS.test(tree.text)) return;
    const ts = compiler();
    const definitions: Path[] = [];
    walk(
      tree,
      () => true,
      (path) => {
        const { node } = path;
        if (
          (ts.isBinaryExpression(node) && isAssignment(node)) ||
          ts.isVariableDeclaration(node) ||
          ts.isPropertyDeclaration(node) ||
          ts.isImportDeclaration(node)
        )
          definitions.push(path);
      },
    );
    // Imports are hoisted. Any other name is defined before it is used in a definition.
    const order = ({ node }: Path): number => (ts.isImportDeclaration(node) ? -1 : node.end);
    for (const path of definitions.sort((a, b) => order(a) - order(b))) this.#define(path);
  }

  /** The dotted name of what an expression stands for, such as `jest.requireActual`. Unknown parts are `?`. */
  meaningOf(expression: TS.Expression, path: Path, depth = 0): string {
    const ts = compiler();
    const node = unwrap(expression);
    if (depth > 6) return "?";
    const inner = (part: TS.Expression): string => this.meaningOf(part, path, depth + 1);
    if (ts.isIdentifier(node)) return this.#lookUp(node.text, path) ?? node.text;
    if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
    if (ts.isMetaProperty(node)) return `${ts.tokenToString(node.keywordToken) ?? "?"}.${node.name.text}`;
    if (ts.isPropertyAccessExpression(node)) {
      const name = `${inner(node.expression)}.${node.name.text}`;
      return this.#lookUp(name, path) ?? name;
    }
    if (ts.isCallExpression(node))
      return /(?:^|\.)createRequire$/.test(inner(node.expression)) ? "require" : "?";
    if (ts.isConditionalExpression(node)) return either(inner(node.whenTrue), inner(node.whenFalse));
    if (!ts.isBinaryExpression(node)) return "?";
    const { kind } = node.operatorToken;
    if (kind === ts.SyntaxKind.CommaToken || kind === ts.SyntaxKind.AmpersandAmpersandToken)
      return inner(node.right);
    const isFallback = kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken;
    return isFallback ? either(inner(node.left), inner(node.right)) : "?";
  }

  #define(path: Path): void {
    const ts = compiler();
    const { node } = path;
    const add = (name: string | undefined, meaning: string): void => {
      if (name === undefined || name === meaning || name === "require" || !FOLLOWED.test(meaning)) return;
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), { meaning, scope: scopeOf(name, path) }]);
    };
    if (ts.isImportDeclaration(node)) {
      const { name, namedBindings: bindings } = node.importClause ?? {};
      const specifier = fixedText(node.moduleSpecifier) ?? "";
      const whole = bindings && ts.isNamespaceImport(bindings) ? bindings.name : name;
      if (PROCESS.test(specifier) || specifier === "vitest") add(whole?.text, specifier.replace("node:", ""));
      if (!bindings || !ts.isNamedImports(bindings)) return;
      for (const each of bindings.elements) {
        const imported = sourceName(each);
        const isLoader = /^(?:createRequire|getBuiltinModule)$/.test(imported);
        if (
          isLoader
            ? /^(?:node:)?(?:module|process)$/.test(specifier)
            : /^(?:jest|vi|vitest|Component)$/.test(imported)
        )
          add(each.name.text, imported);
      }
    } else if (ts.isBinaryExpression(node)) {
      add(writtenName(node.left), this.meaningOf(node.right, path));
    } else if (ts.isPropertyDeclaration(node) && node.initializer) {
      add(`this.${fixedName(node.name) ?? "?"}`, this.meaningOf(node.initializer, path));
    } else if (ts.isVariableDeclaration(node) && node.initializer) {
      const meaning = this.meaningOf(node.initializer, path);
      if (ts.isIdentifier(node.name)) add(node.name.text, meaning);
      for (const { name, propertyName = name } of ts.isObjectBindingPattern(node.name)
        ? node.name.elements
        : []) {
        if (ts.isIdentifier(name)) add(name.text, `${meaning}.${fixedName(propertyName) ?? "?"}`);
      }
    }
  }

  #lookUp(name: string, path: Path): string | undefined {
    const aliases = this.#byName.get(name);
    const scope = aliases && scopeOf(name, path);
    return aliases?.find((alias) => alias.scope === scope)?.meaning;
  }
}

/** If an expression may mean two things, this picks the one that loads a module. */
function either(first: string, second: string): string {
  return FOLLOWED.test(first) ? first : second;
}

/** `name` or `owner.name`. */
function writtenName(expression: TS.Expression): string | undefined {
  const ts = compiler();
  const nameOf = (node: TS.Node): string | undefined =>
    ts.isIdentifier(node) ? node.text : node.kind === ts.SyntaxKind.ThisKeyword ? "this" : undefined;
  if (!ts.isPropertyAccessExpression(expression)) return nameOf(expression);
  const owner = nameOf(expression.expression);
  return owner && `${owner}.${expression.name.text}`;
}

/** The function, block or class that a name belongs to at a place. At the top level there is none. */
function scopeOf(name: string, path: Path): TS.Node | undefined {
  const [first = ""] = name.split(".");
  let outer = path.parent;
  while (outer && !namesInScopeOf(outer).has(first)) outer = outer.parent;
  return outer?.node;
}

const NO_NAMES = new Set<string>();
const declaredNames = new WeakMap<TS.Node, ReadonlySet<string>>();

function namesInScopeOf({ node, parent }: Path): ReadonlySet<string> {
  const ts = compiler();
  if (ts.isClassLike(node)) return new Set(["this"]);
  if (ts.isFunctionLike(node)) return new Set(node.parameters.flatMap(({ name }) => variablesOf(name)));
  if (!ts.isBlock(node)) return NO_NAMES;
  const namesOf = (statement: TS.Statement): string[] => {
    if (ts.isFunctionDeclaration(statement)) return statement.name ? [statement.name.text] : [];
    if (!ts.isVariableStatement(statement)) return [];
    const { flags, declarations } = statement.declarationList;
    // A `var` belongs to the function, or to the script, around its block.
    const isOwn = (flags & ts.NodeFlags.BlockScoped) !== 0 || ts.isFunctionLike(parent?.node);
    return isOwn ? declarations.flatMap(({ name }) => variablesOf(name)) : [];
  };
  return entry(declaredNames, node, () => new Set(node.statements.flatMap(namesOf)));
}
