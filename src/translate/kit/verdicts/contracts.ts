import { at, groupBy } from "../../../base/collections.js";
import { type AllowList, allowOnly, forbid } from "../checks.js";
import {
  ALL_FILES,
  type FileSet,
  holdsAll,
  isEmpty,
  isGlob,
  keyOf,
  mapGlobs,
  NOTHING,
  outline,
  overlap,
  type Part,
  partsOf,
  placeholdersOf,
  setOf,
  union,
  varies,
  without,
} from "../file-sets.js";
import { covers, isPackage, matches, PLACEHOLDER, withAlternatives, withStars } from "../globs.js";
import { type Check, differing, type Heading, type Translated } from "../translation.js";
import { inOne, type Line, lineFor } from "./lines.js";
import { type Question, rulesFrom } from "./rules.js";

const WIDER =
  "It allows a little more than the original, as a rule cannot have an exception to an exception.";

/** Contracts that give the answers that the question gets. */
export function contractsFor(heading: Heading, question: Question): Translated[] {
  const found = rulesFrom(question);
  const { kinds, allows } = question;
  // Files such as tests lie in every kind, and would split each rule in two.
  const anywhere = [...new Set(kinds.all.flatMap(({ parts = [] }) => parts))].filter(
    (part) =>
      part.startsWith("**/") && found.rules.filter(({ importer }) => covers(part, importer.glob)).length > 1,
  );
  if (anywhere.length === 0) return write(heading, question, found);
  const isApart = (importer: string): boolean => anywhere.some((part) => matches(part, importer));
  const usual: Question = { ...question, allows: (a, b) => isApart(a) || allows(a, b) };
  const apart: Question = { ...question, style: "ban", allows: (a, b) => !isApart(a) || allows(a, b) };
  const name = `${heading.name} (${withAlternatives(anywhere).join(", ")})`;
  return [
    ...write(heading, usual, rulesFrom(usual)),
    ...write({ ...heading, id: `${heading.id}-files`, name }, apart, rulesFrom(apart)),
  ];
}

function write(
  heading: Heading,
  question: Question,
  { rules, free }: ReturnType<typeof rulesFrom>,
): Translated[] {
  const lines = joinUniform(rules.map((rule) => lineFor(rule, question)));
  const [only, ...others] = lines;
  const isAll = (set: FileSet): boolean =>
    question.targets.every(({ glob }) => holdsAll(set, isPackage(glob) ? glob : "**"));
  if (only?.isUniform && only.banned && isAll(only.allowed) && others.length === 0)
    return [{ ...heading, ...forbid(without(only.units, setOf(...free)), only.banned), isDerived: true }];

  const restrict = [
    ...new Set(question.targets.map(({ glob }) => (isPackage(glob) ? at(glob.split(":"), 0) : "local"))),
  ];
  return inContracts(lines).map((together, index) => {
    const names = [...new Set(together.map(({ rule }) => rule.importer.kind.name))];
    return {
      ...differing(heading, ...(together.every(({ isExact }) => isExact) ? [] : [WIDER])),
      ...(index > 0 && {
        id: `${heading.id}-${at(names, 0)}`,
        name: `${heading.name} (${names.join(", ")})`,
      }),
      ...checkFor(together, setOf(...free), restrict),
      isDerived: true,
    };
  });
}

/** Importers with the same uniform list need not be told apart, also where one lies inside another. */
function joinUniform(lines: readonly Line[]): Line[] {
  const mayJoin = ({ isUniform, rule }: Line): boolean =>
    isUniform && !rule.adds && !lines.some((other) => other.rule.adds === rule);
  return [...groupBy(lines, (line) => (mayJoin(line) ? rightSideOf(line) : line)).values()].map((same) => {
    const first = at(same, 0);
    if (!mayJoin(first)) return first;
    const units = inOne(same.map((line) => mapGlobs(line.units, withStars)));
    const [name, ...others] = new Set(same.map(({ rule }) => rule.importer.kind.name));
    const isNamed = others.length === 0 && (same.length > 1 || units.exclude.length > 0);
    return {
      ...first,
      units: { ...units, name: isNamed ? name : undefined },
      others: same.length > 1 ? first.allowed : first.others,
      byFile: overlap(units, first.banned ?? NOTHING),
    };
  });
}

function rightSideOf({ allowed, banned = NOTHING }: Line): string {
  return keyOf(setOf(allowed, banned));
}

/** A `!` line frees files from every rule of its contract, so a rule about those files needs another contract. */
function inContracts(lines: readonly Line[]): Line[][] {
  const clash = (a: Line, b: Line): boolean =>
    exemptBy(a).include.some((part) => overlap(mapGlobs(b.units, withStars), part));
  const contracts: Line[][] = [];
  for (const line of lines) {
    const fits = (others: readonly Line[]): boolean =>
      line.rule.adds
        ? others.some(({ rule }) => rule === line.rule.adds)
        : others.every((other) => !clash(line, other) && !clash(other, line));
    const fitting = contracts.find(fits);
    if (fitting) fitting.push(line);
    else contracts.push([line]);
  }
  return contracts;
}

/** Importers that may be one unit can be a group instead. */
function exemptBy({ units, byFile, isUniform }: Line): FileSet {
  const isSingle =
    isUniform || units.include.every((part) => !isGlob(part) || /^(?:[^*{]*\/)?\*\*$/.test(part));
  return isSingle && !byFile ? NOTHING : setOf(...units.exclude);
}

function checkFor(lines: readonly Line[], free: FileSet, restrict: readonly string[]): Check {
  const isShared = (part: Part): boolean =>
    !varies(part) &&
    !outline(part).some(isPackage) &&
    lines.every(({ allowed, units }) => holdsAll(allowed, part) || keyOf(units) === keyOf(part));
  const mayShare = lines.length > 1 && !lines.some(({ allowed }) => holdsAll(allowed, ALL_FILES));
  const shared = mayShare
    ? union(
        ...lines
          .flatMap(({ allowed }) => partsOf(allowed))
          .filter(isShared)
          .map((part) => setOf(part)),
      )
    : NOTHING;
  const alike = groupBy(lines, rightSideOf);
  const lists = [...alike.values()].flatMap((same) => same.map((line) => listFor(line, same, shared)));
  return allowOnly(lists, {
    exempt: union(free, ...lines.map(exemptBy)),
    utilities: isEmpty(shared) ? undefined : shared,
    restrict,
  });
}

/** Units with one list share a line, and a unit that is alone need not list itself. */
function listFor(line: Line, alike: readonly Line[], shared: FileSet): AllowList {
  const listed = partsOf(alike.length === 1 ? line.others : line.allowed);
  const allowed = setOf(...listed.filter((part) => !holdsAll(shared, part)));
  const used = placeholdersOf(setOf(allowed, line.banned ?? NOTHING));
  const own = mapGlobs(line.units, (glob) =>
    glob.replace(PLACEHOLDER, (name) => (used.includes(name) ? name : "*")),
  );
  const name = own.name ?? (own.exclude.length > 0 ? line.rule.importer.kind.name : undefined);
  const units = isEmpty(exemptBy(line)) ? setOf(...partsOf({ ...own, name })) : setOf(...own.include);
  return { units, byFile: line.byFile, allowed, banned: line.banned };
}
