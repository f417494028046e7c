import { endOfMatch, matchAt } from "../../../base/text-search.js";
import type { FixedValue } from "../loaders.js";
import { createImport, type FoundImport, type ImportFacts, type Span } from "../script.js";
import { BAIL_OUT, type Lexer, REGULAR_EXPRESSION } from "./lexer.js";

const STRING = /"[^"\\\r\n]*"|'[^'\\\r\n]*'|`(?:[^`\\\r\n$]|\$(?!\{))*`/y;
const KEY = /([\w$]+)\s*:/y;
/** Matches the start of an expression that cannot be a fixed string. */
const COMPUTED = /[\w$)[]|\.\.\.|`(?:[^`\\$]|\$(?!\{))*\$\{/y;

/** The end of the string that starts here. It is -1 if there is no string, or if the string has an escape. */
export function endOfString(text: string, start: number): number {
  return endOfMatch(STRING, text, start);
}

/** The end of the type arguments that start here. */
export function endOfTypeArguments(text: string, start: number): number {
  const token = /=>|"[^"\\\n]*"|'[^'\\\n]*'|\/\/.*|\/\*[^]*?\*\/|[<>"'`]/g;
  let depth = 0;
  for (let match = matchAt(token, text, start); match; match = token.exec(text)) {
    if (match[0] === "<") depth++;
    else if (match[0] === ">" && --depth === 0) return token.lastIndex;
    else if (/^["'`]$/.test(match[0])) break;
  }
  throw BAIL_OUT;
}

/** A call's first argument, if it is a fixed string, or `undefined` if it is computed. */
export function firstArgument(lexer: Lexer, parenthesis: number): Span | undefined {
  const start = lexer.after(parenthesis + 1);
  const end = endOfString(lexer.text, start);
  if (end < 0) {
    if (matchAt(COMPUTED, lexer.text, start)) return undefined;
    throw BAIL_OUT;
  }
  const next = lexer.text.charAt(lexer.after(end));
  if (next === ")" || next === ",") return { start, end };
  if (next === "+" || next === ".") return undefined;
  throw BAIL_OUT;
}

/** Reads literal values, and bails out at anything else. */
export class ValueReader {
  /** The span of each string that was read. */
  readonly strings: Span[] = [];

  constructor(
    private readonly lexer: Lexer,
    public position: number,
  ) {}

  /** The arguments of a call, from its opening parenthesis. */
  arguments(): FixedValue[] {
    return this.#list(")", () => this.value(1));
  }

  value(depth = 0): FixedValue {
    const { text } = this.lexer;
    const start = (this.position = this.lexer.after(this.position));
    if (depth > 4) throw BAIL_OUT;
    if (text[start] === "[") return this.#list("]", () => this.value(depth + 1));
    if (text[start] === "{") {
      return new Map(this.#list("}", () => [this.#match(KEY)[1] ?? "", this.value(depth + 1)] as const));
    }
    if (text[start] === "/") {
      const [, source = "", flags = ""] = this.#match(REGULAR_EXPRESSION);
      return { source, flags };
    }
    if (/[tf]/.test(text.charAt(start))) return this.#match(/true|false/y)[0] === "true";
    const [string] = this.#match(STRING);
    this.strings.push({ start, end: this.position });
    return string.slice(1, -1);
  }

  #list<Item>(closing: string, readItem: () => Item): Item[] {
    const { lexer } = this;
    const items: Item[] = [];
    do {
      this.position = lexer.after(this.position + 1);
      if (lexer.text[this.position] === closing) break;
      items.push(readItem());
      this.position = lexer.after(this.position);
    } while (lexer.text[this.position] === ",");
    if (lexer.text[this.position++] !== closing) throw BAIL_OUT;
    return items;
  }

  #match(pattern: RegExp): RegExpExecArray {
    const match = matchAt(pattern, this.lexer.text, this.position);
    if (!match) throw BAIL_OUT;
    this.position = pattern.lastIndex;
    return match;
  }
}

/** Where a call ends, given the last argument that matters. */
export function endOfCall(lexer: Lexer, argument: Span, { mayHaveOptions = false } = {}): number {
  const { text } = lexer;
  let position = lexer.after(argument.end);
  if (text[position] === ",") position = lexer.after(position + 1);
  if (mayHaveOptions && text[position] === "{") {
    const reader = new ValueReader(lexer, position);
    reader.value();
    position = lexer.after(reader.position);
  }
  if (text[position] !== ")") throw BAIL_OUT;
  return position + 1;
}

/** The import whose specifier is this string. An empty string gives none. */
export function importOf(
  { text }: Lexer,
  form: ImportFacts["form"],
  literal: Span,
  { start, end }: Span,
  names: readonly string[],
  rest?: Partial<ImportFacts>,
): FoundImport[] {
  const facts = createImport(form, text.slice(literal.start + 1, literal.end - 1), names, rest);
  return facts ? [{ ...facts, start, end, literal }] : [];
}
