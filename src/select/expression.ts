import path from "node:path";
import { unquote } from "../base/value-syntax.js";
import { hasWildcard } from "../base/wildcard.js";
import type { ModuleSet } from "../graph/types.js";

/** A module expression in normal form. */
export interface Expression {
  readonly negated: boolean;
  /** With forward slashes, and without `!`, `folder:`, `./` or a trailing slash. */
  readonly body: string;
  /** Whether it has no slash, so that its dots may separate modules. */
  readonly dotted: boolean;
  /** Whether it was written as a path, and so cannot be a package. */
  readonly isPath: boolean;
  readonly wildcard: boolean;
  /** Whether it starts with a slash, so that even an included file reads it from the top. */
  readonly fromTop?: boolean;
  /** Whether it starts with `folder:`. */
  readonly foldersOnly?: boolean;
  /** What follows `tag:`. */
  readonly tag?: string;
}

const FOLDER = "folder:";
const TAG = "tag:";

export function parseExpression(text: string): Expression {
  const trimmed = unquote(text.trim());
  const negated = trimmed.startsWith("!");
  const whole = unquote(trimmed.slice(Number(negated)).trim());
  const wildcard = hasWildcard(whole);
  if (whole.startsWith(TAG))
    return {
      negated,
      body: whole,
      dotted: false,
      isPath: false,
      wildcard,
      tag: whole.slice(TAG.length).trim(),
    };
  const foldersOnly = whole.startsWith(FOLDER);
  const written = (foldersOnly ? whole.slice(FOLDER.length).trim() : whole).replaceAll("\\", "/");
  return {
    negated,
    body: written === "" ? "" : path.posix.join(".", written).replace(/\/$/, ""),
    dotted: !written.includes("/"),
    isPath: /^(\.|\/)/.test(written),
    wildcard,
    foldersOnly,
    fromTop: written.startsWith("/"),
  };
}

export function isNegated(text: string): boolean {
  return parseExpression(text).negated;
}

export function isTag(text: string): boolean {
  return parseExpression(text).tag !== undefined;
}

/** What the `!` lines of a list name, without the `!`. */
export function takenOutBy(lines: readonly string[]): string[] {
  return lines.filter(isNegated).map(withoutNegation);
}

export function withoutNegation(item: string): string {
  return item.replace(/^!\s*/, "");
}

/** One thing that an expression selects. */
export interface Match {
  /** What reports call it. */
  readonly name: string;
  /** One module, the scripts that share a name, or the files of a group. */
  readonly modules: readonly string[];
  /** Whether the modules are meant without their descendants. */
  readonly alone: boolean;
  /** Its contents, if they are not simply its descendants. */
  readonly contents?: ReadonlySet<string>;
  readonly accepts?: ModuleSet["accepts"];
}

export function wholeModule(name: string): Match {
  return { name, modules: [name], alone: false };
}
