import { matchAt } from "../../base/text-search.js";
import type { FoundImport } from "./script.js";
import { hasTrigger, IGNORE_MARKER } from "./triggers.js";

const NAME = String.raw`[\w$]+`;
const BINDINGS = String.raw`(\*)(?:\s*as\s+${NAME})?|\{([\w$\s,]*)\}`;
const CLAUSE = String.raw`(?:(type\b\s*)|source\s+)?(?:(?:(${NAME})\s*,\s*)?(?:${BINDINGS})|(${NAME}))`;
const STATEMENT = new RegExp(
  String.raw`(?:import|(?:import|export)\b\s*${CLAUSE}\s*\bfrom)\s*(?:"([^"\\\r\n]+)"|'([^'\\\r\n]+)');?`,
  "y",
);
const ELEMENT = /^\s*(?:(type)\s+)??([\w$]+)(?:\s+as\s+[\w$]+)?\s*$/;

/** The static import or re-export at a position, if it is written with no comment, escape or odd name. */
export function plainImportAt(text: string, start: number): FoundImport | undefined {
  const match = matchAt(STATEMENT, text, start);
  if (!match) return undefined;
  const [statement, type, leadingDefault, star, elements, loneDefault, doubleQuoted, singleQuoted] = match;
  const hasDefault = (leadingDefault ?? loneDefault) !== undefined;
  const names = hasDefault ? ["default"] : [];
  if (star) names.push("*");

  let hasValue = names.length > 0;
  for (const element of elements?.split(",") ?? []) {
    const parts = ELEMENT.exec(element);
    if (parts?.[2]) {
      names.push(parts[2]);
      hasValue ||= !parts[1];
    } else if (element.trim()) return undefined;
  }
  const specifier = doubleQuoted ?? singleQuoted ?? "";
  const literalEnd = start + statement.length - (statement.endsWith(";") ? 1 : 0);
  return {
    form: "import",
    specifier,
    literal: { start: literalEnd - specifier.length - 2, end: literalEnd },
    names,
    typeOnly: type !== undefined || (names.length > 0 && !hasValue),
    dynamic: false,
    start,
    end: start + statement.length,
  };
}

/** Space, a comment, a shebang or a directive. */
const FILLER = /\s+|\/\/.*|\/\*[^]*?\*\/|^#!.*|(["'])use [\w ]+\1(?:;|(?=[\r\n]))/y;
const TELLING_COMMENT = new RegExp(String.raw`${IGNORE_MARKER}|<reference\s|@import\b|\bimport\s*\(`);

const CONTINUATION = /(?:\s|\/\/.*[\r\n]|\/\*(?:[^*]|\*(?!\/))*\*\/)+;|\s*(?:with|assert)\b/y;

/**
 * All imports of a script that has nothing but plain ones at its top, as most have. No string,
 * template or JSX can be open there, so this needs no parser, and the compiler stays unloaded.
 */
export function readPlainHeader(text: string): FoundImport[] | undefined {
  const imports: FoundImport[] = [];
  let position = 0;
  for (;;) {
    FILLER.lastIndex = position;
    if (FILLER.test(text)) {
      position = FILLER.lastIndex;
      continue;
    }
    const found = plainImportAt(text, position);
    if (!found || matchAt(CONTINUATION, text, found.literal.end)) break;
    imports.push(found);
    position = found.end;
  }
  return hasTrigger(text, position) || TELLING_COMMENT.test(text.slice(0, position)) ? undefined : imports;
}
