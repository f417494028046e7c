import { at, entry, groupBy } from "../../base/collections.js";
import { compileGlob, type Wildcard } from "../../base/wildcard.js";

/*
 * A glob here is over whole file paths and has `*`, `**` and placeholders such as `{name}`, but no
 * alternatives: those are several globs. A package is a folder under `npm:` or `node:`.
 */

export const PLACEHOLDER = /\{\p{L}[\p{L}\p{N}_-]*\}/gu;
/** Stands for any name in a made-up path. No rule is likely to mention it. */
export const ANY_NAME = "zq0";
/** The same for the imported file, whose name must differ from its importer's. */
export const OTHER_NAME = "zq1";
const MAX_LENGTH_WITH_ALTERNATIVES = 80;

const compiled = new Map<string, Wildcard>();
const intersections = new Map<string, readonly string[]>();

export function isPackage(glob: string): boolean {
  return /^(?:npm|node):\//.test(glob);
}

export function hasPlaceholder(glob: string): boolean {
  return glob.search(PLACEHOLDER) >= 0;
}

export function withStars(glob: string): string {
  return glob.replace(PLACEHOLDER, "\0").replace(/\*?(?:\0\*?)+/g, "*");
}

/** Replaces each placeholder with a made-up name. The same placeholder always gets the same name. */
export function withSampleNames(glob: string): string {
  return glob.replace(PLACEHOLDER, (name) => `zq${name.slice(1, -1)}0`);
}

export function matches(glob: string, path: string): boolean {
  return (
    isPackage(glob) === isPackage(path) &&
    entry(compiled, glob, () => compileGlob(withStars(glob))).matches(path)
  );
}

/** A made-up path that the glob matches, and that other globs are unlikely to match. */
export function sampleOf(glob: string, name = ANY_NAME, folders = ""): string {
  return withSampleNames(glob)
    .replace(/(^|\/)\*\*$/, "$1**/*")
    .replace(/(^|\/)\*$/, "$1*.*")
    .replaceAll("**/", folders)
    .replaceAll("*", name);
}

export function covers(outer: string, inner: string): boolean {
  return ["", `${ANY_NAME}/${ANY_NAME}/`].every((folders) =>
    matches(withSampleNames(outer), sampleOf(inner, ANY_NAME, folders)),
  );
}

/** Drops each glob whose matches are all matched by another. */
export function withoutCoveredGlobs(globs: readonly string[]): string[] {
  const all = [...new Set(globs)];
  return all.filter(
    (glob, index) =>
      !all.some(
        (other, place) => place !== index && covers(other, glob) && (place < index || !covers(glob, other)),
      ),
  );
}

/** Globs for the paths that both globs match. */
export function intersectGlobs(a: string, b: string): readonly string[] {
  return entry(intersections, `${a}\0${b}`, () => findIntersection(a, b));
}

function findIntersection(a: string, b: string): string[] {
  if (isPackage(a) !== isPackage(b)) return [];
  if (covers(a, b)) return [b];
  if (covers(b, a)) return [a];
  const segmentsOf = (glob: string): string[] => glob.replace(/(^|\/)\*\*$/, "$1**/*").split("/");
  const meetNames = (x: string, y: string): string[] => {
    if (covers(x, y)) return [y];
    if (covers(y, x)) return [x];
    const letters = (name: string): string[] => Array.from(withStars(name));
    const names = interleave(letters(x), letters(y), "*", (p, q) => (p === q ? [p] : []));
    return withoutCoveredGlobs(names.map((name) => name.join("").replace(/\*+/g, "*")));
  };
  return withoutCoveredGlobs(
    interleave(segmentsOf(a), segmentsOf(b), "**", meetNames).map((parts) => normalizeGlob(parts.join("/"))),
  );
}

/** Every pattern that fits both sequences. `run` is the wildcard that stands for any number of parts. */
function interleave(
  a: readonly string[],
  b: readonly string[],
  run: string,
  meetParts: (x: string, y: string) => string[],
): string[][] {
  const known = new Map<string, string[][]>();
  const from = (i: number, j: number): string[][] =>
    entry(known, `${i} ${j}`, () => {
      const [x, y] = [a[i], b[j]];
      const before = (part: string, rests: string[][]): string[][] => rests.map((rest) => [part, ...rest]);
      if (x === run && y === run) return before(run, [...from(i + 1, j), ...from(i, j + 1)]);
      if (x === run) return [...from(i + 1, j), ...(y === undefined ? [] : before(y, from(i, j + 1)))];
      if (y === run) return [...from(i, j + 1), ...(x === undefined ? [] : before(x, from(i + 1, j)))];
      if (x === undefined || y === undefined) return x === y ? [[]] : [];
      return meetParts(x, y).flatMap((part) => before(part, from(i + 1, j + 1)));
    });
  return from(0, 0);
}

/** Rewrites a glob so that globs with the same meaning have the same text. */
export function normalizeGlob(glob: string): string {
  return glob
    .split("/")
    .filter((segment) => segment !== "" && segment !== ".")
    .map((segment) => (segment === "**" ? segment : segment.replace(/\*+/g, "*")))
    .join("/")
    .replace(/(?:\*\*\/)+\*\*/g, "**")
    .replace(/\*\*\/\*(?:\.\*)?$/, "**");
}

export function expandAlternatives(glob: string): string[] {
  const [found, items] = /\{((?:[^{}]|\{[^{},]*\})*,(?:[^{}]|\{[^{},]*\})*)\}/.exec(glob) ?? [];
  if (found === undefined || items === undefined) return [glob];
  return [
    ...new Set(items.split(",").flatMap((item) => expandAlternatives(glob.replace(found, () => item)))),
  ];
}

/** Joins expressions that differ in one word: `*.ts` and `*.tsx` become `*.{ts,tsx}`. */
export function withAlternatives(
  expressions: readonly string[],
  longest = MAX_LENGTH_WITH_ALTERNATIVES,
): string[] {
  // The items at odd indexes are the separators.
  let rows = [...new Set(expressions)].map((expression) => expression.split(/([/.]|^\w+:)/));
  for (let fromEnd = 1; rows.some(({ length }) => length >= fromEnd); fromEnd += 2) {
    const keyOf = (row: string[]): unknown => {
      const index = row.length - fromEnd;
      const isFixed = index < 0 || /^$|\{|\*\*|^[$@!]/.test(at(row, index)) || row.length === 1;
      return isFixed ? row : row.with(index, "\0").join("");
    };
    rows = [...groupBy(rows, keyOf).values()].flatMap((same) =>
      joinRows(same, at(same, 0).length - fromEnd, longest),
    );
  }
  return rows.map((row) => row.join(""));
}

function joinRows(rows: readonly string[][], index: number, longest: number): string[][] {
  if (rows.length === 1) return [...rows];
  const words = rows.map((row) => at(row, index));
  const starAt = (end: RegExp): string => (words.every((word) => end.test(word)) ? "*" : "");
  const [before, after] = [starAt(/^\*./), starAt(/.\*$/)];
  const inner = words.map((word) => word.slice(before.length, word.length - after.length));
  const joined = at(rows, 0).with(index, `${before}{${inner.join(",")}}${after}`);
  if (joined.join("").length <= longest) return [joined];
  const half = Math.ceil(rows.length / 2);
  return [rows.slice(0, half), rows.slice(half)].flatMap((some) => joinRows(some, index, longest));
}
