import { at, groupBy } from "../../../base/collections.js";
import { type AllowList, allowOnly, forbid } from "../contract-bodies.js";
import {
  ALL_FILES,
  type FileSet,
  isSuperset,
  flatUnion,
  isEmpty,
  isGlob,
  keyOf,
  mapGlobs,
  NOTHING,
  boundingGlobs,
  mayOverlap,
  type Part,
  partsOf,
  placeholdersOf,
  setOf,
  union,
  dependsOnImporter,
  without,
} from "../file-sets.js";
import { covers, isPackage, matches, PLACEHOLDER, withAlternatives, withStars } from "../globs.js";
import {
  type ContractBody,
  withDifferences,
  type RuleInfo,
  type TranslatedContract,
} from "../translation.js";
import { type RuleLine, lineFor } from "./lines.js";
import { type Policy, rulesFrom } from "./rules.js";

const WIDER =
  "It allows a little more than the original, as a rule cannot have an exception to an exception.";

/** Contracts that allow and ban the same imports as the policy. */
export function contractsFor(info: RuleInfo, policy: Policy): TranslatedContract[] {
  const found = rulesFrom(policy);
  const { kinds, allows } = policy;
  // Files such as tests occur in every kind and would split each rule in two, so they get a contract of their own.
  const anywhere = [...new Set(kinds.all.flatMap(({ parts = [] }) => parts))].filter(
    (part) =>
      part.startsWith("**/") && found.rules.filter(({ importer }) => covers(part, importer.glob)).length > 1,
  );
  if (anywhere.length === 0) return write(info, policy, found);
  const isApart = (importer: string): boolean => anywhere.some((part) => matches(part, importer));
  const usual: Policy = { ...policy, allows: (a, b) => isApart(a) || allows(a, b) };
  const apart: Policy = { ...policy, style: "ban", allows: (a, b) => !isApart(a) || allows(a, b) };
  const name = `${info.name} (${withAlternatives(anywhere).join(", ")})`;
  return [
    ...write(info, usual, rulesFrom(usual)),
    ...write({ ...info, id: `${info.id}-files`, name }, apart, rulesFrom(apart)),
  ];
}

function write(
  info: RuleInfo,
  policy: Policy,
  { rules, free }: ReturnType<typeof rulesFrom>,
): TranslatedContract[] {
  const lines = joinUniform(rules.map((rule) => lineFor(rule, policy)));
  const [only, ...others] = lines;
  const isAll = (set: FileSet): boolean =>
    policy.targets.every(({ glob }) => isSuperset(set, isPackage(glob) ? glob : "**"));
  if (only?.isUniform && only.banned && isAll(only.allowed) && others.length === 0)
    return [{ ...info, ...forbid(without(only.units, setOf(...free)), only.banned), isDerived: true }];

  const restrict = [
    ...new Set(policy.targets.map(({ glob }) => (isPackage(glob) ? at(glob.split(":"), 0) : "local"))),
  ];
  return inContracts(lines).map((together, index) => {
    const names = [...new Set(together.map(({ rule }) => rule.importer.kind.name))];
    return {
      ...withDifferences(info, ...(together.every(({ isExact }) => isExact) ? [] : [WIDER])),
      ...(index > 0 && {
        id: `${info.id}-${at(names, 0)}`,
        name: `${info.name} (${names.join(", ")})`,
      }),
      ...checkFor(together, setOf(...free), restrict),
      isDerived: true,
    };
  });
}

/** Merges the uniform lines that have the same right side, even if one importer lies inside another. */
function joinUniform(lines: readonly RuleLine[]): RuleLine[] {
  const mayJoin = ({ isUniform, rule }: RuleLine): boolean =>
    isUniform && !rule.adds && !lines.some((other) => other.rule.adds === rule);
  return [...groupBy(lines, (line) => (mayJoin(line) ? rightSideOf(line) : line)).values()].map((same) => {
    const first = at(same, 0);
    if (!mayJoin(first)) return first;
    const units = flatUnion(same.map((line) => mapGlobs(line.units, withStars)));
    const [name, ...others] = new Set(same.map(({ rule }) => rule.importer.kind.name));
    const isNamed = others.length === 0 && (same.length > 1 || units.exclude.length > 0);
    return {
      ...first,
      units: { ...units, name: isNamed ? name : undefined },
      others: same.length > 1 ? first.allowed : first.others,
      byFile: mayOverlap(units, first.banned ?? NOTHING),
    };
  });
}

function rightSideOf({ allowed, banned = NOTHING }: RuleLine): string {
  return keyOf(setOf(allowed, banned));
}

/**
 * Sorts the lines into contracts. A `!` line frees files from every rule of its contract, so a rule about those
 * files needs another contract.
 */
function inContracts(lines: readonly RuleLine[]): RuleLine[][] {
  const clash = (a: RuleLine, b: RuleLine): boolean =>
    exemptBy(a).include.some((part) => mayOverlap(mapGlobs(b.units, withStars), part));
  const contracts: RuleLine[][] = [];
  for (const line of lines) {
    const fits = (others: readonly RuleLine[]): boolean =>
      line.rule.adds
        ? others.some(({ rule }) => rule === line.rule.adds)
        : others.every((other) => !clash(line, other) && !clash(other, line));
    const fitting = contracts.find(fits);
    if (fitting) fitting.push(line);
    else contracts.push([line]);
  }
  return contracts;
}

/** The files that the line needs a `!` line for. There are none if its importers can be written as one group. */
function exemptBy({ units, byFile, isUniform }: RuleLine): FileSet {
  const isSingle =
    isUniform || units.include.every((part) => !isGlob(part) || /^(?:[^*{]*\/)?\*\*$/.test(part));
  return isSingle && !byFile ? NOTHING : setOf(...units.exclude);
}

function checkFor(lines: readonly RuleLine[], free: FileSet, restrict: readonly string[]): ContractBody {
  const isShared = (part: Part): boolean =>
    !dependsOnImporter(part) &&
    !boundingGlobs(part).some(isPackage) &&
    lines.every(({ allowed, units }) => isSuperset(allowed, part) || keyOf(units) === keyOf(part));
  const mayShare = lines.length > 1 && !lines.some(({ allowed }) => isSuperset(allowed, ALL_FILES));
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

/**
 * The allow-list for a line. Lines with the same list are written together, and a unit that is alone on its line
 * need not list itself.
 */
function listFor(line: RuleLine, alike: readonly RuleLine[], shared: FileSet): AllowList {
  const listed = partsOf(alike.length === 1 ? line.others : line.allowed);
  const allowed = setOf(...listed.filter((part) => !isSuperset(shared, part)));
  const used = placeholdersOf(setOf(allowed, line.banned ?? NOTHING));
  const own = mapGlobs(line.units, (glob) =>
    glob.replace(PLACEHOLDER, (name) => (used.includes(name) ? name : "*")),
  );
  const name = own.name ?? (own.exclude.length > 0 ? line.rule.importer.kind.name : undefined);
  const units = isEmpty(exemptBy(line)) ? setOf(...partsOf({ ...own, name })) : setOf(...own.include);
  return { units, byFile: line.byFile, allowed, banned: line.banned };
}
