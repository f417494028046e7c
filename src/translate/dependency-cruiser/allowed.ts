import { type AllowList, allowOnly, restrictionFor } from "../kit/contract-bodies.js";
import {
  ALL_FILES,
  filesIn,
  isSuperset,
  intersect,
  isEmpty,
  isGlob,
  isPlain,
  mapGlobs,
  named,
  NOTHING,
  packagesIn,
  union,
  dependsOnImporter,
  without,
} from "../kit/file-sets.js";
import { withSampleNames } from "../kit/globs.js";
import type { ExpressionWriter } from "../kit/expression-writer.js";
import { withDifferences, type TranslatedContract, type Translation } from "../kit/translation.js";
import { type ConfigObject, asObject, asStrings } from "../kit/values.js";
import { conditionsOf } from "./conditions.js";
import { type CruiserContext, ruleInfoOf } from "./options.js";
import { areGlobs, type PathMatcher, sourcesOf } from "./paths.js";
import { filled, OF_TODAY, importersOf } from "./importers.js";

/** An import must match at least one of the rules. The lists of a `dependencies` contract add up in the same way. */
export function translateAllowed(
  rules: readonly ConfigObject[],
  severity: unknown,
  { paths, seen, scope }: CruiserContext,
): Translation {
  const allowsAllTypes = ({ from, to }: ConfigObject): boolean =>
    asStrings(asObject(to).dependencyTypes).includes("type-only") &&
    [from, to].every((side) => sourcesOf(asObject(side)).length === 0);
  const differences: string[] = [];
  const written = rules.flatMap((rule) =>
    listsOf(allowsAllTypes(rule) ? withoutTypes(rule) : rule, paths, differences),
  );
  const lists = written
    .filter(({ units, allowed }) => !isEmpty(units) && !isEmpty(allowed))
    .map((list) => {
      const own = union(
        ...written.filter(({ units }) => isSuperset(units, list.units)).map(({ allowed }) => allowed),
      );
      return {
        ...list,
        byFile: !isSuperset(mapGlobs(own, withSampleNames), mapGlobs(list.units, withSampleNames)),
      };
    });
  if (
    lists.some(({ allowed }) => packagesIn(allowed).exclude.length > 0) &&
    lists.filter(({ allowed }) => !isEmpty(packagesIn(allowed))).length > 1
  )
    differences.push("A package that one rule takes out is banned, even where another allows it.");

  // A group on the left of a rule is one unit, whose files may import each other. `ignore_imports` avoids that.
  const isExcuse = ({ units, byFile, allowed }: AllowList): boolean =>
    byFile === true && !isPlain(units) && packagesIn(allowed).exclude.length === 0;
  const excuses = (writer: ExpressionWriter): string[] =>
    lists.filter(isExcuse).flatMap(({ units, allowed }) => {
      const files = filesIn(allowed);
      const targets = [
        ...(isEmpty(files) ? [] : writer.side(files)),
        ...writer.items(packagesIn(allowed), "targets"),
      ];
      return targets.map((target) => `${writer.group(units)} -> ${target}`);
    });
  const ruled = lists.filter((list) => !isExcuse(list));
  const all = paths.files({});
  const rest = ruled.some(({ units }) => isSuperset(units, all))
    ? []
    : [{ units: all, byFile: true, allowed: NOTHING }];
  const unseen = without(ALL_FILES, seen);
  const check = allowOnly([...ruled, ...rest], {
    restrict: restrictionFor(seen),
    utilities: isEmpty(unseen) ? undefined : named("excluded", unseen),
  });
  const contract: TranslatedContract = {
    ...withDifferences(ruleInfoOf({ name: "not-in-allowed", severity }, scope), ...differences),
    common: rules.some(allowsAllTypes) ? { exclude_type_checking_imports: "true" } : {},
    ...check,
    options: (writer, own) => ({ ...check.options(writer, own), ignore_imports: excuses(writer) }),
  };
  return { contracts: [contract], notes: [] };
}

function withoutTypes({ from, to }: ConfigObject): ConfigObject {
  const others = asStrings(asObject(to).dependencyTypes).filter((type) => !type.startsWith("type-"));
  return others.length > 0
    ? { from, to: { ...asObject(to), dependencyTypes: others } }
    : { from: { path: "^$" }, to: {} };
}

function listsOf(rule: ConfigObject, paths: PathMatcher, differences: string[]): AllowList[] {
  const [from, to] = [asObject(rule.from), asObject(rule.to)];
  const { kinds, obstacle, common, isRelativeOnly, differences: ofKinds } = conditionsOf(to, paths.origin);
  const isWider = obstacle !== undefined || isRelativeOnly || Object.keys(common).length > 0;
  if (isWider)
    differences.push(
      `The rule for ${JSON.stringify(to)} allows each import of its paths, whatever the kind.`,
    );
  const listsFor = (today: boolean): AllowList[] => {
    const { importerSets, isOfToday } = importersOf(paths, from, to, today);
    const lists = importerSets.map((side) => {
      const targets = paths.targets(filled(to, side));
      return { units: side.files, allowed: isEmpty(kinds) && isWider ? targets : intersect(targets, kinds) };
    });
    // No group can hold a placeholder, and only a group can hold an exception.
    const canSay = ({ units, allowed }: AllowList): boolean =>
      !dependsOnImporter(allowed) ||
      (isPlain(units) &&
        allowed.exclude.length === 0 &&
        allowed.include.every((part) => isGlob(part) || !dependsOnImporter(part)));
    if (
      !today &&
      !(lists.every(canSay) && importerSets.every(({ fill }) => areGlobs(sourcesOf(to).map(fill))))
    )
      return listsFor(true);
    if (isOfToday) differences.push(`The rule for ${JSON.stringify(from)}: ${OF_TODAY}`);
    return lists;
  };
  differences.push(...ofKinds);
  return listsFor(false);
}
