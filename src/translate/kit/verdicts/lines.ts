import { at, groupBy } from "../../../base/collections.js";
import type { AllowList } from "../checks.js";
import {
  ALL_FILES,
  type FileSet,
  has,
  holdsAll,
  intersect,
  isEmpty,
  isSet,
  mapGlobs,
  named,
  NOTHING,
  outline,
  overlap,
  packagesIn,
  type Part,
  setOf,
  union,
  varies,
  without,
} from "../file-sets.js";
import {
  hasPlaceholder,
  isPackage,
  matches,
  meet,
  OTHER_NAME,
  pinned,
  sampleOf,
  withStars,
} from "../globs.js";
import type { Kind } from "./kinds.js";
import { allowsCase, isIn, type Patch, patchesOf, type Question, type Rule } from "./rules.js";

/** A rule in the terms of a `dependencies` contract. */
export interface Line extends AllowList {
  readonly rule: Rule;
  readonly isExact: boolean;
  /** What is allowed besides the unit itself, which need not be listed. */
  readonly others: FileSet;
  /** It says the same of each importer, whose own unit is no exception. */
  readonly isUniform: boolean;
}

export function lineFor(rule: Rule, question: Question): Line {
  const { kind, glob: own } = rule.importer;
  const files = without(question.kinds.filesOf(kind, withStars(own)), setOf(...rule.except));
  const isOwn = (path: string): boolean => matches(pinned(own), path) && has(files, path);
  const mayImportItself = rule.verdicts.every(
    (each) => each.isAllowed || each.kind !== kind || !matches(pinned(own), each.sample),
  );
  const isOneUnit = mayImportItself && /(?:^|\/)\*\*$/.test(own);
  const base = {
    rule,
    units: kind.files ? files : { ...files, include: [own] },
    byFile: !mayImportItself && !kind.files,
  };
  const isItself = ({ glob }: Patch, set: FileSet): boolean =>
    isOneUnit && !kind.files && glob === own && holdsAll(files, mapGlobs(set, withStars));

  const bans =
    question.style === "ban" ? banListFor(rule, question, files, isOneUnit ? isOwn : undefined) : undefined;
  if (bans) return { ...base, ...bans, others: bans.allowed, isExact: true };
  const list = allowListFor(rule, question, isItself);
  const isFixed = !varies(list.allowed) && !varies(list.banned ?? NOTHING);
  const isAboutFiles = question.targets.some(({ glob }) => !isPackage(glob));
  return {
    ...base,
    ...list,
    isUniform:
      isFixed && (!isAboutFiles || (holdsAll(list.allowed, files) && isEmpty(list.banned ?? NOTHING))),
  };
}

/** With `isOwn`, the importer may import its own unit, and a ban is free to take that in. */
function banListFor(
  rule: Rule,
  question: Question,
  files: FileSet,
  isOwn: ((path: string) => boolean) | undefined,
): Pick<Line, "allowed" | "banned" | "isUniform"> | undefined {
  const all = setOf(...new Set(question.targets.map(({ glob }) => (isPackage(glob) ? glob : "**"))));
  const bansWithout = (isSkipped: (path: string) => boolean): FileSet | undefined => {
    const verdicts = rule.verdicts.filter(({ sample }) => !isSkipped(sample));
    const allows: Question["allows"] = (importer, imported) =>
      !isSkipped(imported) && question.allows(importer, imported);
    const denied = patchesOf(verdicts, false);
    const bans = denied.map((patch) => filesOf(patch, { ...rule, verdicts }, false, { ...question, allows }));
    return bans.every(isOneItem) ? union(...byName(bans, denied, question)) : undefined;
  };
  const exact = bansWithout(() => false);
  const exactly = exact && { allowed: all, banned: exact, isUniform: !varies(exact) };
  if (!isOwn || (exact?.exclude.length === 0 && !exact.include.some(isSet))) return exactly;
  const banned = bansWithout(isOwn);
  if (!banned || varies(banned)) return exactly;
  const touching = (banned.exclude.length > 0 ? [banned] : banned.include).filter((part) =>
    overlap(files, part),
  );
  // A ban that takes in the importer leaves it its own unit. Any other would not, but a list of the rest does.
  if (touching.every((part) => holdsAll(part, files)))
    return { allowed: all, banned, isUniform: touching.length === 0 };
  return { allowed: setOf(named("not-banned", without(ALL_FILES, banned))), isUniform: false };
}

function allowListFor(
  rule: Rule,
  question: Question,
  isItself: (patch: Patch, set: FileSet) => boolean,
): Pick<Line, "allowed" | "others" | "banned" | "isExact"> {
  const { importer, verdicts, adds } = rule;
  const isNew = (patch: Patch): boolean =>
    !adds ||
    verdicts.some(
      (each) => each.kind === patch.kind && isIn(patch, each.sample) && !allowsCase(adds, importer, each),
    );
  const all = rule.allowed
    .filter(isNew)
    .map((patch) => ({ patch, set: filesOf(patch, rule, true, question) }));
  const itself = all.find(({ patch, set }) => isItself(patch, set));
  const plain = all.filter(({ set }) => isOneItem(set));
  const rest = all.filter((each) => !plain.includes(each) && each !== itself).map(({ set }) => set);

  // Their exceptions become bans, which win over every allowance.
  const fixed = plain.map(({ set }) => set).filter((set) => !varies(set));
  const exceptions = rest.map((set) => without(setOf(...set.exclude), ...fixed));
  const isSafe = (ban: FileSet): boolean =>
    isOneItem(ban) &&
    !verdicts.some(
      (each) =>
        each.isAllowed &&
        has(mapGlobs(ban, pinned), each.sample) &&
        !(has(ban, importer.sample) && matches(pinned(importer.glob), each.sample)),
    );
  const listOf = (some: typeof all): FileSet =>
    union(
      ...byName(
        some.map(({ set }) => set),
        some.map(({ patch }) => patch),
        question,
      ),
      ...rest.map((set) => setOf(...set.include)),
    );
  return {
    allowed: listOf(plain),
    others: listOf(plain.filter((each) => each !== itself)),
    banned: union(...exceptions.filter(isSafe)),
    isExact: exceptions.every(isSafe),
  };
}

/** A set with exceptions is written as a group, and no group can hold a placeholder or a package. */
function isOneItem(set: FileSet): boolean {
  return set.exclude.length === 0 || (!varies(set) && isEmpty(packagesIn(set)));
}

/** Another kind that lies inside a patch is taken out of it, unless it has the same verdict. */
function filesOf(
  { kind, glob, except }: Patch,
  { importer, verdicts }: Rule,
  wanted: boolean,
  { kinds, allows }: Question,
): FileSet {
  const agrees = (other: FileSet): boolean =>
    outline(other)
      .flatMap((each) => meet(glob, each))
      .every((each) => allows(importer.sample, sampleOf(each, OTHER_NAME)) === wanted) &&
    verdicts.every(
      (each) => each.isAllowed === wanted || !has(other, each.sample) || !matches(pinned(glob), each.sample),
    );
  const others = kinds.othersIn(kind).filter((other) => glob === "**" || !agrees(other));
  // With all its exceptions, a kind is the same group wherever it stands.
  const files = kinds.filesOf(kind, glob, others.length === 0 || hasPlaceholder(glob) ? others : undefined);
  return except.length === 0
    ? files
    : {
        ...files,
        exclude: [...files.exclude, ...except],
        name: kind.glob === "**" ? kind.name : `some-${kind.name}`,
      };
}

/** The kinds of one name go by it, if each of them is there whole. The sets are those of the patches. */
function byName(sets: readonly FileSet[], patches: readonly Patch[], { targets }: Question): FileSet[] {
  const isWhole = ({ kind, glob, except }: Patch): boolean =>
    except.length === 0 && glob === withStars(kind.glob);
  const isThere = (kind: Kind): boolean => patches.some((patch) => patch.kind === kind && isWhole(patch));
  const families = [...groupBy(targets, ({ name }) => name)].filter(
    ([, kinds]) => kinds.length > 1 && kinds.every(isThere),
  );
  const familyOf = (set: FileSet): string | undefined =>
    families.find(([name]) => name === at(patches, sets.indexOf(set)).kind.name)?.[0];
  return [...groupBy(sets, (set) => familyOf(set) ?? set)].map(([key, same]) =>
    typeof key === "string" ? setOf(named(key, inOne(same))) : key,
  );
}

/** The union, as one list with exceptions if no set's exceptions take from another. */
export function inOne(sets: readonly FileSet[]): FileSet {
  const fills = (other: FileSet, part: Part): boolean =>
    holdsAll(setOf(...other.include), part) && !holdsAll(setOf(...other.exclude), part);
  // What another set fills in is no exception. That set's own exceptions stay.
  const exclude = sets.flatMap((set) =>
    set.exclude.filter(
      (hole) =>
        !intersect(setOf(hole), setOf(...set.include)).include.every((part) =>
          sets.some((other) => other !== set && fills(other, part)),
        ),
    ),
  );
  const isSame = sets.every((set) => !exclude.some((part) => overlap(set, part)));
  return isSame
    ? without(union(...sets.map((set) => setOf(...set.include))), setOf(...exclude))
    : union(...sets);
}
