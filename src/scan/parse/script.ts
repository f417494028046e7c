import type { ParsedImport } from "./parsed-file.js";

export type Framework = "vue" | "svelte" | "astro";

export type Grammar = "js" | "ts" | "tsx" | "d.ts";

/** A run of code: a whole source file, or one script block of a component. */
export interface Script {
  readonly text: string;
  /** Where the text starts in its file. */
  readonly offset: number;
  readonly grammar: Grammar;
  /** Whether it runs for each instance of a component, as Vue's `<script setup>` does, and not when the file loads. */
  readonly runsPerInstance?: boolean;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What an import says, wherever it stands. */
export type ImportFacts = Pick<
  ParsedImport,
  "form" | "specifier" | "patterns" | "names" | "typeOnly" | "inlineTypes" | "dynamic" | "resolutionMode"
>;

/** An import at offsets into its script, before lines are counted. */
export interface FoundImport extends ImportFacts, Span {
  /** The specifier as it is written, with its quotes. */
  readonly literal: Span;
  /** The statement that a call is part of. */
  readonly statement?: Span;
}

/** What the quick pass, or the compiler, finds in a script. */
export interface ScriptImports {
  /** In the order of their places. */
  readonly found: readonly FoundImport[];
  /** The comments that hold `IGNORE_MARKER`. */
  readonly markedComments: readonly Span[];
}

export const IGNORE_MARKER = "import-linter-ignore";
/** JavaScript has its types in JSDoc comments, so one with a match may hold an import. */
export const JSDOC_IMPORT = /@import\b|\bimport\s*\(/g;

/** It gives `undefined` if the specifier is missing or empty. */
export function createImport(
  form: ImportFacts["form"],
  specifier: string | undefined,
  names: readonly string[],
  rest?: Partial<ImportFacts>,
): ImportFacts | undefined {
  return specifier
    ? { form, specifier, names, typeOnly: false, inlineTypes: false, dynamic: false, ...rest }
    : undefined;
}

/** The same import, found in a piece of the script that starts at `offset`. */
export function movedBy(offset: number, found: FoundImport): FoundImport {
  const literal = { start: offset + found.literal.start, end: offset + found.literal.end };
  return { ...found, start: offset + found.start, end: offset + found.end, literal };
}

export function grammarOf(file: string): Grammar {
  if (/\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/i.test(file)) return "d.ts";
  if (/\.[cmg]?ts$/i.test(file)) return "ts";
  return /\.tsx$/i.test(file) ? "tsx" : "js";
}
