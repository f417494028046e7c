import { at, groupBy } from "../../base/collections.js";
import { ARROW, type DraftOptions, MAX_ITEM_LENGTH, roomAfter, ruleLines } from "../../draft/draft.js";
import {
  ALL_FILES,
  ALL_NODE,
  ALL_NPM,
  type FileSet,
  filesIn,
  isSuperset,
  isEmpty,
  isPlain,
  keyOf,
  boundingGlobs,
  mayOverlap,
  packagesIn,
  setOf,
  union,
} from "./file-sets.js";
import { expandAlternatives, withAlternatives } from "./globs.js";
import type { ExpressionWriter } from "./expression-writer.js";
import type { ContractBody } from "./translation.js";

/** A contract by which no file of `from` may import anything in `to`. The two sets may overlap. */
export function forbid(from: FileSet, to: FileSet, more: DraftOptions = {}): ContractBody {
  const allowed = setOf(...from.exclude);
  const isProtected =
    isSuperset(setOf(...from.include), ALL_FILES) && !isEmpty(allowed) && isSuperset(allowed, filesIn(to));
  if (isProtected && Object.keys(more).length === 0) {
    return {
      type: "protected",
      importers: from,
      options: (writer) => ({
        protected_modules: writer.list(to, "targets"),
        allowed_importers: writer.items(allowed, "targets"),
      }),
    };
  }
  // `forbidden` skips a source that contains its target. So where the sets overlap, each file is listed as its own
  // unit.
  const byFile = mayOverlap(from, to);
  return {
    type: "forbidden",
    importers: from,
    options: (writer) => ({
      source_modules: byFile ? writer.eachFile(from) : writer.list(from, "sources"),
      forbidden_modules: byFile
        ? [...writer.eachFile(filesIn(to)), ...writer.items(packagesIn(to), "targets")]
        : writer.list(to, "targets"),
      allow_indirect_imports: "true",
      ...more,
    }),
  };
}

/** One rule of a `dependencies` contract. */
export interface AllowList {
  /** Each match of one of its globs is a unit, which may import itself. */
  readonly units: FileSet;
  /** Each file is a unit, instead of each match of a glob. */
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
): ContractBody {
  return {
    type: "dependencies",
    importers: union(...lists.map(({ units }) => setOf(...boundingGlobs(units)))),
    options: (writer) => ({
      rules: [
        ...[...groupBy(lists, ({ allowed, banned }) => keyOf(setOf(allowed, banned ?? ""))).values()].flatMap(
          (same) => linesOfLists(same, writer),
        ),
        ...(exempt ? writer.exceptions(exempt.include) : []),
      ],
      utilities: utilities && writer.items(utilities, "targets"),
      restrict: restrict.join() === "local" ? undefined : restrict.join(", "),
    }),
  };
}

/** The value of `restrict` for rules about the project's files and these packages. */
export function restrictionFor(packages: FileSet): string[] {
  return [
    "local",
    ...(mayOverlap(packages, ALL_NPM) ? ["npm"] : []),
    ...(mayOverlap(packages, ALL_NODE) ? ["node"] : []),
  ];
}

/** The rule lines for allow-lists that all have the same right side. */
function linesOfLists(lists: readonly AllowList[], writer: ExpressionWriter): string[] {
  const isByFile = ({ units, byFile }: AllowList): boolean => byFile === true && isPlain(units);
  const partsOf = (some: readonly AllowList[]): FileSet =>
    setOf(...new Set(some.flatMap(({ units }) => (units.exclude.length > 0 ? [units] : units.include))));
  const subjects = [
    ...writer.items(partsOf(lists.filter((list) => !isByFile(list))), "sources"),
    ...writer.eachFile(partsOf(lists.filter(isByFile))),
  ];
  const { allowed, banned } = at(lists, 0);
  const items = [...writer.items(allowed, "targets"), ...(banned ? writer.exceptions([banned]) : [])];
  const widest = Math.max(0, ...items.map(({ length }) => length));
  const room = MAX_ITEM_LENGTH - ARROW.length - Math.min(widest, MAX_ITEM_LENGTH / 2);
  return within(room, withAlternatives(subjects)).flatMap((subject) => linesFor(subject, items));
}

/** The lines of one rule. An item that is too long for a line is split at its alternatives. */
export function linesFor(subject: string, items: readonly string[]): string[] {
  return ruleLines(subject, within(roomAfter(subject), items));
}

function within(room: number, expressions: readonly string[]): string[] {
  return expressions.flatMap((each) =>
    each.length <= room ? each : withAlternatives(expandAlternatives(each), room),
  );
}
