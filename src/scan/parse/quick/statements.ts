import { endOfMatch, matchAt } from "../../../base/text-search.js";
import { isRelativeSpecifier } from "../../disk/paths.js";
import { type FoundImport, IGNORE_MARKER, type Span } from "../script.js";
import { BAIL_OUT, type Lexer, SPACE_AND_COMMENTS } from "./lexer.js";
import { endOfCall, endOfString, firstArgument, importOf } from "./values.js";

const NAME = String.raw`[\w$]+`;
/** Matches only comments that hold neither an import nor an ignore marker. */
const COMMENT = String.raw`\/\/(?!.*${IGNORE_MARKER}).*[\r\n]|\/\*(?:(?!import|\*\/)[^])*\*\/`;
const BINDINGS = String.raw`(\*)(?:\s*as\s+${NAME})?|\{([\w$\s,]*(?:(?:${COMMENT})[\w$\s,]*)*)\}`;
const CLAUSE = String.raw`(?:(type(?:of)?(?![\w$])\s*)|(?:source|defer)\s+)?(?:(?:(${NAME})\s*,\s*)?(?:${BINDINGS})|(${NAME}))`;
const SPECIFIER = String.raw`("[^"\\\r\n]+"|'[^'\\\r\n]+')`;
const ATTRIBUTES = String.raw`\s*with\s*\{[\w\s:,"'-]*\}|[ \t]*assert\s*\{[\w\s:,"'-]*\}`;
const STATEMENT = new RegExp(
  String.raw`(?:import|(?:import|export(?!\s+default\s))(?![\w$])\s*${CLAUSE}\s*(?<![\w$])from)\s*${SPECIFIER}(;|${ATTRIBUTES})?`,
  "y",
);
const ELEMENT = /\s*(?:(type(?:of)?)\s+)??([\w$]+)(?:\s+as\s+[\w$]+)?\s*(?:,|$)/y;
const COMMENTS = new RegExp(COMMENT, "g");
const IMPORT_EQUALS = /import\s+(type\s+)?[\w$]+\s*=\s*(?:(require\s*\()|(?!require\b)[\w$])/y;
const REFERENCE =
  /\/{3}[ \t]*<reference +(path|types|lib|no-default-lib) *= *("[^"\n]+"|'[^'\n]+')(?: +preserve="true")? *\/>/dy;

/** The `import` or `export … from` statement at a position, unless it has an escape, an odd name or a stray comment. */
export function importStatementAt(text: string, start: number): FoundImport | undefined {
  const match = matchAt(STATEMENT, text, start);
  if (!match) return undefined;
  let end = STATEMENT.lastIndex;
  const written = match[6] ?? "";
  const ending = match[7] ?? "";
  const literal = { start: end - ending.length - written.length, end: end - ending.length };
  if (ending !== ";") {
    if (ending.includes("resolution-mode")) return undefined;
    const next = endOfMatch(SPACE_AND_COMMENTS, text, end);
    if (text[next] === ";") end = next + 1;
    else if (matchAt(/(?:with|assert)\s*[{/]/y, text, next)) return undefined;
  }

  const names: string[] = (match[2] ?? match[5]) === undefined ? [] : ["default"];
  if (match[3]) names.push("*");
  let hasValue = names.length > 0;
  const elements = match[4]?.includes("/") ? match[4].replace(COMMENTS, " ").trimEnd() : match[4]?.trimEnd();
  for (let position = 0; elements && position < elements.length; position = ELEMENT.lastIndex) {
    const element = matchAt(ELEMENT, elements, position);
    if (!element) return undefined;
    names.push(element[2] ?? "");
    hasValue ||= element[1] === undefined;
  }
  const inlineTypes = match[1] === undefined && names.length > 0 && !hasValue;
  const typeOnly = match[1] !== undefined || inlineTypes;
  const specifier = written.slice(1, -1);
  return { form: "import", specifier, names, typeOnly, inlineTypes, dynamic: false, start, end, literal };
}

/** `import a = require("a")`. It finds no import in `import a = b.c`, and bails out at any other statement. */
export function importEqualsAt(lexer: Lexer, keyword: number): FoundImport[] {
  const { text } = lexer;
  const match = matchAt(IMPORT_EQUALS, text, keyword);
  if (!match) throw BAIL_OUT;
  if (match[2] === undefined) return [];
  const literal = firstArgument(lexer, IMPORT_EQUALS.lastIndex - 1);
  if (!literal) throw BAIL_OUT;
  const callEnd = endOfCall(lexer, literal);
  const next = lexer.after(callEnd);
  const previous = lexer.tokenBefore(keyword);
  const span = {
    start: previous.text === "export" ? previous.start : keyword,
    end: text[next] === ";" ? next + 1 : callEnd,
  };
  return importOf(lexer, "require", literal, span, ["*"], { typeOnly: match[1] !== undefined });
}

/** Reads `declare module "name"`, given the position of `module`. */
export function moduleDeclarationAt(lexer: Lexer, keyword: number): FoundImport[] {
  const end = keyword + "module".length;
  const start = lexer.after(end);
  const literal = { start, end: endOfString(lexer.text, start) };
  const declare = lexer.tokenBefore(keyword);
  const isPlain =
    declare.text === "declare" &&
    lexer.tokenBefore(declare.start).text !== "export" &&
    !lexer.hasLineBreak(declare.end, start);
  if (literal.end < 0 || !isPlain || lexer.open.length > 0 || lexer.grammar === "js") throw BAIL_OUT;
  const form = isRelativeSpecifier(lexer.text.slice(start + 1, literal.end - 1)) ? "import" : "augmentation";
  return importOf(lexer, form, literal, { start: declare.start, end: literal.end }, [], { typeOnly: true });
}

/** A triple-slash reference. One to `types` counts only if it is a path. */
export function referenceIn(lexer: Lexer, { start }: Span): FoundImport[] {
  const match = matchAt(REFERENCE, lexer.text, start);
  const [from, to] = match?.indices?.[2] ?? [];
  if (!match || from === undefined || to === undefined) throw BAIL_OUT;
  const isPath =
    match[1] === "path" || (match[1] === "types" && isRelativeSpecifier(lexer.text.slice(from + 1, to - 1)));
  const span = { start, end: start + match[0].length };
  return isPath ? importOf(lexer, "path", { start: from, end: to }, span, [], { typeOnly: true }) : [];
}
