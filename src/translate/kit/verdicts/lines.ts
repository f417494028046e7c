import { at, groupBy } from "../../../base/collections.js";
import type { AllowList } from "../contract-bodies.js";
import {
  ALL_FILES,
  type FileSet,
  includesPath,
  isSuperset,
  flatUnion,
  isEmpty,
  isSet,
  mapGlobs,
  named,
  NOTHING,
  boundingGlobs,
  mayOverlap,
  packagesIn,
  setOf,
  union,
  dependsOnImporter,
  without,
} from "../file-sets.js";
import {
  hasPlaceholder,
  isPackage,
  matches,
  intersectGlobs,
  OTHER_NAME,
  withSampleNames,
  sampleOf,
  withStars,
} from "../globs.js";
import type { Kind } from "./kinds.js";
import { allowsSample, isIn, type TargetGlob, targetGlobsOf, type Policy, type Rule } from "./rules.js";

/** A rule in the terms of a `dependencies` contract. */
export interface RuleLine extends AllowList {
  readonly rule: Rule;
  readonly isExact: boolean;
  /** What is allowed besides the unit itself, which need not be listed. */
  readonly others: FileSet;
  /** The list is the same for every importer, and makes no exception for the importer's own unit. */
  readonly isUniform: boolean;
}

export function lineFor(rule: Rule, policy: Policy): RuleLine {
  const { kind, glob: own } = rule.importer;
  const files = without(policy.kinds.filesOf(kind, withStars(own)), setOf(...rule.except));
  const isOwn = (path: string): boolean => matches(withSampleNames(own), path) && includesPath(files, path);
  const mayImportItself = rule.verdicts.every(
    (each) => each.isAllowed || each.kind !== kind || !matches(withSampleNames(own), each.sample),
  );
  const isOneUnit = mayImportItself && /(?:^|\/)\*\*$/.test(own);
  const base = {
    rule,
    units: kind.files ? files : { ...files, include: [own] },
    byFile: !mayImportItself && !kind.files,
  };
  const isItself = ({ glob }: TargetGlob, set: FileSet): boolean =>
    isOneUnit && !kind.files && glob === own && isSuperset(files, mapGlobs(set, withStars));

  const bans =
    policy.style === "ban" ? banListFor(rule, policy, files, isOneUnit ? isOwn : undefined) : undefined;
  if (bans) return { ...base, ...bans, others: bans.allowed, isExact: true };
  const list = allowListFor(rule, policy, isItself);
  const isFixed = !dependsOnImporter(list.allowed) && !dependsOnImporter(list.banned ?? NOTHING);
  const isAboutFiles = policy.targets.some(({ glob }) => !isPackage(glob));
  return {
    ...base,
    ...list,
    isUniform:
      isFixed && (!isAboutFiles || (isSuperset(list.allowed, files) && isEmpty(list.banned ?? NOTHING))),
  };
}

/**
 * The rule as a list of bans, if one is exact. `isOwn` tells the importer's own files, which a ban may cover since
 * a unit can always import itself.
 */
function banListFor(
  rule: Rule,
  policy: Policy,
  files: FileSet,
  isOwn: ((path: string) => boolean) | undefined,
): Pick<RuleLine, "allowed" | "banned" | "isUniform"> | undefined {
  const all = setOf(...new Set(policy.targets.map(({ glob }) => (isPackage(glob) ? glob : "**"))));
  const bansWithout = (isSkipped: (path: string) => boolean): FileSet | undefined => {
    const verdicts = rule.verdicts.filter(({ sample }) => !isSkipped(sample));
    const allows: Policy["allows"] = (importer, imported) =>
      !isSkipped(imported) && policy.allows(importer, imported);
    const denied = targetGlobsOf(verdicts, false);
    const bans = denied.map((targetGlob) =>
      filesOf(targetGlob, { ...rule, verdicts }, false, { ...policy, allows }),
    );
    return bans.every(isOneItem) ? union(...byName(bans, denied, policy)) : undefined;
  };
  const exact = bansWithout(() => false);
  const exactly = exact && { allowed: all, banned: exact, isUniform: !dependsOnImporter(exact) };
  if (!isOwn || (exact?.exclude.length === 0 && !exact.include.some(isSet))) return exactly;
  const banned = bansWithout(isOwn);
  if (!banned || dependsOnImporter(banned)) return exactly;
  const touching = (banned.exclude.length > 0 ? [banned] : banned.include).filter((part) =>
    mayOverlap(files, part),
  );
  // A ban that covers the whole importer leaves it its own unit. One that covers a part does not, so then what is not
  // banned is allowed instead.
  if (touching.every((part) => isSuperset(part, files)))
    return { allowed: all, banned, isUniform: touching.length === 0 };
  return { allowed: setOf(named("not-banned", without(ALL_FILES, banned))), isUniform: false };
}

function allowListFor(
  rule: Rule,
  policy: Policy,
  isItself: (targetGlob: TargetGlob, set: FileSet) => boolean,
): Pick<RuleLine, "allowed" | "others" | "banned" | "isExact"> {
  const { importer, verdicts, adds } = rule;
  const isNew = (targetGlob: TargetGlob): boolean =>
    !adds ||
    verdicts.some(
      (each) =>
        each.kind === targetGlob.kind && isIn(targetGlob, each.sample) && !allowsSample(adds, importer, each),
    );
  const all = rule.allowed
    .filter(isNew)
    .map((targetGlob) => ({ targetGlob, set: filesOf(targetGlob, rule, true, policy) }));
  const itself = all.find(({ targetGlob, set }) => isItself(targetGlob, set));
  const plain = all.filter(({ set }) => isOneItem(set));
  const rest = all.filter((each) => !plain.includes(each) && each !== itself).map(({ set }) => set);

  // The exceptions of the remaining sets become bans, which win over every allowance.
  const fixed = plain.map(({ set }) => set).filter((set) => !dependsOnImporter(set));
  const exceptions = rest.map((set) => without(setOf(...set.exclude), ...fixed));
  const isSafe = (ban: FileSet): boolean =>
    isOneItem(ban) &&
    !verdicts.some(
      (each) =>
        each.isAllowed &&
        includesPath(mapGlobs(ban, withSampleNames), each.sample) &&
        !(includesPath(ban, importer.sample) && matches(withSampleNames(importer.glob), each.sample)),
    );
  const listOf = (some: typeof all): FileSet =>
    union(
      ...byName(
        some.map(({ set }) => set),
        some.map(({ targetGlob }) => targetGlob),
        policy,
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
  return set.exclude.length === 0 || (!dependsOnImporter(set) && isEmpty(packagesIn(set)));
}

/** The files of a target glob. Another kind that lies inside it is taken out, unless that has the same verdict. */
function filesOf(
  { kind, glob, except }: TargetGlob,
  { importer, verdicts }: Rule,
  wanted: boolean,
  { kinds, allows }: Policy,
): FileSet {
  const agrees = (other: FileSet): boolean =>
    boundingGlobs(other)
      .flatMap((each) => intersectGlobs(glob, each))
      .every((each) => allows(importer.sample, sampleOf(each, OTHER_NAME)) === wanted) &&
    verdicts.every(
      (each) =>
        each.isAllowed === wanted ||
        !includesPath(other, each.sample) ||
        !matches(withSampleNames(glob), each.sample),
    );
  const others = kinds.othersIn(kind).filter((other) => glob === "**" || !agrees(other));
  // A kind keeps all its exceptions, so that it is the same group in every rule.
  const files = kinds.filesOf(kind, glob, others.length === 0 || hasPlaceholder(glob) ? others : undefined);
  return except.length === 0
    ? files
    : {
        ...files,
        exclude: [...files.exclude, ...except],
        name: kind.glob === "**" ? kind.name : `some-${kind.name}`,
      };
}

/**
 * Joins the sets of kinds that share a name into one named set, if all of those kinds are listed whole. The two
 * lists correspond by index.
 */
function byName(
  sets: readonly FileSet[],
  targetGlobs: readonly TargetGlob[],
  { targets }: Policy,
): FileSet[] {
  const isWhole = ({ kind, glob, except }: TargetGlob): boolean =>
    except.length === 0 && glob === withStars(kind.glob);
  const isThere = (kind: Kind): boolean =>
    targetGlobs.some((targetGlob) => targetGlob.kind === kind && isWhole(targetGlob));
  const families = [...groupBy(targets, ({ name }) => name)].filter(
    ([, kinds]) => kinds.length > 1 && kinds.every(isThere),
  );
  const familyOf = (set: FileSet): string | undefined =>
    families.find(([name]) => name === at(targetGlobs, sets.indexOf(set)).kind.name)?.[0];
  return [...groupBy(sets, (set) => familyOf(set) ?? set)].map(([key, same]) =>
    typeof key === "string" ? setOf(named(key, flatUnion(same))) : key,
  );
}
