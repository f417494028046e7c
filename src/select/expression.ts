import path from "node:path";
import { hasWildcard } from "../base/wildcard.js";
import { unquote } from "../base/value-syntax.js";

/** A module expression with its spelling evened out. */
export interface Expression {
  readonly negated: boolean;
  /** With forward slashes, and without `!`, `./` or a trailing slash. */
  readonly body: string;
  /** Whether it was written with no slash, so that its dots may part modules. */
  readonly dotted: boolean;
  /** Whether it was written as a path, and so cannot be a package. */
  readonly isPath: boolean;
  readonly wildcard: boolean;
}

export function parseExpression(text: string): Expression {
  const trimmed = unquote(text.trim());
  const negated = trimmed.startsWith("!");
  const written = unquote(trimmed.slice(Number(negated)).trim()).replaceAll("\\", "/");
  return {
    negated,
    body: written === "" ? "" : path.posix.join(".", written).replace(/\/$/, ""),
    dotted: !written.includes("/"),
    isPath: /^(\.|\/)/.test(written),
    wildcard: hasWildcard(written),
  };
}

export function isNegated(text: string): boolean {
  return parseExpression(text).negated;
}

/** What the `!` lines of a list name, without the `!`. */
export function takenOutBy(lines: readonly string[]): string[] {
  return lines.filter(isNegated).map((line) => line.slice(1));
}
