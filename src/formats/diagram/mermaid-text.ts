import { printable } from "../terminal.js";

/** Mermaid reads HTML, Markdown, maths and icon names in a label, so only what is inert stays as it is. */
const ACTIVE =
  /[^\p{L}\p{N} /.,@()|×“”_:-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<!^npm|^node):|^-|(?<=^\d+)[.)]|(?<=www)\.|(?<=direction) /gu;

/** A quoted label of one line or more. */
export function mermaidLabel(...lines: string[]): string {
  const escaped = lines.map((line) =>
    printable(line).replace(ACTIVE, (character) => `#${character.codePointAt(0) ?? 0};`),
  );
  return `"${escaped.join("<br/>")}"`;
}
