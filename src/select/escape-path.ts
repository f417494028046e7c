import { escapeCharacters, hasWildcard } from "../base/wildcard.js";

/** The characters that have a meaning in a configuration, wherever they stand in a name. */
const SYNTAX = /[\p{C}*|:\\"{}\u00a0\u2007\u202f]|(?<=\s)[#;']|,|(?<=-)>|\s$/gu;

/** Writes a path as a list item that selects just that path. */
export function escapePath(path: string): string {
  const plain = path.replace(SYNTAX, escapeCharacters);
  // In front, these would start a comment, an exception, a group, an optional layer or a quotation.
  const isMisleading = /^[#;!$(['\s]|=/.test(plain) || (hasWildcard(plain) && !plain.includes("/"));
  return isMisleading ? `./${plain}` : plain;
}

/** One wildcard for the paths if there is one that selects just them, else an item for each. */
export function expressionsForPaths(
  paths: readonly string[],
  select: (expression: string) => readonly string[],
): string[] {
  const [first = [], ...others] = paths.map((path) => path.split("/"));
  if (others.length > 0 && others.every(({ length }) => length === first.length)) {
    const pattern = first
      .map((segment, index) =>
        others.every((other) => other[index] === segment)
          ? (index === 0 ? escapePath : escapeSegment)(segment)
          : "*",
      )
      .join("/");
    const selected = select(pattern);
    if (
      pattern.includes("/") &&
      selected.length === paths.length &&
      selected.every((path) => paths.includes(path))
    ) {
      return [pattern];
    }
  }
  return paths.map(escapePath);
}

/** Escapes a name that follows a slash. */
export function escapeSegment(name: string): string {
  return escapePath(`_/${name}`).replace(/^(?:\.\/)?_\//, "");
}
