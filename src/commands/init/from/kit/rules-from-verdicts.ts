import { at, groupBy } from "../../../../base/collections.js";
import { type AllowList, allowOnly, forbid } from "./checks.js";
import {
  ALL_FILES,
  type FileSet,
  has,
  holdsAll,
  isEmpty,
  isGlob,
  isSet,
  keyOf,
  mapGlobs,
  named,
  outline,
  overlap,
  packagesIn,
  placeholdersOf,
  setOf,
  union,
  without,
} from "./file-sets.js";
import { isPackage, matches, meet, pinned, PLACEHOLDER, sampleOf, withStars } from "./globs.js";
import type { Case, Kind, Kinds } from "./kinds.js";
import { type Check, differing, type Heading, type Translated } from "./translation.js";

/*
 * Policies that override each other, and rules that are functions, cannot be translated line by line. So we
 * ask them about a made-up import for each case that they tell apart, and write the fewest rules with the
 * same answers: a wide case first, and a narrower one only where its answer differs.
 */

export interface Question {
  readonly kinds: Kinds;
  /** Those that may be imported, packages too. */
  readonly targets: readonly Kind[];
  readonly allows: (importer: string, imported: string) => boolean;
  /** How the original is worded. Bans are written only where they are as exact. */
  readonly style: "allow" | "ban";
}

export interface Answer {
  readonly check: Check;
  /** The kinds that it is about, if there are several answers. */
  readonly about: string | undefined;
  readonly isExact: boolean;
}

/** Files of one kind that have the same verdict. */
interface Patch {
  readonly kind: Kind;
  readonly glob: string;
  readonly except: string[];
}

interface Rule {
  readonly importer: Case;
  readonly verdicts: readonly (Case & { readonly isAllowed: boolean })[];
  readonly allowed: readonly Patch[];
  /** Narrower cases that it does not hold for. */
  readonly except: string[];
  /** A wider rule whose list adds to this one's. */
  readonly adds: Rule | undefined;
}

interface Line extends AllowList {
  readonly kind: Kind;
  readonly isExact: boolean;
  /** The same without the unit itself, which need not be listed. */
  readonly others?: FileSet;
  /** If the rule is only a ban. */
  readonly forbidden: FileSet | undefined;
}

export function rulesFromVerdicts(question: Question): Answer[] {
  const { kinds, targets } = question;
  const rules = kinds.all.filter(({ glob }) => !isPackage(glob)).flatMap((kind) => rulesFor(kind, question));
  const restricted = rules.filter(({ verdicts }) => verdicts.some(({ isAllowed }) => !isAllowed));
  const lines = rules
    .filter((rule) => restricted.includes(rule) || rule.adds)
    .map((rule) => lineFor(rule, question));
  const [first] = lines;
  if (!first) return [];
  const { forbidden } = first;
  if (forbidden && lines.every((line) => line.forbidden && keyOf(line.forbidden) === keyOf(forbidden)))
    return [
      {
        check: forbid(union(...lines.map(({ units }) => units)), forbidden),
        about: undefined,
        isExact: true,
      },
    ];

  const restrict = [
    ...new Set(targets.map(({ glob }) => (isPackage(glob) ? at(glob.split(":"), 0) : "local"))),
  ];
  const contracts = inContracts(lines);
  return contracts.map((together, index) => ({
    check: checkFor(together, restrict),
    about: index === 0 ? undefined : [...new Set(together.map(({ kind }) => kind.name))].join(", "),
    isExact: together.every(({ isExact }) => isExact),
  }));
}

function rulesFor(kind: Kind, { kinds, targets, allows }: Question): Rule[] {
  const rules: Rule[] = [];
  for (const importer of kinds.importerCases(kind)) {
    const verdicts = targets
      .flatMap((target) => kinds.targetCases(target, importer))
      .map((each) => ({ ...each, isAllowed: allows(importer.sample, each.sample) }));
    const wider = rules.filter((rule) =>
      isIn({ glob: rule.importer.glob, except: rule.except }, importer.sample, withStars),
    );
    const byWider = (target: Case): boolean => wider.some((rule) => allowsCase(rule, importer, target));
    if (wider.length > 0 && verdicts.every((each) => byWider(each) === each.isAllowed)) continue;
    const hasBans = wider.some((rule) => rule.allowed.some(({ except }) => except.length > 0));
    const onlyAdds =
      wider.length > 0 && !hasBans && verdicts.every((each) => each.isAllowed || !byWider(each));
    if (!onlyAdds) for (const rule of wider) rule.except.push(withStars(importer.glob));
    rules.push({
      importer,
      verdicts,
      allowed: paint(verdicts, true),
      except: [],
      adds: onlyAdds ? wider[0] : undefined,
    });
  }
  return rules;
}

/** What a rule says of a narrower importer, whose values then fill its placeholders. */
function allowsCase({ importer: own, allowed }: Rule, importer: Case, target: Case): boolean {
  const fill = (glob: string): string =>
    pinned(glob.replace(PLACEHOLDER, (name) => importer.values[own.values.indexOf(name)] ?? name));
  return allowed.some((patch) => patch.kind === target.kind && isIn(patch, target.sample, fill));
}

function isIn({ glob, except }: Omit<Patch, "kind">, path: string, fill: (glob: string) => string): boolean {
  return matches(fill(glob), path) && !except.some((each) => matches(fill(each), path));
}

function paint(verdicts: Rule["verdicts"], wanted: boolean): Patch[] {
  const patches: Patch[] = [];
  for (const { kind, glob, sample, isAllowed } of verdicts) {
    const holding = patches.filter((patch) => patch.kind === kind && isIn(patch, sample, pinned));
    if (isAllowed !== wanted) for (const patch of holding) patch.except.push(glob);
    else if (holding.length === 0) patches.push({ kind, glob, except: [] });
  }
  return patches;
}

function lineFor(rule: Rule, question: Question): Line {
  const { importer, verdicts, adds } = rule;
  const { kind, glob: own } = importer;
  const files = without(question.kinds.filesOf(kind, withStars(own)), setOf(...rule.except));
  const mayImportItself = verdicts.every(
    (each) => each.isAllowed || each.kind !== kind || !matches(pinned(own), each.sample),
  );
  const isOneUnit = mayImportItself && (own.endsWith("/**") || own === "**");
  const base = { kind, byFile: !mayImportItself && !kind.files, isExact: true, forbidden: undefined };

  const denied = paint(verdicts, false);
  const sparesOwn = ({ except }: Patch): boolean =>
    isOneUnit && files.exclude.length === 0 && except.join() === own;
  const bans = denied.map((patch) =>
    filesOf(sparesOwn(patch) ? { ...patch, except: [] } : patch, rule, false, question),
  );
  const isPlain = (set: FileSet): boolean =>
    set.exclude.length === 0 || (placeholdersOf(set).length === 0 && isEmpty(packagesIn(set)));
  if (question.style === "ban" && !adds && bans.every(isPlain)) {
    const banned = union(...bans);
    const everything = setOf(...new Set(question.targets.map(({ glob }) => (isPackage(glob) ? glob : "**"))));
    const isOutright = !denied.some(sparesOwn) && placeholdersOf(banned).length === 0;
    return {
      ...base,
      units: isOutright ? files : { ...files, include: kind.files ? files.include : [own] },
      allowed: everything,
      banned,
      forbidden: isOutright ? banned : undefined,
    };
  }

  const needed = rule.allowed.filter(
    (patch) =>
      !adds ||
      !verdicts.every(
        (each) =>
          each.kind !== patch.kind || !isIn(patch, each.sample, pinned) || allowsCase(adds, importer, each),
      ),
  );
  const sets = needed.map((patch) => filesOf(patch, rule, true, question));
  const itself = sets.find(
    (set, index) => isOneUnit && at(needed, index).glob === own && holdsAll(files, mapGlobs(set, withStars)),
  );
  // No group can hold a placeholder or a package, so their exceptions become bans, which win over all allowances.
  const plain = sets.filter(isPlain);
  const others = sets.filter((set) => !isPlain(set) && set !== itself);
  const exceptions = others.map((set) =>
    without(setOf(...set.exclude), ...plain.filter((each) => placeholdersOf(each).length === 0)),
  );
  const isSafe = (ban: FileSet): boolean =>
    isPlain(ban) &&
    !verdicts.some(
      (each) =>
        each.isAllowed && !matches(pinned(own), each.sample) && has(mapGlobs(ban, pinned), each.sample),
    );
  const listOf = (some: readonly FileSet[]): FileSet =>
    union(...byName(some, question), ...others.map((set) => setOf(...set.include)));
  const [allowed, withoutItself] = [listOf(plain), listOf(plain.filter((set) => set !== itself))];
  const banned = union(...exceptions.filter(isSafe));
  return {
    ...base,
    units: { ...files, include: kind.files ? files.include : [own] },
    allowed,
    others: withoutItself,
    banned,
    isExact: exceptions.every(isSafe),
  };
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
      .every((each) => allows(importer.sample, sampleOf(each, "zq1")) === wanted) &&
    verdicts.every(
      (each) => each.isAllowed === wanted || !has(other, each.sample) || !matches(pinned(glob), each.sample),
    );
  const others = kinds.othersIn(kind).filter((other) => glob === "**" || !agrees(other));
  const files = kinds.filesOf(kind, glob, others);
  return except.length === 0
    ? files
    : { ...files, exclude: [...files.exclude, ...except], name: `some-${kind.name}` };
}

/** The kinds of one name go by it, if all of them are allowed. */
function byName(sets: readonly FileSet[], { targets }: Question): FileSet[] {
  const setFor = ({ glob }: Kind): FileSet | undefined =>
    sets.find((set) => keyOf(set) === keyOf(setOf(withStars(glob))));
  const families = [...groupBy(targets, ({ name }) => name)].filter(
    ([, kinds]) => kinds.length > 1 && kinds.every(setFor),
  );
  const familyOf = (set: FileSet): string | undefined =>
    families.find(([, kinds]) => kinds.some((kind) => setFor(kind) === set))?.[0];
  return [...groupBy(sets, (set) => familyOf(set) ?? set)].map(([key, same]) =>
    typeof key === "string" ? setOf(named(key, union(...same))) : key,
  );
}

/** A `!` line frees files from every rule of its contract, so a rule about those files needs another contract. */
function inContracts(lines: readonly Line[]): Line[][] {
  const clash = (a: Line, b: Line): boolean => exemptBy(a).include.some((part) => overlap(b.units, part));
  const contracts: Line[][] = [];
  for (const line of lines) {
    const fitting = contracts.find((others) =>
      others.every((other) => !clash(line, other) && !clash(other, line)),
    );
    if (fitting) fitting.push(line);
    else contracts.push([line]);
  }
  return contracts;
}

/** A single unit can be a group instead. */
function exemptBy({ units, byFile }: Line): FileSet {
  const isSingle =
    !byFile && units.include.every((part) => !isGlob(part) || /^(?:[^*{]*\/)?\*\*$/.test(part));
  return isSingle ? setOf() : setOf(...units.exclude);
}

function checkFor(lines: readonly Line[], restrict: readonly string[]): Check {
  const isShared = (part: FileSet["include"][number]): boolean =>
    placeholdersOf(setOf(part)).length === 0 &&
    keyOf(setOf(part)) !== keyOf(ALL_FILES) &&
    !outline(part).some(isPackage) &&
    lines.every(({ allowed, units }) => holdsAll(allowed, part) || keyOf(units) === keyOf(part));
  const partsOf = ({ allowed }: Line): FileSet["include"] =>
    allowed.exclude.length > 0 ? [allowed] : allowed.include;
  const shared =
    lines.length > 1
      ? union(
          ...lines
            .flatMap(partsOf)
            .filter(isShared)
            .map((part) => setOf(part)),
        )
      : setOf();
  const lists = [
    ...groupBy(lines, ({ allowed, banned }) => keyOf(setOf(allowed, banned ?? ""))).values(),
  ].flatMap((same) =>
    same.map((line) => {
      // Units with one list share a line, and a unit that is alone need not list itself.
      const listed = partsOf(same.length === 1 ? { ...line, allowed: line.others ?? line.allowed } : line);
      const allowed = setOf(...listed.filter((part) => !holdsAll(shared, part)));
      const used = placeholdersOf(union(allowed, line.banned ?? setOf()));
      const own = mapGlobs(line.units, (glob) =>
        glob.replace(PLACEHOLDER, (name) => (used.includes(name) ? name : "*")),
      );
      const family = listed
        .filter(isSet)
        .find(
          (part) =>
            part.name === line.kind.name &&
            used.length === 0 &&
            holdsAll(part, own) &&
            holdsAll(mapGlobs(union(...same.map(({ units }) => units)), withStars), part),
        );
      const units = isEmpty(exemptBy(line)) ? own : setOf(...own.include);
      return { ...line, units: family ? setOf(family) : units, allowed };
    }),
  );
  return allowOnly(lists, {
    exempt: union(...lines.map(exemptBy)),
    utilities: isEmpty(shared) ? undefined : shared,
    restrict,
  });
}

export function contractsFor(heading: Heading, answers: readonly Answer[]): Translated[] {
  return answers.map(({ check, about, isExact }) => ({
    ...differing(
      heading,
      ...(isExact
        ? []
        : ["It allows a little more than the original, as a rule cannot have an exception to an exception."]),
    ),
    ...(about !== undefined && {
      id: `${heading.id}-${at(about.split(","), 0)}`,
      name: `${heading.name} (${about})`,
    }),
    ...check,
    isDerived: true,
  }));
}
