import { endOfMatch, matchAt } from "../../../base/text-search.js";
import { type FoundImport, IGNORE_MARKER } from "../script.js";

const NAME = String.raw`[\w$]+`;
/** A comment that could mean something is not passed over. */
const COMMENT = String.raw`\/\/(?!.*${IGNORE_MARKER}).*[\r\n]|\/\*(?:(?!import|\*\/)[^])*\*\/`;
const BINDINGS = String.raw`(\*)(?:\s*as\s+${NAME})?|\{([\w$\s,]*(?:(?:${COMMENT})[\w$\s,]*)*)\}`;
const CLAUSE = String.raw`(?:(type(?:of)?\b\s*)|(?:source|defer)\s+)?(?:(?:(${NAME})\s*,\s*)?(?:${BINDINGS})|(${NAME}))`;
const SPECIFIER = String.raw`("[^"\\\r\n]+"|'[^'\\\r\n]+')`;
const ATTRIBUTES = String.raw`\s*with\s*\{[\w\s:,"'-]*\}|[ \t]*assert\s*\{[\w\s:,"'-]*\}`;
const STATEMENT = new RegExp(
  String.raw`(?:import|(?:import|export(?!\s+default\s))(?![\w$])\s*${CLAUSE}\s*(?<![\w$])from)\s*${SPECIFIER}(;|${ATTRIBUTES})?`,
  "y",
);
const ELEMENT = /\s*(?:(type(?:of)?)\s+)??([\w$]+)(?:\s+as\s+[\w$]+)?\s*(?:,|$)/y;
const COMMENTS = new RegExp(COMMENT, "g");
const SPACE_AND_COMMENTS = /\s*(?:(?:\/\/.*|\/\*[^]*?\*\/)\s*)*/y;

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
