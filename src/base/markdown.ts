import { printable, printableLines } from "./printable.js";

const MOST_LISTED = 12;
/** Inline syntax, and what starts a block at the head of a line. An underscore inside a word is inert. */
const SYNTAX =
  /[\\`*[\]<>|~$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+=-]|(?<=^\d+)[.)](?=\s|$)|#$/gu;

/** One line of text that stays text. */
export function text(words: string): string {
  return printable(words.trim()).replace(SYNTAX, "\\$&");
}

/** A name. One that could end its code span, or that a careless renderer could take for a tag, is escaped text. */
export function code(name: string): string {
  if (!/[`<]|^$/.test(name)) return `\`${printable(name)}\``;
  // Outside a code span, a code host takes `@name` for a mention and `#1` for a link.
  return text(name).replace(/\\.|([@#][\da-z][\da-z@#/-]*)/gi, (piece, mention?: string) =>
    mention === undefined ? piece : `\`${mention}\``,
  );
}

/** Text that stays text, but for its names in backticks. */
export function textWithCode(words: string): string {
  return words
    .trim()
    .replace(/`([^`]+)`|[^`\s]+|`|\s+/g, (piece, name?: string) =>
      name === undefined ? text(piece) || " " : code(name),
    );
}

/** `a`, `b` or `c`. With `most`, those beyond it are counted. */
export function codes(names: Iterable<string>, conjunction: "and" | "or", most = Infinity): string {
  const all = [...new Set(names)].map(code);
  return joinWords(
    all.length > most + 1 ? [...all.slice(0, most), `${all.length - most} more`] : all,
    conjunction,
  );
}

/** For a list that the project's size decides, and not the configuration's. */
export function someCodes(names: Iterable<string>, conjunction: "and" | "or"): string {
  return codes(names, conjunction, MOST_LISTED);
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
