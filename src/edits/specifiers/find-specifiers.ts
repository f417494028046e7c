import { lineFinder, offsetFinder } from "../../base/lines.js";
import { parseFile } from "../../scan/parse/parse-file.js";
import { type ImportRequest, STATIC_IMPORT } from "../../scan/parse/parsed-file.js";
import { grammarOf } from "../../scan/parse/script.js";
import type { TextEdit } from "../change.js";

/** A specifier in a file's text. The offsets leave out its quotes. */
export interface WrittenSpecifier extends ImportRequest {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** The function that it is passed to, such as `vi.mock`, if that names a module without importing it. */
  readonly callee?: string | undefined;
}

const MOCK =
  /(?:jest|vi|vitest|sb)\s*\.\s*(?:(?:do|un|doUn|dont|set|deepUn)?[mM]ock|unstable_(?:un)?mockModule)/;
const NAMING_CALL = new RegExp(
  String.raw`(?<![\w$.])(${MOCK.source}|(?:t\.)?mock\.module|require\.resolve|import\.meta\.resolve)\s*(?:<[^()]*(?:\([^()]*\)[^()]*)?>)?\((?=\s*(?:/\*.*?\*/\s*|//.*\s*)*(["'\`])([^"'\`\\\n]+)\2\s*[,)])`,
  "dg",
);
const JSDOC = /^[ \t]*\/\*\*(?!\/)[^]*?\*\//gm;
const JSDOC_SPECIFIER = /(?:\bimport\(\s*|@import\b[^"'@]*\bfrom\s*)(["'])([^"'\\\n]+)\1/dg;

/** Every specifier in a source file: those of its imports, and those in mocks, `require.resolve` and JSDoc. */
export function findSpecifiers(file: string, text: string): WrittenSpecifier[] {
  const offsetOf = offsetFinder(text);
  const lineAt = lineFinder(text);
  const found = parseFile(file, text, "imports").imports.map((parsed): WrittenSpecifier => {
    const quote = offsetOf({ line: parsed.specifierLine, column: parsed.specifierColumn });
    // In a component's markup, an attribute needs no quotes.
    const quotes = /["'`]/.test(text.charAt(quote)) ? 1 : 0;
    return { ...parsed, start: quote + quotes, end: quote + parsed.specifierLength - quotes };
  });
  const add = (match: RegExpExecArray, offset: number, more: Partial<WrittenSpecifier>): void => {
    const [start = 0, end = 0] = match.indices?.at(-1)?.map((index) => index + offset) ?? [];
    if (found.some((each) => each.start === start)) return;
    found.push({
      ...STATIC_IMPORT,
      specifier: text.slice(start, end),
      start,
      end,
      line: lineAt(start),
      ...more,
    });
  };

  // To tell a call from the same words in a string, each is turned into a `require` for the parser to find.
  const calls = [...text.matchAll(NAMING_CALL)];
  let count = 0;
  const probe =
    calls.length > 0 ? text.replace(NAMING_CALL, () => `f(require("call:${String(count++)}"),`) : "";
  const inCode = new Set(
    probe === "" ? [] : parseFile(file, probe, "imports").imports.map(({ specifier }) => specifier),
  );
  calls.forEach((call, index) => {
    const callee = (call[1] ?? "").replace(/\s/g, "");
    if (inCode.has(`call:${String(index)}`) && !call[3]?.includes("${"))
      add(call, 0, { callee, names: [], form: /^(?:jest|require)\./.test(callee) ? "require" : "import" });
  });
  // The compiler ignores the types in the JSDoc of a TypeScript file, but editors follow them.
  if (grammarOf(file) !== "js")
    for (const { 0: comment, index } of text.matchAll(JSDOC))
      for (const match of comment.matchAll(JSDOC_SPECIFIER)) add(match, index, { typeOnly: true, names: [] });
  return found.sort((a, b) => a.start - b.start);
}

/** The edit that puts another specifier between the same quotes. */
export function replaceSpecifier(
  text: string,
  { start, end }: Pick<WrittenSpecifier, "start" | "end">,
  specifier: string,
): TextEdit {
  const quote = text.charAt(start - 1);
  const escaped = specifier.replace(/["'`\\]|\$(?=\{)/g, (character) =>
    character === quote || character === "\\" || (character === "$" && quote === "`")
      ? `\\${character}`
      : character,
  );
  return { start, end, text: escaped };
}
