import type { ModuleName, ModuleStatement } from "../../scan/parse/module-syntax.js";

export interface CodeStyle {
  readonly lineBreak: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolons: boolean;
  readonly bracketSpacing: boolean;
  readonly trailingComma: boolean;
  /** Whether the file writes `import { type A, b }` rather than a separate `import type`. */
  readonly inlineTypes: boolean;
  /** The width at which a formatter wraps the statements. It is `undefined` if people lay them out by hand. */
  readonly width: number | undefined;
}

export type Printable = Pick<
  ModuleStatement,
  "keyword" | "modifier" | "names" | "specifier" | "attributes" | "otherComments"
>;

/** Prints a statement as Prettier would, or with the line breaks of its names if the style has no width. */
export function printStatement(statement: Printable, style: CodeStyle, margin = ""): string {
  const { lineBreak, width } = style;
  const listed = statement.names.filter(({ inBraces }) => inBraces);
  const line = printOnOneLine(statement, style);
  const comments = [...statement.otherComments, ...statement.names.flatMap(commentsOf)];
  const wraps =
    comments.some((comment) => /^\/\/|\n/.test(comment)) ||
    (width === undefined
      ? listed.some(({ startsLine }) => startsLine)
      : margin.length + line.length > width && canWrap(statement.names));
  if (!wraps) return line;
  if (listed.length === 0) {
    const names = statement.names.map((each) => ({ ...each, commentsBefore: [], commentsAfter: [] }));
    return [...comments, printOnOneLine({ ...statement, names, otherComments: [] }, style)].join(
      lineBreak + margin,
    );
  }

  const newLine = lineBreak + margin + style.indent;
  const items = listed.map((each, index) => {
    const { commentsBefore = [], commentsAfter = [] } = each;
    const previous = listed[index - 1];
    const staysOnLine =
      width === undefined && each.startsLine === false && previous && commentsOf(previous).length === 0;
    const comma = index < listed.length - 1 || style.trailingComma ? "," : "";
    const isLineComment = (comment: string): boolean => comment.startsWith("//");
    const name = [
      printName(each, statement, style),
      ...commentsAfter.filter((it) => !isLineComment(it)),
    ].join(" ");
    const own = [name + comma, ...commentsAfter.filter(isLineComment)].join(" ");
    return (staysOnLine ? " " : newLine) + [...commentsBefore, own].join(newLine);
  });
  const closing = statement.otherComments.map((comment) => newLine + comment);
  return assemble(statement, `{${[...items, ...closing].join("")}${lineBreak}${margin}}`, style);
}

export function printOnOneLine(statement: Printable, style: CodeStyle): string {
  const items = statement.names
    .filter(({ inBraces }) => inBraces)
    .map((each) => printWithComments(each, statement, style));
  const inner = [items.join(", "), ...statement.otherComments].join(" ");
  const space = style.bracketSpacing ? " " : "";
  if (items.length > 0) return assemble(statement, `{${space}${inner}${space}}`, style);
  return [assemble(statement, undefined, style), ...statement.otherComments].join(" ");
}

/** Prettier leaves a statement with a single name on one line, however long it is. */
export function canWrap(names: readonly ModuleName[]): boolean {
  return names.some(({ inBraces }) => inBraces) && (names.length > 1 || names.flatMap(commentsOf).length > 0);
}

export function printString(value: string, quote: string): string {
  return quote + value.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}

function assemble(statement: Printable, braces: string | undefined, style: CodeStyle): string {
  const { keyword, modifier, names, specifier, attributes } = statement;
  const unbraced = names
    .filter(({ inBraces }) => !inBraces)
    .map((each) => printWithComments(each, statement, style));
  const clause = [...unbraced, ...(braces ? [braces] : [])].join(", ") || (keyword === "export" ? "{}" : "");
  const from =
    specifier === undefined ? [] : [clause && "from", printString(specifier, style.quote), attributes];
  return [keyword, modifier, clause, ...from].filter(Boolean).join(" ") + (style.semicolons ? ";" : "");
}

function printWithComments(name: ModuleName, statement: Printable, style: CodeStyle): string {
  return [
    ...(name.commentsBefore ?? []),
    printName(name, statement, style),
    ...(name.commentsAfter ?? []),
  ].join(" ");
}

function printName(
  { name, alias, isType, inBraces }: ModuleName,
  statement: Printable,
  style: CodeStyle,
): string {
  const print = (word: string): string =>
    /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(word) ? word : printString(word, style.quote);
  if (!inBraces) return name === "*" && alias !== "*" ? `* as ${print(alias)}` : alias;
  const mark = isType && statement.modifier !== "type" ? "type " : "";
  return mark + (name === alias ? print(name) : `${print(name)} as ${print(alias)}`);
}

function commentsOf({ commentsBefore = [], commentsAfter = [] }: ModuleName): string[] {
  return [...commentsBefore, ...commentsAfter];
}
