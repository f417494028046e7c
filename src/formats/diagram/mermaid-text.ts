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

/** Unless its `maxEdges` and `maxTextSize` are raised, Mermaid draws nothing of a larger diagram. */
export const MERMAID_LIMITS = { arrows: 500, characters: 50_000 };

/** The drawing with as many of its `count` parts as Mermaid takes. */
export function fitted<T extends { text: string }>(count: number, draw: (count: number) => T): T {
  let [fits, tooMany] = [0, Math.min(count, MERMAID_LIMITS.arrows) + 1];
  for (let tried = tooMany - 1; tried > fits; tried = (fits + tooMany) >> 1) {
    if (draw(tried).text.length <= MERMAID_LIMITS.characters) fits = tried;
    else tooMany = tried;
  }
  return draw(fits);
}

export function flowchart(lines: readonly string[], leftOut: string | undefined): string {
  const note = leftOut === undefined ? [] : [`note[${mermaidLabel("Left out, to fit Mermaid", leftOut)}]`];
  return `flowchart TD\n${[...lines, ...note].map((line) => `  ${line}\n`).join("")}`;
}
