// What the code around a call says about it. imported-names.ts answers the same from a syntax tree.
import { endOfMatch, matchAt } from "../../../base/text-search.js";
import type { Span } from "../script.js";
import { BAIL_OUT, type Lexer } from "./lexer.js";

const EVERYTHING = ["*"];
const MEMBER = /\??\.\s*([\w$]+)(?![\\\x80-\uffff])/y;
const CAST =
  /[ \t]+as\s+(?:typeof\s+)?(?:import\(\s*["'][^"'\\\n]+["']\s*\)|[\w$.]+(?:<[\w$\s,.]+>)?|\{[^{}"'`/]*\})(?=\s*[;,)])/y;
/** After the module, an operator or a call means that all of it is used. */
const OPERATOR = /[(*/%&|^?`]|[=!]==?|\+(?!\+)|-(?!-)|in(?:stanceof)?\s/y;
const BINDING =
  /\s*(?:\.\.\.\s*[\w$]+|([\w$]+)(?:\s*:\s*(?:[\w$]+|\{[\w$\s,:]*\}))?(?:\s*=\s*[\w$]+)?)\s*(?:,|$)/y;
const PATTERN = String.raw`\{((?:[^{}]|\{[^{}]*\})*)\}`;
/** These three patterns match the text before the position at which they are tried. */
const DECLARED_PATTERN = new RegExp(String.raw`(?<=(?<![\w$.])(?:const|let|var)\s*${PATTERN})`, "y");
const DECLARED_NAME = /(?<=(?<![\w$.])(?:const|let|var)\s+[\w$]+(?:\s*:[\w$\s.<>|,[\]]+)?)/y;
const ASSIGNED_NAME = /(?<=(?:^|[\n;{}(,=)])[ \t]*(?<![:|&]\s*)[\w$][\w$.]*(?:\[[\w$"'./-]+\])?)/y;
const CALLBACK = new RegExp(
  String.raw`\s*\(\s*(?:async\s*)?(?:function\s*[\w$]*\s*)?(?:\(\s*(?:(\))|${PATTERN}|[\w$]+(?=\s*[,):]))|(?!(?:async|function)\b)[\w$.]+(?=\s*(?:=>|[,()])))`,
  "y",
);
const BEFORE_VALUE = new Set(["await", "return", "yield", "void", "default", "..."]);
const TYPE_OPERATORS = new Set(["keyof", "typeof", "extends", "as", "satisfies", "readonly", "new", "is"]);

/** The names that the code around a `require()`, or an awaited `import()`, takes from the module. */
export function namesImportedFromModule(lexer: Lexer, call: Span): readonly string[] {
  const { text } = lexer;
  const { start, end } = withWrappers(lexer, call);
  const previous = lexer.tokenBefore(start);
  const next = lexer.after(end);
  if (previous.text === "new") throw BAIL_OUT;
  const member = matchAt(MEMBER, text, next)?.[1];
  if (member !== undefined) return [member];
  if (!endsExpression(lexer, end)) {
    if (previous.text === "void" || !matchAt(OPERATOR, text, next) || text.startsWith("?.", next))
      throw BAIL_OUT;
    return EVERYTHING;
  }
  if (previous.text !== "=" || /[=!<>+|&?-]/.test(text.charAt(previous.start - 1))) {
    return isDiscarded(lexer, start, next) ? [] : EVERYTHING;
  }
  const target = lexer.before(previous.start);
  const pattern = text[target - 1] === "}" ? matchAt(DECLARED_PATTERN, text, target)?.[1] : undefined;
  if (pattern !== undefined) return namesIn(pattern);
  if (matchAt(DECLARED_NAME, text, target) ?? matchAt(ASSIGNED_NAME, text, target)) return EVERYTHING;
  throw BAIL_OUT;
}

/** The names that the code around an `import()` takes from the module. */
export function namesImportedFromPromise(lexer: Lexer, call: Span): readonly string[] {
  const { text } = lexer;
  const { start, end } = withWrappers(lexer, call);
  const previous = lexer.tokenBefore(start);
  const next = lexer.after(end);
  const member = matchAt(MEMBER, text, next)?.[1];
  if (member === "then") {
    const callback = matchAt(CALLBACK, text, MEMBER.lastIndex);
    if (!callback) throw BAIL_OUT;
    // Without an arrow or the keyword, the parentheses are those of a call or of any expression.
    const isFunction = /^[^{]*\bfunction\b/.test(callback[0]);
    const rest = isFunction ? /[\s,):]/y : callback[1] ? /\s*=>/y : /\s*(?::[^()]*)?\)\s*=>/y;
    if (callback[1] === undefined && callback[2] === undefined) return EVERYTHING;
    if (!matchAt(rest, text, CALLBACK.lastIndex) || /^\s*\(\s*async\(?\w/.test(callback[0])) throw BAIL_OUT;
    return callback[2] === undefined ? [] : namesIn(callback[2]);
  }
  if (member !== undefined) return EVERYTHING;
  if (previous.text === "await") {
    // A cast holds the whole `await`, and is then looked at again.
    const awaited = { start: previous.start, end: start === call.start ? call.end : end };
    if (text[next] === "(" || text[next] === "`") throw BAIL_OUT;
    return namesImportedFromModule(lexer, awaited);
  }
  if (!endsExpression(lexer, end)) throw BAIL_OUT;
  return isDiscarded(lexer, start, next) ? [] : EVERYTHING;
}

/** Whether what starts here is surely a value, and no type. `level` is how many brackets are open there. */
export function isValueAt(lexer: Lexer, position: number, level = lexer.open.length): boolean {
  const { text } = lexer;
  const previous = lexer.tokenBefore(position);
  const bracket = lexer.open[level - 1] ?? -1;
  if (BEFORE_VALUE.has(previous.text)) return previous.text !== "...";
  switch (previous.text) {
    case "=": {
      const target = lexer.before(previous.start);
      const isAssigned =
        matchAt(ASSIGNED_NAME, text, target) && !matchAt(/(?<=[,<]\s*[\w$]+)/y, text, target);
      return Boolean(matchAt(DECLARED_NAME, text, target) ?? isAssigned);
    }
    case "=>": {
      const parameters = matchAt(/(?<=((async\s*)?\([\w$\s,:]*\)\s*))/y, text, previous.start);
      if (!parameters) return /[\w$]/.test(text.charAt(lexer.before(previous.start) - 1));
      return (
        parameters[2] !== undefined || isValueAt(lexer, previous.start - (parameters[1]?.length ?? 0), level)
      );
    }
    case ":": {
      const separator = lexer.tokenBefore(keyStart(text, previous.start)).text;
      const isMember = text[bracket] === "{" && (separator === "{" || separator === ",");
      return isMember && isValueAt(lexer, bracket, level - 1);
    }
    case "(":
    case "[":
    case ",":
      if (text[bracket] === "(" && isCall(lexer, bracket)) return true;
      return text[bracket] !== "{" && level > 0 && isValueAt(lexer, bracket, level - 1);
    case "{":
      return lexer.embedsExpression(bracket) && text[bracket - 1] !== "$";
    default:
      return false;
  }
}

/**
 * Whether an `import("x").A` or a `typeof import("x")` that starts here is a type. As a value, it would
 * take a member of a promise, which is of no use, so a place where a type may stand is proof enough.
 */
export function isTypeAt(lexer: Lexer, position: number): boolean {
  const { text, start } = lexer.tokenBefore(position);
  if (TYPE_OPERATORS.has(text)) return text !== "typeof" && text !== "new";
  if (text === "=") return matchAt(/(?<=\btype\s+[\w$]+(?:<[^;]{0,200}>)?\s*)/y, lexer.text, start) !== null;
  if (text === ":" && matchAt(/(?<=\s|\bcase\b[^:;]*|\bdefault)/y, lexer.text, start)) return false;
  if (text === "<") return /[\w$]/.test(lexer.text.charAt(start - 1));
  const isDoubled = lexer.text[start - 1] === text;
  const isInList = lexer.text[lexer.open.at(-1) ?? -1] === "[";
  return /^[:|&,]$/.test(text) && !isDoubled && !isInList && !isValueAt(lexer, position);
}

function keyStart(text: string, colon: number): number {
  return colon - (matchAt(/(?<=([\w$]+|"[^"\n]*"|'[^'\n]*'))/y, text, colon)?.[1]?.length ?? 0);
}

/** Whether an opening parenthesis follows a callee, or a keyword such as `if`, and so groups nothing. */
export function isCall(lexer: Lexer, parenthesis: number): boolean {
  const { text, end } = lexer.tokenBefore(parenthesis);
  if (TYPE_OPERATORS.has(text) || BEFORE_VALUE.has(text)) return false;
  if (/[^-+*/%&|^~?:;,=([{]$/.test(text) && text !== "=>" && lexer.hasLineBreak(end, parenthesis))
    throw BAIL_OUT;
  if (text === ">" && end === parenthesis) return true;
  return !lexer.expectsOperand(parenthesis);
}

/** The expression with the casts and the parentheses that only wrap it. */
function withWrappers(lexer: Lexer, call: Span): Span {
  const { text } = lexer;
  let { start, end } = call;
  for (;;) {
    end = Math.max(end, endOfMatch(CAST, text, end));
    const [opening, closing] = [lexer.before(start) - 1, lexer.after(end)];
    if (text[opening] !== "(" || text[closing] !== ")" || isCall(lexer, opening)) return { start, end };
    [start, end] = [opening, closing + 1];
  }
}

function endsExpression(lexer: Lexer, end: number): boolean {
  const next = lexer.after(end);
  if (/^[;,)\]}:]?$/.test(lexer.text.charAt(next))) return true;
  return (
    lexer.hasLineBreak(end, next) && matchAt(/(?!in(?:stanceof)?\s)[\w$"'@]/y, lexer.text, next) !== null
  );
}

/** Whether a complete expression is a statement of its own, or is thrown away with `void`. */
function isDiscarded(lexer: Lexer, start: number, next: number): boolean {
  const { text, open } = lexer;
  const previous = lexer.tokenBefore(start);
  if (previous.text === "void") return true;
  if (/[,)\]:]/.test(text.charAt(next))) return false;
  const bracket = open.findLast((position) => position < start) ?? -1;
  if (bracket >= 0 && (text[bracket] !== "{" || lexer.embedsExpression(bracket))) return false;
  if (["", ";", "{", "}", ")", "else", "do"].includes(previous.text)) return true;
  if (previous.text === ":") {
    // A `case` or a label is followed by a statement, and a key or a `?` by a value.
    if (
      isValueAt(lexer, start, open.indexOf(bracket) + 1) ||
      matchAt(/(?<=\?\s[^;{}:?]*)/y, text, previous.start)
    )
      return false;
    throw BAIL_OUT;
  }
  const isOnNewLine = lexer.hasLineBreak(previous.end, start);
  if (isOnNewLine && ["return", "yield", "!", "+", "-", ">"].includes(previous.text)) throw BAIL_OUT;
  if (previous.text === ">") throw BAIL_OUT;
  if (BEFORE_VALUE.has(previous.text) || lexer.expectsOperand(start)) return false;
  if (isOnNewLine) return true;
  throw BAIL_OUT;
}

/** The names of a destructuring, given what is between its braces. */
function namesIn(pattern: string): string[] {
  const bindings = pattern.trimEnd();
  const names: string[] = [];
  for (let position = 0; position < bindings.length; position = BINDING.lastIndex) {
    const binding = matchAt(BINDING, bindings, position);
    if (!binding) throw BAIL_OUT;
    names.push(binding[1] ?? "*");
  }
  return names;
}
