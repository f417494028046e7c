import { at, groupBy } from "../../base/collections.js";
import { ARROW, type DraftOptions, LONGEST_ITEM, roomAfter, ruleLines } from "../../draft/draft.js";
import {
  ALL_FILES,
  ALL_NODE,
  ALL_NPM,
  type FileSet,
  filesIn,
  holdsAll,
  isEmpty,
  isPlain,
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

interface AllowListOptions {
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
          (same) => linesOfLists(same, speller),
        ),
        ...(exempt ? speller.exceptions(exempt.include) : []),
      ],
      utilities: utilities && speller.items(utilities, "targets"),
      restrict: restrict.join() === "local" ? undefined : restrict.join(", "),
    }),
  };
}

/** The `restrict` for rules that are about files, and about any of these packages. */
export function restrictionFor(packages: FileSet): string[] {
  return [
    "local",
    ...(overlap(packages, ALL_NPM) ? ["npm"] : []),
    ...(overlap(packages, ALL_NODE) ? ["node"] : []),
  ];
}

/** The lists all have the same right side. */
function linesOfLists(lists: readonly AllowList[], speller: Speller): string[] {
  const isByFile = ({ units, byFile }: AllowList): boolean => byFile === true && isPlain(units);
  const partsOf = (some: readonly AllowList[]): FileSet =>
    setOf(...new Set(some.flatMap(({ units }) => (units.exclude.length > 0 ? [units] : units.include))));
  const subjects = [
    ...speller.items(partsOf(lists.filter((list) => !isByFile(list))), "sources"),
    ...speller.eachFile(partsOf(lists.filter(isByFile))),
  ];
  const { allowed, banned } = at(lists, 0);
  const items = [...speller.items(allowed, "targets"), ...(banned ? speller.exceptions([banned]) : [])];
  const widest = Math.max(0, ...items.map(({ length }) => length));
  const room = LONGEST_ITEM - ARROW.length - Math.min(widest, LONGEST_ITEM / 2);
  return within(room, withAlternatives(subjects)).flatMap((subject) => linesFor(subject, items));
}

/** The lines of a rule, with any item that is too long for one split at its alternatives. */
export function linesFor(subject: string, items: readonly string[]): string[] {
  return ruleLines(subject, within(roomAfter(subject), items));
}

function within(room: number, expressions: readonly string[]): string[] {
  return expressions.flatMap((each) =>
    each.length <= room ? each : withAlternatives(expandAlternatives(each), room),
  );
}
