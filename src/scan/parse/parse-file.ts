// This folder reads one file's text. `parseFile` finds the imports: with `quick/` where it can, and otherwise with the
// compiler (`find-imports.ts`). On demand, `outline.ts` reads classes and exports, `declaration-table.ts` what each
// statement uses, and `file-flow.ts` what runs. `components.ts` and `mdx.ts` find the scripts in markup.
import { comparePositions, type Position, positionFinder } from "../../base/lines.js";
import type { IgnoreComment } from "../source-facts.js";
import { type Parts, splitComponent } from "./components.js";
import { findImportsInTree } from "./find-imports.js";
import { findIgnoreComments } from "./ignore-comments.js";
import { splitMdx } from "./mdx.js";
import { outlineOf } from "./outline.js";
import type { Depth, ParsedFile, ParsedImport } from "./parsed-file.js";
import { readQuickly } from "./quick/quick-pass.js";
import { type FoundImport, type Framework, grammarOf, type Script } from "./script.js";
import { parse, type ScriptTree } from "./syntax-tree.js";
import { withoutTemplateTags } from "./template-tags.js";

/** The file is nested too deep for the parser. */
export class TooDeepError extends Error {}

/**
 * What a source file says. Both depths give the same imports, from the quick pass or, where that is in
 * doubt, from the compiler. `whole` always needs the compiler, and adds the outline.
 */
export function parseFile(file: string, text: string, depth: Depth): ParsedFile {
  try {
    return read(file, text, depth);
  } catch (error) {
    throw error instanceof RangeError ? new TooDeepError(`${file} is nested too deep to parse.`) : error;
  }
}

type Format = Framework | "mdx" | "gjs" | "gts";

/** The runs of code in a file: the whole text, or the script blocks of a component. */
export function scriptsOf(file: string, text: string): Parts["scripts"] {
  return split(file, text, formatOf(file)).scripts;
}

/** Whether the file has markup beside its code. */
export function isComponentFile(file: string): boolean {
  return formatOf(file) !== undefined;
}

function formatOf(file: string): Format | undefined {
  return /\.(vue|svelte|astro|mdx|g[jt]s)$/i.exec(file)?.[1]?.toLowerCase() as Format | undefined;
}

function read(file: string, text: string, depth: Depth): ParsedFile {
  const format = formatOf(file);
  const { scripts, markupImports } = split(file, text, format);
  const positionInFile = positionFinder(text);
  const imports = markupImports.map((each) => placed(each, positionInFile, { text, grammar: "js" }));
  const ignoreComments: IgnoreComment[] = [];
  const trees: ScriptTree[] = [];

  for (const script of scripts) {
    const positionOf = (offset: number): Position => positionInFile(script.offset + offset);
    const tree = depth === "whole" ? parse(script.text, script.grammar) : undefined;
    const reading =
      readQuickly(script) ?? findImportsInTree(tree ?? parse(script.text, script.grammar), script.grammar);
    for (const each of reading.found) imports.push(placed(each, positionOf, script));
    if (reading.markedComments.length > 0) {
      for (const each of findIgnoreComments(script.text, reading, positionOf)) ignoreComments.push(each);
    }
    if (tree) trees.push({ script, tree, positionOf: (node) => positionOf(node.getStart(tree)) });
  }
  if (markupImports.length > 0) imports.sort(comparePositions);
  if (depth === "imports") return { imports, ignoreComments };
  return { imports, ignoreComments, outline: structuredClone(outlineOf(trees, format !== undefined)) };
}

function split(file: string, text: string, format: Format | undefined): Parts {
  if (format === "mdx") return { scripts: splitMdx(text), markupImports: [] };
  if (format && format !== "gjs" && format !== "gts") return splitComponent(text, format);
  const code = format ? withoutTemplateTags(text) : text;
  return { scripts: [{ text: code, offset: 0, grammar: grammarOf(file) }], markupImports: [] };
}

function placed(
  found: FoundImport,
  positionOf: (offset: number) => Position,
  { text, grammar }: Pick<Script, "text" | "grammar">,
): ParsedImport {
  const { names, literal } = found;
  const { line, column } = positionOf(found.start);
  const written = positionOf(literal.start);
  const end = positionOf(found.end);
  return {
    form: found.form,
    specifier: detach(found.specifier),
    line,
    column,
    endLine: end.line,
    endColumn: end.column,
    specifierLine: written.line,
    specifierColumn: written.column,
    specifierLength: literal.end - literal.start,
    names: distinct(names),
    typeOnly: found.typeOnly || grammar === "d.ts",
    dynamic: found.dynamic,
    isReexport: text.startsWith("export", found.start) || undefined,
    // Flow drops such a statement whatever the settings, and nothing of a declaration file runs.
    inlineTypes: found.inlineTypes && (grammar === "ts" || grammar === "tsx"),
    resolutionMode: found.resolutionMode,
    patterns: found.patterns?.map(detach),
  };
}

function distinct(names: readonly string[]): readonly string[] {
  const [first] = names;
  if (names.length === 1 && first) return [detach(first)];
  return [...new Set(names)].filter(Boolean).map(detach);
}

/** Copies a string, because V8 keeps a whole file's text alive for as long as a long slice of it is in use. */
function detach(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}
