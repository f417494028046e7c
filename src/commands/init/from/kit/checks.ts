import { at, groupBy } from "../../../../base/collections.js";
import { type DraftOptions, LONGEST_ITEM } from "../../draft.js";
import {
  ALL_FILES,
  filesIn,
  type FileSet,
  holdsAll,
  isEmpty,
  isGlob,
  keyOf,
  outline,
  overlap,
  packagesIn,
  setOf,
  union,
} from "./file-sets.js";
import { expandAlternatives, withAlternatives } from "./globs.js";
import type { Speller } from "./speller.js";
import type { Check } from "./translation.js";

const ARROW = " -> ";

/** No file of one set may import anything in the other, whether or not the two overlap. */
export function forbid(from: FileSet, to: FileSet, more: DraftOptions = {}): Check {
  const allowed = setOf(...from.exclude);
  const isProtected =
    holdsAll(setOf(...from.include), ALL_FILES) && !isEmpty(allowed) && holdsAll(allowed, filesIn(to));
  if (isProtected && Object.keys(more).length === 0) {
    return {
      type: "protected",
      importers: from,
      options: (speller) => ({
        protected_modules: speller.list(to, "targets"),
        allowed_importers: speller.items(allowed, "targets"),
      }),
    };
  }
  // A pair is skipped if one side contains the other, which two different files never do.
  const byFile = overlap(from, to);
  return {
    type: "forbidden",
    importers: from,
    options: (speller) => ({
      source_modules: byFile ? speller.eachFile(from) : speller.list(from, "sources"),
      forbidden_modules: byFile
        ? [...speller.eachFile(filesIn(to)), ...speller.items(packagesIn(to), "targets")]
        : speller.list(to, "targets"),
      allow_indirect_imports: "true",
      ...more,
    }),
  };
}

/** One rule of a `dependencies` contract. */
export interface AllowList {
  /** Each match of one of its globs is a unit, which may import itself. */
  readonly units: FileSet;
  /** Each file is a unit instead. */
  readonly byFile?: boolean | undefined;
  readonly allowed: FileSet;
  readonly banned?: FileSet | undefined;
}

export interface AllowListOptions {
  readonly exempt?: FileSet | undefined;
  readonly utilities?: FileSet | undefined;
  readonly restrict?: readonly string[] | undefined;
}

export function allowOnly(
  lists: readonly AllowList[],
  { exempt, utilities, restrict = ["local"] }: AllowListOptions = {},
): Check {
  return {
    type: "dependencies",
    importers: union(...lists.map(({ units }) => setOf(...outline(units)))),
    options: (speller) => ({
      rules: [
        ...[...groupBy(lists, ({ allowed, banned }) => keyOf(setOf(allowed, banned ?? ""))).values()].flatMap(
          (same) => ruleLines(same, speller),
        ),
        ...(exempt ? speller.exceptions({ include: [], exclude: exempt.include }) : []),
      ],
      utilities: utilities && speller.items(utilities, "targets"),
      restrict: restrict.join() === "local" ? undefined : restrict.join(", "),
    }),
  };
}

/** The lists all have the same right side. */
function ruleLines(lists: readonly AllowList[], speller: Speller): string[] {
  const isByFile = ({ units, byFile }: AllowList): boolean =>
    byFile === true && units.exclude.length === 0 && units.include.every(isGlob);
  const partsOf = (some: readonly AllowList[]): FileSet =>
    setOf(...new Set(some.flatMap(({ units }) => (units.exclude.length > 0 ? [units] : units.include))));
  const subjects = [
    ...speller.items(partsOf(lists.filter((list) => !isByFile(list))), "sources"),
    ...speller.eachFile(partsOf(lists.filter(isByFile))),
  ];
  const { allowed, banned } = at(lists, 0);
  const items = [
    ...speller.items(allowed, "targets"),
    ...(banned ? speller.exceptions({ include: [], exclude: [banned] }) : []),
  ];
  const widest = Math.max(0, ...items.map(({ length }) => length));
  const room = LONGEST_ITEM - ARROW.length - Math.min(widest, LONGEST_ITEM / 2);
  return within(room, withAlternatives(subjects)).flatMap((subject) => linesFor(subject, items));
}

/** A rule cannot continue on the next line, but the lists of several add up. */
export function linesFor(subject: string, items: readonly string[]): string[] {
  const room = LONGEST_ITEM - subject.length - ARROW.length;
  const lines: string[][] = [[]];
  for (const item of within(room, items)) {
    const last = at(lines, lines.length - 1);
    if (last.length > 0 && [...last, item].join(", ").length > room) lines.push([item]);
    else last.push(item);
  }
  return lines.map((line) => (subject + ARROW + line.join(", ")).trimEnd());
}

function within(room: number, expressions: readonly string[]): string[] {
  return expressions.flatMap((each) =>
    each.length <= room ? each : withAlternatives(expandAlternatives(each), room),
  );
}
