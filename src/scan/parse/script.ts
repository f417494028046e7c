import type { ParsedImport } from "./parsed-file.js";

export type Framework = "vue" | "svelte" | "astro";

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

/** What an import says, wherever it stands. */
export type ImportFacts = Pick<
  ParsedImport,
  "form" | "specifier" | "patterns" | "names" | "typeOnly" | "dynamic"
>;

/** An import at offsets into its script, before lines are counted. */
export interface FoundImport extends ImportFacts, Span {
  /** The specifier as it is written, with its quotes. */
  readonly literal: Span;
  /** The statement that a call is part of. */
  readonly statement?: Span;
}

export function grammarOf(file: string): Grammar {
  if (/\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/i.test(file)) return "d.ts";
  if (/\.[cm]?ts$/i.test(file)) return "ts";
  return /\.tsx$/i.test(file) ? "tsx" : "js";
}
