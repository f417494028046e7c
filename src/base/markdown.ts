import { printable, printableLines } from "./printable.js";

const MAX_LISTED = 12;
/** Inline syntax, and what starts a block at the head of a line. An underscore inside a word is inert. */
const SYNTAX =
  /[\\`*[\]<>|~$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+=-]|(?<=^\d+)[.)](?=\s|$)|#$/gu;

/** Escapes one line so that Markdown shows it literally. */
export function text(words: string): string {
  return printable(words.trim()).replace(SYNTAX, "\\$&");
}

/** A name as a code span. If it could end the span, or be taken for an HTML tag, it is written as escaped text instead. */
export function code(name: string): string {
  if (!/[`<]|^$/.test(name)) return `\`${printable(name)}\``;
  // Outside a code span, a code host takes `@name` for a mention and `#1` for a link.
  return text(name).replace(/\\.|([@#][\da-z][\da-z@#/-]*)/gi, (piece, mention?: string) =>
    mention === undefined ? piece : `\`${mention}\``,
  );
}

/** Escapes text, but keeps the parts in backticks as code. */
export function textWithCode(words: string): string {
  return words
    .trim()
    .replace(/`([^`]+)`|[^`\s]+|`|\s+/g, (piece, name?: string) =>
      name === undefined ? text(piece) || " " : code(name),
    );
}

/** Lists names as in "`a`, `b` or `c`". Names beyond the first `most` are only counted. */
export function codes(names: Iterable<string>, conjunction: "and" | "or", most = Infinity): string {
  const all = [...new Set(names)].map(code);
  return joinWords(
    all.length > most + 1 ? [...all.slice(0, most), `${all.length - most} more`] : all,
    conjunction,
  );
}

/** Like `codes`, with a limit. Use it for a list that grows with the project. */
export function someCodes(names: Iterable<string>, conjunction: "and" | "or"): string {
  return codes(names, conjunction, MAX_LISTED);
}

export function joinWords(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1) ?? ""}`;
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

export function quotation(words: string): string {
  return printableLines(words.trim())
    .map((line) => `> ${text(line)}`.trimEnd())
    .join("\n");
}

export function mermaidBlock(diagram: string): string {
  return `\`\`\`mermaid\n${diagram}\`\`\``;
}

/** Empty blocks are left out. */
export function document(blocks: readonly string[]): string {
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}
