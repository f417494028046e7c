import path from "node:path";
import { unquote } from "../base/value-syntax.js";
import { hasWildcard } from "../base/wildcard.js";
import type { ModuleSet } from "../graph/types.js";

/** A module expression with its spelling evened out. */
export interface Expression {
  readonly negated: boolean;
  /** With forward slashes, and without `!`, `folder:`, `./` or a trailing slash. */
  readonly body: string;
  /** Whether it was written with no slash, so that its dots may part modules. */
  readonly dotted: boolean;
  /** Whether it was written as a path, and so cannot be a package. */
  readonly isPath: boolean;
  readonly wildcard: boolean;
  /** It starts with a slash, so an included file too reads it from the top. */
  readonly fromTop?: boolean;
  /** It starts with `folder:`. */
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
  return lines.filter(isNegated).map((line) => line.slice(1));
}

/** One thing that an expression selects. */
export interface Match {
  /** What reports call it. */
  readonly name: string;
  /** One module, the scripts that share a name, or the files of a group. */
  readonly modules: readonly string[];
  /** Whether the modules are meant without their descendants. */
  readonly alone: boolean;
  /** All that is in it, where that is not simply its descendants. */
  readonly contents?: ReadonlySet<string>;
  readonly accepts?: ModuleSet["accepts"];
}

export function wholeModule(name: string): Match {
  return { name, modules: [name], alone: false };
}
