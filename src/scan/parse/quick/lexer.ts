import { entry } from "../../../base/collections.js";
import { endOfMatch, matchAt } from "../../../base/text-search.js";
import type { Grammar, Span } from "../script.js";

/** Ends the quick pass, and leaves the script to the compiler. It is made once, because a stack trace is slow to make. */
export const BAIL_OUT = new Error("The quick pass cannot read this script.");

const MAX_DEPTH = 300;
const STRING = /"[^"\\\r\n]*(?:\\(?:\r\n|[^])[^"\\\r\n]*)*"|'[^'\\\r\n]*(?:\\(?:\r\n|[^])[^'\\\r\n]*)*'/y;
const TEMPLATE_TEXT = /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)/y;
export const REGULAR_EXPRESSION = /\/((?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+)\/([a-z]*)/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
export const SPACE_AND_COMMENTS = /\s*(?:(?:\/\/.*|\/\*[^]*?\*\/)\s*)*/y;
/** The dots of a spread and of `1.` are not followed by a member's name. */
const AFTER_OTHER_DOT = /(?<=\.\.\.|(?<![\w$]|[^\0-\x7f\s]|(?<!\.\.)\.)\d[\d_]*\.)/y;
const AFTER_LOOP_VARIABLE = /(?<=\bfor\s*\(\s*(?:const|let|var)\s+[\w$]+\s+)/y;
const JSX_NAME = /(?:[\w$.:-]|[^\0-\x7f\s])*/y;
const JSX_ATTRIBUTES = /(?:[\w$:=\s\x80-\uffff-]+|"[^"]*"|'[^']*')*/y;
const JSX_TEXT = /[^<>{}]*/y;
/** What follows the name in `<T,>(a) => a` and its like. */
const AFTER_TYPE_PARAMETER = /\s*(?:[,=]|extends\s+[^\s=>/])/y;

/** After these words, a slash starts a regular expression, and `<` an element. */
const BEFORE_OPERAND = new Set(
  "return typeof instanceof in void delete new throw case default do else".split(" "),
);
/** The same, unless they name a variable. */
const MOSTLY_BEFORE_OPERAND = new Set(["await", "yield", "of"]);
const BEFORE_CONDITION = new Set(["if", "while", "for", "with", "await"]);

/** What the lexer reports to the code that uses it. */
export interface Listener {
  /** A global pattern for the words that it reads, and for each of ``"'`/(){}[]``, and `<` if there is JSX. */
  readonly stops: RegExp;
  /** Reads from a word in the code, and says where to go on. */
  word(word: string, start: number): number;
  comment(comment: Span): void;
  /** Is called at the end of each string or template. */
  string(end: number): void;
  /** Whether nothing from here on can matter. */
  isDone(position: number): boolean;
}

/**
 * Tells code from strings, comments, templates, regular expressions and JSX, and keeps count of the
 * brackets. It jumps from one significant character to the next, and makes no tokens of the text between.
 */
export class Lexer {
  /** Where the brackets that are open stand. Those of templates and JSX are among them. */
  readonly open: number[] = [];
  /** The braces that hold an expression of a template or of JSX. */
  readonly #embedding = new Set<number>();
  readonly #commentsByEnd = new Map<number, number>();
  readonly #lastClosings = new Map<string, number>();
  /** Where the last regular expression or element ended: its last character looks like an operator. */
  #operandEnd = -1;
  #lastParenthesis = -1;
  #depth = 0;

  constructor(
    readonly text: string,
    readonly grammar: Grammar,
    private readonly listener: Listener,
  ) {}

  run(start: number): void {
    this.#code(start, -1);
  }

  /** Where the next token starts. */
  after(position: number): number {
    return endOfMatch(SPACE_AND_COMMENTS, this.text, position);
  }

  /** Where the token before a position ends, if the lexer has come so far. */
  before(position: number): number {
    for (let end = position; ;) {
      const comment = this.#commentsByEnd.get(end);
      if (comment !== undefined) end = comment;
      else if (end > 0 && isSpace(this.text.charCodeAt(end - 1))) end--;
      else return end;
    }
  }

  /** The word or the character before a position, `=>` and `...` as one. A member has its dot: `.name`. */
  tokenBefore(position: number): Span & { readonly text: string } {
    const { text } = this;
    const end = this.before(position);
    let start = end;
    while (start > 0 && isWordPart(text.charCodeAt(start - 1))) start--;
    if (start < end) {
      const word = text.slice(start, end);
      const dot = this.dotBefore(start);
      return dot >= 0 ? { text: `.${word}`, start: dot, end } : { text: word, start, end };
    }
    start -= text.endsWith("...", end) ? 3 : text.endsWith("=>", end) ? 2 : Math.min(end, 1);
    return { text: text.slice(start, end), start, end };
  }

  /** Where the dot stands that makes a word a member, or -1. */
  dotBefore(word: number): number {
    const end = this.before(word);
    return this.text[end - 1] === "." && endOfMatch(AFTER_OTHER_DOT, this.text, end) < 0 ? end - 1 : -1;
  }

  hasLineBreak(start: number, end: number): boolean {
    return /[\r\n\u2028\u2029]/.test(this.text.slice(start, end));
  }

  embedsExpression(brace: number): boolean {
    return this.#embedding.has(brace);
  }

  /** Whether an operand must come at a position, and not an operator. */
  expectsOperand(position: number): boolean {
    const { text, start, end } = this.tokenBefore(position);
    if (end === this.#operandEnd) return false;
    if (BEFORE_OPERAND.has(text)) return true;
    if (MOSTLY_BEFORE_OPERAND.has(text)) {
      const isName = text === "of" && !matchAt(AFTER_LOOP_VARIABLE, this.text, start);
      if (isName || /[\s=]/.test(this.text.charAt(position + 1))) throw BAIL_OUT;
      return true;
    }
    switch (text) {
      case ")":
        return BEFORE_CONDITION.has(this.tokenBefore(this.#lastParenthesis).text);
      case "}":
      case ">":
        throw BAIL_OUT;
      case "!":
        return this.#isPrefix(start);
      case "+":
      case "-":
        return this.text[start - 1] !== text || this.#isPrefix(start - 1);
      default:
        return text === "" || text === "..." || /^(?:=>|[-{([,;:?=<&|^~*%/])$/.test(text);
    }
  }

  #isPrefix(operator: number): boolean {
    if (/[!+-]{4}/.test(this.text.slice(Math.max(0, operator - 4), operator))) throw BAIL_OUT;
    return this.hasLineBreak(this.before(operator), operator) || this.expectsOperand(operator);
  }

  /** Reads to the brace that closes `opening`, or else as far as anything matters. */
  #code(start: number, opening: number): number {
    const { text, listener, open } = this;
    const { stops } = listener;
    for (let position = start; ;) {
      if (opening < 0 && listener.isDone(position)) return position;
      const end = endOfMatch(stops, text, position);
      if (end < 0 && opening < 0) return text.length;
      if (end < 0) throw BAIL_OUT;
      const at = end - 1;
      position = end;
      switch (text[at]) {
        case "(":
        case "[":
        case "{":
          if (open.push(at) > MAX_DEPTH) throw BAIL_OUT;
          break;
        case ")":
          this.#lastParenthesis = this.#close("(");
          break;
        case "]":
          this.#close("[");
          break;
        case "}":
          if (this.#close("{") === opening) return end;
          break;
        case '"':
        case "'":
          position = this.#skip(STRING, at);
          listener.string(position);
          break;
        case "`":
          position = this.#template(end);
          listener.string(position);
          break;
        case "/":
          position = this.#slash(at);
          break;
        case "<":
          if (this.#startsElement(at)) position = this.#operandEnd = this.#element(at);
          break;
        default: {
          let first = at;
          while (first > 0 && isWordPart(text.charCodeAt(first - 1))) first--;
          if (text[first - 1] === "\\") throw BAIL_OUT;
          if (!isWordPart(text.charCodeAt(end))) position = listener.word(text.slice(first, end), first);
        }
      }
    }
  }

  #close(bracket: string): number {
    const opening = this.open.pop();
    if (opening === undefined || this.text[opening] !== bracket) throw BAIL_OUT;
    return opening;
  }

  #skip(pattern: RegExp, start: number): number {
    const end = endOfMatch(pattern, this.text, start);
    if (end < 0) throw BAIL_OUT;
    return end;
  }

  #embedded(brace: number): number {
    if (this.open.push(brace) > MAX_DEPTH) throw BAIL_OUT;
    this.#embedding.add(brace);
    return this.#code(brace + 1, brace);
  }

  #template(start: number): number {
    let end = this.#skip(TEMPLATE_TEXT, start);
    while (this.text[end - 1] === "{") end = this.#skip(TEMPLATE_TEXT, this.#embedded(end - 1));
    return end;
  }

  #slash(start: number): number {
    const next = this.text[start + 1];
    if (next === "/" || next === "*") return this.#comment(start);
    if (this.expectsOperand(start)) return (this.#operandEnd = this.#skip(REGULAR_EXPRESSION, start));
    this.#doubtAtStartOfLine(start);
    return start + 1;
  }

  /** After a type, an import or a `break`, a line may start with an operand and need no semicolon. */
  #doubtAtStartOfLine(operator: number): void {
    if (this.text[operator + 1] !== " " && this.hasLineBreak(this.before(operator), operator)) throw BAIL_OUT;
  }

  #comment(start: number): number {
    const end = this.#skip(COMMENT, start);
    this.#commentsByEnd.set(end, start);
    this.listener.comment({ start, end });
    return end;
  }

  #startsElement(start: number): boolean {
    const { text } = this;
    if (text[start - 1] === "<" || text[start + 1] === "<" || text[start + 1] === "=") return false;
    const nameStart = this.after(start + 1);
    const nameEnd = endOfMatch(JSX_NAME, text, nameStart);
    const name = text.slice(nameStart, nameEnd);
    if (name === "" && text[nameEnd] !== ">") return false;
    if (name === "const" || endOfMatch(AFTER_TYPE_PARAMETER, text, nameEnd) >= 0) return false;
    // The type parameter of a signature, `<T>(a: T): T`, looks like a tag that is never closed.
    const isClosed = (): boolean =>
      entry(this.#lastClosings, name, () => text.lastIndexOf(`</${name}`)) > start;
    if (name !== "" && text.startsWith(">(", nameEnd) && !isClosed()) return false;
    if (this.expectsOperand(start)) return true;
    this.#doubtAtStartOfLine(start);
    return false;
  }

  #element(start: number): number {
    const { text } = this;
    if (++this.#depth > MAX_DEPTH) throw BAIL_OUT;
    let position = endOfMatch(JSX_NAME, text, start + 1);
    const closing = `</${text.slice(start + 1, position)}`;
    if (text[position] === "<") position = this.#skip(/<[\w$\s.,|&[\]]+>/y, position);
    for (;;) {
      position = endOfMatch(JSX_ATTRIBUTES, text, position);
      if (text[position] === ">" || text.startsWith("/>", position)) break;
      position = text[position] === "{" ? this.#embedded(position) : this.#comment(position);
    }
    if (text[position] === ">") {
      for (position++; ;) {
        position = endOfMatch(JSX_TEXT, text, position);
        if (text.startsWith("</", position)) break;
        if (text[position] === "{") position = this.#embedded(position);
        else if (text[position] === "<") position = this.#element(position);
        else throw BAIL_OUT;
      }
      if (!text.startsWith(closing, position)) throw BAIL_OUT;
      position = this.#skip(/\s*>/y, position + closing.length);
    } else position += 2;
    this.#depth--;
    return position;
  }
}

function isSpace(code: number): boolean {
  return code <= 32 || (code > 127 && /\s/.test(String.fromCharCode(code)));
}

function isWordPart(code: number): boolean {
  if (code > 127) return !isSpace(code);
  const lower = code | 32;
  const isSign = code === 35 || code === 36 || code === 95;
  return (lower >= 97 && lower <= 122) || (code >= 48 && code <= 57) || isSign;
}
