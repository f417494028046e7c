// In JavaScript, comments can define and import types. Those comments stay in their file, so moved code imports them.
import { applyEdits } from "../change.js";
import { findSpecifiers, replaceSpecifier } from "../specifiers/find-specifiers.js";
import { type Move, respell, specifierFor } from "./move.js";
import { isMoved } from "./selection.js";
import type { SourceModule } from "./source-module.js";

const DEFINITION = /@(?:typedef\s*(?:\{[^]*?\}\s*)?|callback\s+)([\w$]+)(?=\s|\*)/g;
const IMPORT = /@import\s([^"'@]*)\bfrom\s*(["']).*?\2/g;

export function definesJsDocTypes({ isTyped, syntax }: SourceModule): boolean {
  return !isTyped && syntax.text.search(DEFINITION) >= 0;
}

/** The `@import` comments that the moved code needs in the target. */
export function jsDocImports(move: Move, quote: string): string[] {
  const { project, source, target, selection } = move;
  if (source.isTyped) return [];
  const { text } = source.syntax;
  const typesIn = (code: string): string[] =>
    (code.match(/@\w+\s*\{.*\}/g) ?? []).flatMap((each) => each.match(/[\w$]+/g) ?? []);
  const needed = new Set(selection.moved.flatMap(({ start, end }) => typesIn(text.slice(start, end))));
  const namesOf = ([, names = ""]: RegExpExecArray): string[] =>
    names.match(/[\w$]+(?![\w$]|\s+as\b)/g) ?? [];
  for (const pattern of [DEFINITION, IMPORT])
    for (const name of [...target.syntax.text.matchAll(pattern)].flatMap(namesOf)) needed.delete(name);
  const neededOf = (pattern: RegExp): RegExpExecArray[] =>
    [...text.matchAll(pattern)].filter(
      (match) =>
        !isMoved(selection, { start: match.index }) && namesOf(match).some((name) => needed.has(name)),
    );

  const comments = neededOf(IMPORT).map(([tag]) => {
    const comment = `/** ${tag} */`;
    const edits = findSpecifiers("comment.ts", comment).map((written) => {
      const file = project.resolve(source.file, written)?.find(({ kind }) => kind === "file")?.name;
      return replaceSpecifier(comment, written, respell(move, written, file));
    });
    return applyEdits(comment, edits);
  });
  const defined = neededOf(DEFINITION).flatMap(namesOf).join(", ");
  if (defined === "") return comments;
  const specifier = specifierFor(move, target, source.file);
  return [...comments, `/** @import { ${defined} } from ${quote}${specifier}${quote} */`];
}
