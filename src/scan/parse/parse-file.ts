import type TS from "typescript";
import { type Place, placeFinder } from "../../base/lines.js";
import type { IgnoreComment } from "../source-facts.js";
import { type Parts, splitComponent } from "./components.js";
import { findImports } from "./find-imports.js";
import { findIgnoreComments } from "./ignore-comments.js";
import { splitMdx } from "./mdx.js";
import { outlineOf, type PlacedTree } from "./outline.js";
import type { Depth, ParsedFile, ParsedImport } from "./parsed-file.js";
import { readPlainHeader } from "./plain-imports.js";
import { type Framework, type FoundImport, grammarOf, type Script } from "./script.js";
import { errorCount, parse } from "./syntax-tree.js";
import { findTriggers, prefixEnd } from "./triggers.js";

/** The file is nested too deep for the parser. */
export class TooDeepError extends Error {}

/**
 * What a source file says. Both depths give the same imports: `imports` reads as little as it can,
 * and `whole` reads everything and adds the outline.
 */
export function parseFile(file: string, text: string, depth: Depth): ParsedFile {
  try {
    return read(file, text, depth);
  } catch (error) {
    throw error instanceof RangeError ? new TooDeepError(`${file} is nested too deep to parse.`) : error;
  }
}

function read(file: string, text: string, depth: Depth): ParsedFile {
  const format = /\.(vue|svelte|astro|mdx)$/i.exec(file)?.[1]?.toLowerCase() as Framework | "mdx" | undefined;
  const { scripts, markupImports } = split(file, text, format);
  const placeInFile = placeFinder(text);
  const imports = markupImports.map((each) => placed(each, placeInFile, false));
  const ignoreComments: IgnoreComment[] = [];
  const trees: PlacedTree[] = [];

  for (const script of scripts) {
    const placeOf = (offset: number): Place => placeInFile(script.offset + offset);
    const { found, tree } = depth === "whole" ? readWhole(script) : readImports(script);
    for (const each of found) imports.push(placed(each, placeOf, script.grammar === "d.ts"));
    if (!tree) continue;
    for (const each of findIgnoreComments(tree, found, placeOf)) ignoreComments.push(each);
    trees.push({ tree, placeOf });
  }
  if (markupImports.length > 0) imports.sort((a, b) => a.line - b.line || a.column - b.column);
  if (depth === "imports") return { imports, ignoreComments };
  return { imports, ignoreComments, outline: structuredClone(outlineOf(trees, format !== undefined)) };
}

function split(file: string, text: string, format: Framework | "mdx" | undefined): Parts {
  if (format === "mdx") return { scripts: splitMdx(text), markupImports: [] };
  if (format) return splitComponent(text, format);
  return { scripts: [{ text, offset: 0, grammar: grammarOf(file) }], markupImports: [] };
}

interface Reading {
  readonly found: readonly FoundImport[];
  readonly tree?: TS.SourceFile;
}

function readWhole({ text, grammar }: Script): Reading {
  const tree = parse(text, grammar);
  return { found: findImports(tree), tree };
}

function readImports({ text, grammar }: Script): Reading {
  const header = readPlainHeader(text);
  if (header) return { found: header };

  const triggers = findTriggers(text);
  const end = prefixEnd(text, triggers.at(-1) ?? 0);
  let tree = parse(text.slice(0, end), grammar);
  if (end < text.length && errorCount(tree) > 0) tree = parse(text, grammar);
  return { found: findImports(tree, triggers), tree };
}

function placed(
  found: FoundImport,
  placeOf: (offset: number) => Place,
  inDeclarationFile: boolean,
): ParsedImport {
  const { form, specifier, patterns, names, typeOnly, dynamic, literal } = found;
  const { line, column } = placeOf(found.start);
  const [written, end] = [placeOf(literal.start), placeOf(found.end)];
  const result = {
    form,
    specifier: detach(specifier),
    line,
    column,
    endLine: end.line,
    endColumn: end.column,
    specifierLine: written.line,
    specifierColumn: written.column,
    specifierLength: literal.end - literal.start,
    names: (names.length > 1 ? [...new Set(names)] : names).filter(Boolean).map(detach),
    typeOnly: typeOnly || inDeclarationFile,
    dynamic,
  };
  return patterns ? { ...result, patterns } : result;
}

/** V8 keeps a whole file's text alive for as long as any longer slice of it. */
function detach(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}
