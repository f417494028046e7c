import { lineFinder, offsetFinder } from "../../base/lines.js";
import { parseFile } from "../../scan/parse/parse-file.js";
import type { ImportRequest, ParsedImport } from "../../scan/parse/parsed-file.js";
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
  String.raw`(?<![\w$.])(${MOCK.source}|(?:t\.)?mock\.module|require\.resolve|import\.meta\.resolve)\s*(?:<[^()]*(?:\([^()]*\)[^()]*)?>)?\((?=\s*["'\`])`,
  "g",
);

/** Every specifier in a source file: those of its imports, and those in mocks, `require.resolve` and JSDoc. */
export function findSpecifiers(file: string, text: string): WrittenSpecifier[] {
  const found = specifiersIn(file, text, 0);
  // Each such call is disguised as an `import()` of the same length, so that the parser tells code from strings.
  const callees = new Map<number, string>();
  const disguised = text.replace(NAMING_CALL, (call: string, callee: string, start: number) => {
    callees.set(
      text.slice(start + call.length).search(/\S/) + start + call.length + 1,
      callee.replace(/\s/g, ""),
    );
    return "import(".padEnd(call.length);
  });
  const lineAt = lineFinder(text);
  for (const each of callees.size > 0 ? specifiersIn(file, disguised, 0) : []) {
    const callee = callees.get(each.start);
    const form = callee && /^(?:jest|require)\./.test(callee) ? "require" : "import";
    if (callee) found.push({ ...each, form, callee, names: [] });
  }
  // The compiler ignores the types in the JSDoc of a TypeScript file, but editors follow them.
  if (grammarOf(file) !== "js")
    for (const { 0: comment, index } of text.matchAll(/(?<=^\s*)\/\*\*(?!\/)[^]*?\*\//gm))
      if (comment.includes("import")) found.push(...specifiersIn("comment.js", comment, index));
  const distinct = new Map(found.map((each) => [each.start, { ...each, line: lineAt(each.start) }]));
  return [...distinct.values()].sort((a, b) => a.start - b.start);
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

function specifiersIn(file: string, text: string, offset: number): WrittenSpecifier[] {
  const offsetOf = offsetFinder(text);
  return parseFile(file, text, "imports").imports.map((parsed: ParsedImport) => {
    const quote = offset + offsetOf({ line: parsed.specifierLine, column: parsed.specifierColumn });
    return { ...parsed, start: quote + 1, end: quote + parsed.specifierLength - 1 };
  });
}
