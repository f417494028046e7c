import { lineBreakOf } from "../../base/lines.js";
import type { ModuleName, ModuleStatement, ModuleSyntax } from "../../scan/parse/module-syntax.js";
import type { FormatterSettings } from "./formatter-settings.js";
import { canWrap, printOnOneLine } from "./print-statement.js";
import type { CodeStyle } from "./print-statement.js";

const USUAL_WIDTHS = [80, 100, 120];

/**
 * The style that a file shows. What it does not show comes from `fallback`, which is the style of a related
 * file, and then from the formatter's settings.
 */
export function codeStyleOf(
  syntax: ModuleSyntax,
  formatter: FormatterSettings | undefined,
  fallback?: CodeStyle,
): CodeStyle {
  const { text, statements } = syntax;
  const lists = statements.filter(({ names }) => names.some(({ inBraces }) => inBraces));
  const flat = lists.find((each) => !isWrapped(each));
  const wrapped = lists.find(isWrapped);
  const marksInline = (each: ModuleStatement): boolean => !each.modifier && each.names.some(isType);
  const marksTypes = statements.some(({ names }) => names.some(isType));
  const style: CodeStyle = {
    lineBreak: lineBreakOf(text) ?? fallback?.lineBreak ?? "\n",
    indent: indentStepOf(text.slice(wrapped?.start)) ?? fallback?.indent ?? "  ",
    quote: syntax.quote ?? fallback?.quote ?? (formatter?.singleQuote === true ? "'" : '"'),
    semicolons: syntax.usesSemicolons ?? fallback?.semicolons ?? formatter?.semi !== false,
    bracketSpacing: flat?.braces
      ? text[flat.braces.start + 1] === " "
      : (fallback?.bracketSpacing ?? formatter?.bracketSpacing !== false),
    trailingComma:
      wrapped?.hasTrailingComma ?? fallback?.trailingComma ?? formatter?.trailingComma !== "none",
    inlineTypes: marksTypes ? statements.some(marksInline) : (fallback?.inlineTypes ?? false),
    width: undefined,
  };
  const configured = typeof formatter?.printWidth === "number" ? [formatter.printWidth] : [];
  const widths = [...configured, ...(fallback?.width ? [fallback.width] : []), ...USUAL_WIDTHS];
  return { ...style, width: widths.find((width) => lists.every((each) => obeys(each, width, style, text))) };
}

function isWrapped({ names }: Pick<ModuleStatement, "names">): boolean {
  return names.some(({ startsLine }) => startsLine);
}

/** The spaces or tabs before a statement on its line. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset))?.[0] ?? "";
}

function isType(name: ModuleName): boolean {
  return name.isType;
}

/** Whether a formatter with this line width would have laid out the statement as it is. */
function obeys(statement: ModuleStatement, width: number, style: CodeStyle, text: string): boolean {
  const line = printOnOneLine(statement, style);
  if (/\/[/*]/.test(text.slice(statement.braces?.start, statement.braces?.end))) return true;
  const isTooLong = indentAt(text, statement.start).length + line.length > width;
  return isWrapped(statement) === (isTooLong && canWrap(statement.names));
}

/** How much further the first line inside a pair of braces is indented than the line that opens them. */
function indentStepOf(text: string): string | undefined {
  return /^([ \t]*)[^\s*/].*\{\r?\n\1([ \t]+)\S/m.exec(text)?.[2];
}
