import { at, groupBy } from "../../base/collections.js";
import { picomatchLibrary } from "../../base/libraries.js";
import {
  covers,
  expandAlternatives,
  hasPlaceholder,
  isPackage,
  matches,
  intersectGlobs,
  PLACEHOLDER,
  normalizeGlob,
  withoutCoveredGlobs,
} from "./globs.js";

/**
 * A set of files and packages, including those that do not exist yet. A path is in it if an item of `include`
 * matches and no item of `exclude` does.
 */
export interface FileSet {
  readonly include: readonly Part[];
  readonly exclude: readonly Part[];
  /** The id to use if the set has to be written as a group. */
  readonly name?: string | undefined;
}

/** A glob, or a regular expression over paths. */
export type Part = string | RegExp | FileSet;

export const NOTHING = setOf();
export const ALL_FILES = setOf("**");
export const ALL_NPM = "npm:/**";
export const ALL_NODE = "node:/**";

export function setOf(...include: readonly Part[]): FileSet {
  return { include, exclude: [] };
}

export function named(name: string, set: FileSet): FileSet {
  return { ...set, name };
}

export function isGlob(part: Part): part is string {
  return typeof part === "string";
}

export function isSet(part: Part): part is FileSet {
  return typeof part === "object" && !(part instanceof RegExp);
}

export function isEmpty({ include }: FileSet): boolean {
  return include.length === 0;
}

/** Whether the set is only a list of globs, with no exceptions. */
export function isPlain({ include, exclude }: FileSet): boolean {
  return exclude.length === 0 && include.every(isGlob);
}

export function includesPath(part: Part, path: string): boolean {
  if (isGlob(part)) return matches(part, path);
  if (!isSet(part)) return !isPackage(path) && part.test(path);
  return (
    part.include.some((each) => includesPath(each, path)) &&
    !part.exclude.some((each) => includesPath(each, path))
  );
}

/** Globs that match every path of the set, and perhaps more. */
export function boundingGlobs(part: Part): string[] {
  return isGlob(part) ? [part] : isSet(part) ? part.include.flatMap(boundingGlobs) : ["**"];
}

/** Whether the two may share a path. In doubt the answer is true. */
export function mayOverlap(a: Part, b: Part): boolean {
  if (isSet(a))
    return !a.exclude.some((each) => isSuperset(each, b)) && a.include.some((each) => mayOverlap(each, b));
  if (isSet(b)) return mayOverlap(b, a);
  return boundingGlobs(a).some((x) => boundingGlobs(b).some((y) => intersectGlobs(x, y).length > 0));
}

/** Whether `outer` has every path of `inner`. In doubt the answer is false. */
export function isSuperset(outer: Part, inner: Part): boolean {
  if (keyOf(outer) === keyOf(inner)) return true;
  if (isSet(inner) && inner.include.every((each) => isSuperset(outer, each))) return true;
  if (isSet(outer)) {
    const rest = isSet(inner) && inner.exclude.length > 0 ? inner.include : [inner];
    return (
      rest.every((part) => outer.include.some((each) => isSuperset(each, part))) &&
      !outer.exclude.some((each) => mayOverlap(inner, each))
    );
  }
  return isGlob(outer) && boundingGlobs(inner).every((glob) => covers(outer, glob));
}

export function keyOf(part: Part): string {
  return isSet(part)
    ? `(${part.include.map(keyOf).join()} - ${part.exclude.map(keyOf).join()})`
    : String(part);
}

export function union(...sets: readonly FileSet[]): FileSet {
  const [only, ...others] = sets.filter((set) => !isEmpty(set));
  if (only && others.length === 0) return only;
  return setOf(...withoutRepeats(sets.flatMap(partsOf)));
}

export function without(set: FileSet, ...removed: readonly FileSet[]): FileSet {
  const [first, ...rest] = removed;
  if (first && first.exclude.length > 0 && isSuperset(setOf(...first.include), set))
    return without(intersect(set, setOf(...first.exclude)), ...rest);
  const parts = removed
    .map((each) => ({ ...each, exclude: each.exclude.filter((part) => mayOverlap(set, part)) }))
    .flatMap(partsOf);
  const include = set.include.filter((part) => !isSuperset(setOf(...parts), part));
  const exclude = withoutRepeats([...set.exclude, ...parts]).filter((part) =>
    mayOverlap(setOf(...include), part),
  );
  return { include, exclude, name: set.name };
}

export function intersect(a: FileSet, b: FileSet): FileSet {
  const [x, y] = [setOf(...a.include), setOf(...b.include)];
  const removed = setOf(...a.exclude, ...b.exclude);
  if (isSuperset(y, x)) return without({ ...x, name: a.name }, removed);
  if (isSuperset(x, y)) return without({ ...y, name: a.name ?? b.name }, removed);
  const both = a.include.flatMap((p) => b.include.flatMap((q) => intersectParts(p, q)));
  return without({ ...setOf(...withoutRepeats(both)), name: a.name }, removed);
}

/** The union as one list with exceptions, unless an exception of one set would remove files of another. */
export function flatUnion(sets: readonly FileSet[]): FileSet {
  const fills = (other: FileSet, part: Part): boolean =>
    isSuperset(setOf(...other.include), part) && !isSuperset(setOf(...other.exclude), part);
  // An exception that another set fills in is dropped. That set's own exceptions stay.
  const exclude = sets.flatMap((set) =>
    set.exclude.filter(
      (hole) =>
        !intersect(setOf(hole), setOf(...set.include)).include.every((part) =>
          sets.some((other) => other !== set && fills(other, part)),
        ),
    ),
  );
  const isSame = sets.every((set) => !exclude.some((part) => mayOverlap(set, part)));
  return isSame
    ? without(union(...sets.map((set) => setOf(...set.include))), setOf(...exclude))
    : union(...sets);
}

/** The same files without sets inside sets, as far as that is possible. Names are dropped. */
export function flatten(set: FileSet): FileSet {
  const termsOf = (part: Part): FileSet[] =>
    isSet(part) ? part.exclude.reduce(subtract, part.include.flatMap(termsOf)) : [setOf(part)];
  // X - (A - B) is the union of (X - A) and the intersection of X, A and B.
  const subtract = (terms: FileSet[], removed: Part): FileSet[] =>
    termsOf(removed).reduce(
      (left, { include, exclude }) =>
        left
          .flatMap((term) =>
            mayOverlap(term, setOf(...include))
              ? [
                  without(term, setOf(...include)),
                  intersect(term, intersect(setOf(...include), setOf(...exclude))),
                ]
              : term,
          )
          .filter((term) => !isEmpty(term)),
      terms,
    );
  const alike = groupBy(termsOf(set), ({ exclude }) => keyOf(setOf(...exclude)));
  return flatUnion(
    Array.from(alike.values(), (same) => ({
      ...at(same, 0),
      include: same.flatMap(({ include }) => include),
    })),
  );
}

function intersectParts(a: Part, b: Part): readonly Part[] {
  if (isGlob(a) && isGlob(b)) return intersectGlobs(a, b);
  if (!mayOverlap(a, b)) return [];
  if (isSet(a)) return partsOf(intersect(a, setOf(b)));
  if (isSet(b)) return partsOf(intersect(b, setOf(a)));
  if (isSuperset(a, b) || isSuperset(b, a)) return [isSuperset(a, b) ? b : a];
  return [{ include: [a], exclude: [{ include: ["**"], exclude: [b] }] }];
}

/** The set as items of another set. One with exceptions or a name stays a single item. */
export function partsOf(set: FileSet): readonly Part[] {
  if (isEmpty(set)) return [];
  return set.exclude.length === 0 && set.name === undefined ? set.include : [set];
}

function withoutRepeats(parts: readonly Part[]): Part[] {
  const globs = withoutCoveredGlobs(parts.filter(isGlob));
  const distinct = [...new Map(parts.map((part) => [keyOf(part), part])).values()];
  return distinct.filter((part) =>
    isGlob(part) ? globs.includes(part) : !globs.some((glob) => isSuperset(glob, part)),
  );
}

export function mapGlobs(set: FileSet, change: (glob: string) => string | readonly string[]): FileSet {
  const map = (parts: readonly Part[]): Part[] =>
    parts.flatMap((part): readonly Part[] => {
      if (!isSet(part)) return isGlob(part) ? [change(part)].flat() : [part];
      return partsOf(mapGlobs(part, change));
    });
  return { include: map(set.include), exclude: map(set.exclude), name: set.name };
}

export function placeholdersOf(set: FileSet): string[] {
  return [...new Set(keyOf(set).match(PLACEHOLDER))];
}

/** Whether the set has a placeholder, which the importer's path fills in. */
export function dependsOnImporter(part: Part): boolean {
  return hasPlaceholder(keyOf(part));
}

export function filesIn(set: FileSet): FileSet {
  return mapGlobs(set, (glob) => (isPackage(glob) ? [] : glob));
}

export function packagesIn(set: FileSet): FileSet {
  const keep = (parts: readonly Part[]): Part[] =>
    parts.flatMap((part) =>
      isSet(part) ? partsOf(packagesIn(part)) : isGlob(part) && isPackage(part) ? [part] : [],
    );
  return { include: keep(set.include), exclude: keep(set.exclude) };
}

/** Expands a pattern into our globs. `undefined` means that it uses syntax that they lack, such as `!(a)` or `?`. */
export function plainGlobsOf(pattern: string): string[] | undefined {
  const listed = (items: string): string => `{${items.replaceAll("|", ",")},${items.split("|")[0] ?? ""}}`;
  const plain = pattern
    .replace(/\?\(([^()]*)\)/g, (_, items: string) => listed(`|${items}`))
    .replace(/[@+]\(([^()]*)\)|(?<![!*])\(([^()]*\|[^()]*)\)/g, (_, one?: string, bare?: string) =>
      listed(one ?? bare ?? ""),
    )
    .replace(/(?<!\\)\[(\w+)\]/g, (_, letters: string) => listed(Array.from(letters).join("|")));
  if (/[!*+]\(|\?|(?<!\\)\[|\{[^,]*?\}/.test(plain.replace(/\{[^{}]*,[^{}]*\}/g, ""))) return undefined;
  return expandAlternatives(plain.replace(/\\(.)/g, "$1")).map(normalizeGlob);
}

/** The files that a glob of ESLint or one of its plug-ins matches. */
export function globSet(pattern: string): FileSet {
  const globs = plainGlobsOf(pattern);
  if (globs) return setOf(...globs);
  const [, before = "", names, after = ""] =
    /^((?:[^!]*\/)?)!\(([^()/]*)\)((?:\/[^!]*)?)$/.exec(pattern) ?? [];
  if (names !== undefined)
    return without(globSet(`${before}*${after}`), globSet(`${before}@(${names})${after}`));
  return setOf(picomatchLibrary().makeRe(normalizeGlob(pattern), { dot: true }));
}
