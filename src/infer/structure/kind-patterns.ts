import { groupBy } from "../../base/collections.js";
import { isWithinAny } from "../../graph/hierarchy.js";
import { folderOf } from "../../scan/disk/paths.js";
import { escapePath, escapeSegment } from "../../select/escape-path.js";
import { modulesOf } from "../../select/units.js";
import { type Codebase, sum } from "../codebase.js";
import { anyOf, inRows, MAX_ITEM_LENGTH } from "../../draft/draft.js";
import { KIND_PREFIXES } from "../folder-names.js";
import { THRESHOLDS } from "../thresholds.js";

/** The code that has one of the names or tags that repeat across a project, such as every `browser` folder. */
export interface Kind {
  readonly name: string;
  readonly expressions: readonly string[];
  /** The `paths` that leave out a folder of the same name inside another kind, such as `ui/data-table`. They need a group. */
  readonly paths?: readonly string[];
  readonly modules: ReadonlySet<string>;
  /** How many folders or projects are of this kind. */
  readonly count: number;
}

/** A set of kinds that divide the same code between them. */
export interface Kinds {
  /** What they are, in the words of a contract's name. */
  readonly subject: string;
  readonly kinds: readonly Kind[];
  /** Modules that would be of two kinds, and so get none. */
  readonly exceptions: readonly string[];
  /** The folders whose names give the kinds. */
  readonly folders: readonly string[];
}

/** A name's kind, and the wildcard for names like it, such as `feature-*`. */
export interface NameKind {
  readonly kind: string;
  readonly form: string;
}
/** A folder, and the kind that its name gives it. */
export type ClassifiedFolder = NameKind & { readonly folder: string };

/** Wildcards for each kind, which also select the folders that are added later. No module is of two kinds. */
export function spellKinds(
  codebase: Codebase,
  subject: string,
  sorted: readonly ClassifiedFolder[],
  weightOf: (each: ClassifiedFolder) => number,
): Kinds[] {
  const { project } = codebase;
  const parentsOf = (some: readonly ClassifiedFolder[]): string[] =>
    spellParents(codebase, [...new Set(some.map(({ folder }) => folderOf(folder)))]);
  const everywhere = parentsOf(sorted);
  const usesPrefixes = sorted.some(({ kind, form }) => KIND_PREFIXES.includes(kind) && form.endsWith("-*"));
  const shapes = [...groupBy(sorted, ({ kind }) => kind)].sort().map(([name, all]) => {
    const isPrefix = KIND_PREFIXES.includes(name);
    const forms = all.flatMap(({ form }) => {
      const word = form.replace(/-\*$/, "");
      return usesPrefixes && isPrefix ? [word, `${word}-*`] : [form];
    });
    return {
      name,
      forms: [...new Set(forms)].sort(),
      // A name that comes once may mean something else elsewhere.
      parents: all.length > 1 || isPrefix ? everywhere : parentsOf(all),
      count: sum(all.map(weightOf)),
    };
  });

  const spelt = shapes.map(({ name, forms, parents, count }) => {
    const joined = `${joinPatterns(parents)}/${anyOf(forms)}`;
    const apart = parents.map((parent) => `${parent}/${anyOf(forms)}`);
    const expressions =
      joined.length <= MAX_ITEM_LENGTH ? [joined] : apart.filter((each) => project.select(each).size > 0);
    const others = shapes.filter((other) => other.name !== name);
    const around = [...new Set(others.flatMap((other) => other.parents))]
      .filter((outer) => parents.some((inner) => mayLieInChildOf(inner, outer)))
      .flatMap((outer) => {
        const names = others.flatMap((other) => (other.parents.includes(outer) ? other.forms : []));
        return inRows(names, MAX_ITEM_LENGTH - `!${outer}/{}/**`.length, 1).map(
          (row) => `${outer}/${anyOf(row)}`,
        );
      });
    const isInAnother = isWithinAny([...project.select(around)]);
    const matches = [...project.select(expressions)].filter((module) => !isInAnother(module));
    return { name, expressions, paths: around.map((each) => `!${each}/**`), count, matches, isInAnother };
  });

  const owners = groupBy(
    spelt.flatMap(({ matches }) => matches),
    (module) => module,
  );
  const isInMatch = spelt.map(({ matches }) => isWithinAny(matches));
  const ambiguous = [...owners.keys()].filter(
    (module) =>
      spelt.filter((kind, index) => isInMatch[index]?.(module) && !kind.isInAnother(module)).length > 1,
  );
  if (ambiguous.length > THRESHOLDS.maxKindExceptions) return [];
  const exceptions = ambiguous.map((module) => `!${escapePath(module)}`);
  const kinds = spelt
    .map(({ name, expressions, paths, count, isInAnother }) => {
      const selected = modulesOf(project.selectUnits([...expressions, ...exceptions]));
      return {
        name,
        expressions,
        paths,
        count,
        modules: new Set([...selected].filter((each) => !isInAnother(each))),
      };
    })
    .filter(({ modules }) => [...modules].some((module) => project.moduleInfo(module)?.scanned));
  return kinds.length > 1
    ? [{ subject, kinds, exceptions, folders: sorted.map(({ folder }) => folder) }]
    : [];
}

/** One wildcard for some folders, and for those that will come beside them. */
export function spellAll(codebase: Codebase, folders: readonly string[]): string {
  return joinPatterns(spellParents(codebase, folders));
}

/** Returns one pattern for each top folder and depth. Any project's name is a `*`, since more of them will come. */
function spellParents(codebase: Codebase, parents: readonly string[]): string[] {
  const named = new Set([...codebase.projectParents, ...codebase.projects]);
  const families = [...groupBy(parents, shapeOf).values()].map((family) => {
    const [first = [], ...others] = family.map((folder) => folder.split("/"));
    const segments = first.map((name, index) => {
      if (index === 0) return escapePath(name);
      const isOpen =
        named.has(first.slice(0, index + 1).join("/")) || others.some((each) => each[index] !== name);
      return isOpen ? "*" : escapeSegment(name);
    });
    return { family, pattern: segments.join("/") };
  });
  // The few that lie deeper than the rest go by their names, as a `*` there would reach into the kinds.
  const isOutlier = ({ family, pattern }: (typeof families)[number]): boolean =>
    family.length <= THRESHOLDS.maxNamedParents &&
    families.some(
      (other) => other.family.length >= family.length * 3 && mayLieInChildOf(pattern, other.pattern),
    );
  return families.flatMap((each) => (isOutlier(each) ? each.family.map(escapePath) : each.pattern)).sort();
}

/** Whether one wildcard can select what lies in any child of what another selects. */
function mayLieInChildOf(inner: string, outer: string): boolean {
  const [deep, shallow] = [inner.split("/"), outer.split("/")];
  return (
    deep[shallow.length] === "*" &&
    shallow.every((name, index) => [name, "*"].includes(deep[index] ?? "") || name === "*")
  );
}

/** A key that is equal for folders which one pattern can select. */
function shapeOf(folder: string): string {
  return folder
    .split("/")
    .map((name, index) => (index === 0 || name === "src" ? name : "*"))
    .join("/");
}

/** Joins patterns into one with braces, and puts their common start in front of the braces. */
function joinPatterns(patterns: readonly string[]): string {
  const [first = [], ...others] = patterns.map((pattern) => pattern.split("/"));
  const shortest = Math.min(first.length, ...others.map(({ length }) => length));
  const fork = first.findIndex(
    (name, index) => index === shortest - 1 || others.some((each) => each[index] !== name),
  );
  if (others.length > 0 && fork === 0 && patterns.some((pattern) => pattern.startsWith("./")))
    return `./${anyOf(patterns.map((pattern) => pattern.replace(/^\.\//, "")))}`;
  return [...first.slice(0, fork), anyOf([first, ...others].map((each) => each.slice(fork).join("/")))].join(
    "/",
  );
}
