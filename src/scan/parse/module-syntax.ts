/** Reads a file's `import` and `export { … }` statements in enough detail to write them again. */
import type TS from "typescript";
import { compiler } from "./compiler.js";
import { scriptsOf } from "./parse-file.js";
import type { Script, Span } from "./script.js";
import { commentsInside, PRAGMA, spanWithComments, statementSpan } from "./statement-comments.js";
import { errorCount, isDirective, parse, sourceName, spanOf } from "./syntax-tree.js";

/** One name of an import or export statement. */
export interface ModuleName {
  /** The `a` of `a as b`. It is `default` for a default import, and `*` for a namespace or `export *`. */
  readonly name: string;
  /** The `b` of `a as b`: the local name of an import, or the public name of an export. */
  readonly alias: string;
  /** Whether it is marked `type`, by itself or with its whole statement. */
  readonly isType: boolean;
  readonly inBraces: boolean;
  readonly startsLine?: boolean;
  readonly commentsBefore?: readonly string[];
  readonly commentsAfter?: readonly string[];
}

/** An import, a re-export, or a list of local exports. All offsets count from the start of the file. */
export interface ModuleStatement extends Span {
  readonly keyword: "import" | "export";
  readonly modifier: "type" | "defer" | undefined;
  readonly names: readonly ModuleName[];
  /** It is `undefined` for a list of local exports. */
  readonly specifier: string | undefined;
  /** The specifier with its quotes. */
  readonly literal: Span | undefined;
  /** Such as `with { type: "json" }`, or empty. */
  readonly attributes: string;
  /** From the opening brace to just after the closing one. */
  readonly braces: Span | undefined;
  readonly hasTrailingComma: boolean;
  /** The comments inside the statement that stand at none of its names. */
  readonly otherComments: readonly string[];
  readonly withComments: Span;
  /** With only the comments that are surely its own: those on its line, and instructions to tools above it. */
  readonly withPragmas: Span;
  /** Whether it comes before all other code of its script. */
  readonly isAtTop: boolean;
  readonly script: ScriptSpan;
}

export interface ScriptSpan extends Span {
  /** Where a first import belongs: after the directives and the file's header, and before the code. */
  readonly importsStart: number;
}

export interface ModuleSyntax {
  readonly text: string;
  readonly statements: readonly ModuleStatement[];
  readonly scripts: readonly ScriptSpan[];
  /** If the file has a syntax error, its statements may have been misread and must not be edited. */
  readonly hasErrors: boolean;
  /** Whether most statements that could end in a semicolon do. It is `undefined` if there are none. */
  readonly usesSemicolons: boolean | undefined;
  /** The quote of the first specifier, or else of the first string in the code. */
  readonly quote: string | undefined;
}

/** Parses a script so that the offsets in its tree are those of its file. */
export function parseInPlace({ text, offset, grammar }: Script): TS.SourceFile {
  return parse(" ".repeat(offset) + text, grammar);
}

export function readModuleSyntax(file: string, text: string, parseScript = parseInPlace): ModuleSyntax {
  const ts = compiler();
  const parsed = scriptsOf(file, text).map((script) => {
    const tree = parseScript(script);
    // Flow's `import typeof` is parsed from a changed text.
    const hasErrors = errorCount(tree) > 0 || !tree.text.endsWith(script.text);
    return { tree, hasErrors, ...readScript(tree, script.offset) };
  });
  const statements = parsed.flatMap((each) => each.statements);
  const endings = parsed
    .flatMap(({ tree }) => [...tree.statements])
    .filter(
      (each) => isModuleStatement(each) || ts.isVariableStatement(each) || ts.isExpressionStatement(each),
    )
    // Code without semicolons puts one at the start of a line that begins with a bracket.
    .map(({ end }) => /[^\s];$/.test(text.slice(end - 2, end)));
  const literal = statements.find((each) => each.literal)?.literal;
  return {
    text,
    statements,
    scripts: parsed.map(({ script }) => script),
    hasErrors: parsed.some(({ hasErrors }) => hasErrors),
    usesSemicolons: endings.length > 0 ? endings.filter(Boolean).length * 2 >= endings.length : undefined,
    quote: literal ? text[literal.start] : parsed.map(({ tree }) => firstQuote(tree)).find(Boolean),
  };
}

export function isModuleStatement(node: TS.Node): node is TS.ImportDeclaration | TS.ExportDeclaration {
  return compiler().isImportDeclaration(node) || compiler().isExportDeclaration(node);
}

function readScript(
  tree: TS.SourceFile,
  start: number,
): { script: ScriptSpan; statements: ModuleStatement[] } {
  const first = tree.statements.find((each) => !isDirective(each));
  const importsStart = first
    ? spanWithComments(first, tree).start
    : Math.max(start, tree.text.trimEnd().length);
  const script = { start, end: tree.end, importsStart };
  const code = tree.statements.find((each) => !isDirective(each) && !isModuleStatement(each));
  const statements = tree.statements
    .filter(isModuleStatement)
    .map((node) => ({ ...readStatement(node, tree), isAtTop: node.end <= (code?.pos ?? tree.end), script }));
  return { script, statements };
}

function readStatement(
  node: TS.ImportDeclaration | TS.ExportDeclaration,
  tree: TS.SourceFile,
): Omit<ModuleStatement, "isAtTop" | "script"> {
  const ts = compiler();
  const isImport = ts.isImportDeclaration(node);
  const clause = isImport ? node.importClause : undefined;
  const isType = isImport ? clause?.phaseModifier === ts.SyntaxKind.TypeKeyword : node.isTypeOnly;
  const bindings = isImport ? clause?.namedBindings : node.exportClause;
  const list = bindings && "elements" in bindings ? bindings : undefined;
  const comments = new Set(commentsInside(node, tree));
  const names: ModuleName[] = [];
  const addUnbraced = (name: string, alias: string): number =>
    names.push({ name, alias, isType, inBraces: false });
  if (clause?.name) addUnbraced("default", clause.name.text);
  if (bindings && "name" in bindings) addUnbraced("*", bindings.name.text);
  if (!isImport && !bindings) addUnbraced("*", "*");
  if (list) names.push(...readList(list, isType, comments, tree));

  const { moduleSpecifier, attributes } = node;
  const literal = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier : undefined;
  return {
    ...statementSpan(node, tree),
    keyword: isImport ? "import" : "export",
    modifier: isType ? "type" : clause?.phaseModifier && "defer",
    names,
    specifier: literal?.text,
    literal: literal && spanOf(literal, tree),
    attributes: attributes?.getText(tree) ?? "",
    braces: list && spanOf(list, tree),
    hasTrailingComma: list?.elements.hasTrailingComma ?? false,
    otherComments: [...comments]
      .filter(({ start }) => !attributes || start < attributes.getStart(tree))
      .map(({ start, end }) => tree.text.slice(start, end)),
    withComments: spanWithComments(node, tree),
    withPragmas: spanWithComments(node, tree, PRAGMA),
  };
}

/** The names in braces. Each takes its own comments out of `comments`. */
function readList(
  list: TS.NamedImportsOrExports,
  isType: boolean,
  comments: Set<Span>,
  tree: TS.SourceFile,
): ModuleName[] {
  const { text } = tree;
  const take = (isOwn: (comment: Span) => boolean): string[] => {
    const own = [...comments].filter(isOwn);
    for (const each of own) comments.delete(each);
    return own.map(({ start, end }) => text.slice(start, end));
  };
  const breaksLine = (from: number, to: number): boolean => /[\r\n]/.test(text.slice(from, to));
  const opening = list.getStart(tree);
  return list.elements.map((element, index) => {
    const start = element.getStart(tree);
    const next = list.elements[index + 1];
    const nextStart = next?.getStart(tree) ?? list.end;
    const endsLine = (comment: Span): boolean =>
      !breaksLine(element.end, comment.start) && breaksLine(comment.end, nextStart);
    return {
      name: sourceName(element),
      alias: element.name.text,
      isType: isType || element.isTypeOnly,
      inBraces: true,
      startsLine: breaksLine(element.pos, start),
      commentsBefore: take((comment) => comment.start > opening && comment.end <= start),
      commentsAfter: take((comment) => {
        if (comment.start < start || comment.end > nextStart) return false;
        return next ? comment.end <= next.pos || endsLine(comment) : !breaksLine(element.end, comment.start);
      }),
    };
  });
}

function firstQuote(tree: TS.SourceFile): string | undefined {
  const ts = compiler();
  const search = (node: TS.Node): string | undefined => {
    if (ts.isJsxAttribute(node)) return undefined;
    const isTelling = ts.isStringLiteral(node) && !/["']/.test(node.text);
    return isTelling ? tree.text[node.end - 1] : ts.forEachChild(node, search);
  };
  return search(tree);
}
