import type { ParsedImport } from "./parsed-file.js";

export type Grammar = "js" | "ts" | "tsx" | "d.ts";

/** A run of code: a whole source file, or one script block of a component. */
export interface Script {
  readonly text: string;
  /** Where the text starts in its file. */
  readonly offset: number;
  readonly grammar: Grammar;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An import at offsets into its script, before lines are counted. */
export interface FoundImport extends Omit<ParsedImport, "line" | "column">, Span {
  /** The statement that a call is part of. */
  readonly statement?: Span;
}

export function grammarOf(file: string): Grammar {
  if (/\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/i.test(file)) return "d.ts";
  if (/\.[cm]?ts$/i.test(file)) return "ts";
  return /\.tsx$/i.test(file) ? "tsx" : "js";
}

/** Matches a sticky or global pattern from a position. */
export function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** How many of the sorted positions come before this one. */
export function countBefore(positions: readonly number[], position: number): number {
  let low = 0;
  let high = positions.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((positions[middle] ?? Infinity) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}
