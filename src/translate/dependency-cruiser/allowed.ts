import { type AllowList, allowOnly, restrictionFor } from "../kit/checks.js";
import {
  ALL_FILES,
  filesIn,
  holdsAll,
  intersect,
  isEmpty,
  isGlob,
  isPlain,
  mapGlobs,
  named,
  NOTHING,
  packagesIn,
  union,
  varies,
  without,
} from "../kit/file-sets.js";
import { pinned } from "../kit/globs.js";
import type { Speller } from "../kit/speller.js";
import { differing, type Translated, type Translation } from "../kit/translation.js";
import { type Fields, fieldsOf, textsOf } from "../kit/values.js";
import { conditionsOf } from "./conditions.js";
import { type Context, headingOf } from "./options.js";
import { areGlobs, type Paths, sourcesOf } from "./paths.js";
import { filled, OF_TODAY, sidesOf } from "./sides.js";

/** An import must fit one of the rules, whichever. So do the lists of `dependencies` add up. */
export function translateAllowed(
  rules: readonly Fields[],
  severity: unknown,
  { paths, seen, scope }: Context,
): Translation {
  const allowsAllTypes = ({ from, to }: Fields): boolean =>
    textsOf(fieldsOf(to).dependencyTypes).includes("type-only") &&
    [from, to].every((side) => sourcesOf(fieldsOf(side)).length === 0);
  const differences: string[] = [];
  const written = rules.flatMap((rule) =>
    listsOf(allowsAllTypes(rule) ? withoutTypes(rule) : rule, paths, differences),
  );
  const lists = written
    .filter(({ units, allowed }) => !isEmpty(units) && !isEmpty(allowed))
    .map((list) => {
      const own = union(
        ...written.filter(({ units }) => holdsAll(units, list.units)).map(({ allowed }) => allowed),
      );
      return { ...list, byFile: !holdsAll(mapGlobs(own, pinned), mapGlobs(list.units, pinned)) };
    });
  if (
    lists.some(({ allowed }) => packagesIn(allowed).exclude.length > 0) &&
    lists.filter(({ allowed }) => !isEmpty(packagesIn(allowed))).length > 1
  )
    differences.push("A package that one rule takes out is banned, even where another allows it.");

  // The files of a group on the left of a rule may import each other, which those of an ignored import may not.
  const isExcuse = ({ units, byFile, allowed }: AllowList): boolean =>
    byFile === true && !isPlain(units) && packagesIn(allowed).exclude.length === 0;
  const excuses = (speller: Speller): string[] =>
    lists.filter(isExcuse).flatMap(({ units, allowed }) => {
      const files = filesIn(allowed);
      const targets = [
        ...(isEmpty(files) ? [] : speller.side(files)),
        ...speller.items(packagesIn(allowed), "targets"),
      ];
      return targets.map((target) => `${speller.group(units)} -> ${target}`);
    });
  const ruled = lists.filter((list) => !isExcuse(list));
  const all = paths.files({});
  const rest = ruled.some(({ units }) => holdsAll(units, all))
    ? []
    : [{ units: all, byFile: true, allowed: NOTHING }];
  const unseen = without(ALL_FILES, seen);
  const check = allowOnly([...ruled, ...rest], {
    restrict: restrictionFor(seen),
    utilities: isEmpty(unseen) ? undefined : named("excluded", unseen),
  });
  const contract: Translated = {
    ...differing(headingOf({ name: "not-in-allowed", severity }, scope), ...differences),
    common: rules.some(allowsAllTypes) ? { exclude_type_checking_imports: "true" } : {},
    ...check,
    options: (speller) => ({ ...check.options(speller), ignore_imports: excuses(speller) }),
  };
  return { contracts: [contract], notes: [] };
}

function withoutTypes({ from, to }: Fields): Fields {
  const others = textsOf(fieldsOf(to).dependencyTypes).filter((type) => !type.startsWith("type-"));
  return others.length > 0
    ? { from, to: { ...fieldsOf(to), dependencyTypes: others } }
    : { from: { path: "^$" }, to: {} };
}

function listsOf(rule: Fields, paths: Paths, differences: string[]): AllowList[] {
  const [from, to] = [fieldsOf(rule.from), fieldsOf(rule.to)];
  const { kinds, obstacle, common, isRelativeOnly, differences: ofKinds } = conditionsOf(to, paths.origin);
  const isWider = obstacle !== undefined || isRelativeOnly || Object.keys(common).length > 0;
  if (isWider)
    differences.push(
      `The rule for ${JSON.stringify(to)} allows each import of its paths, whatever the kind.`,
    );
  const listsFor = (today: boolean): AllowList[] => {
    const { sides, isOfToday } = sidesOf(paths, from, to, today);
    const lists = sides.map((side) => {
      const targets = paths.targets(filled(to, side));
      return { units: side.files, allowed: isEmpty(kinds) && isWider ? targets : intersect(targets, kinds) };
    });
    // No group can hold a placeholder, and only a group can hold an exception.
    const canSay = ({ units, allowed }: AllowList): boolean =>
      !varies(allowed) ||
      (isPlain(units) &&
        allowed.exclude.length === 0 &&
        allowed.include.every((part) => isGlob(part) || !varies(part)));
    if (!today && !(lists.every(canSay) && sides.every(({ fill }) => areGlobs(sourcesOf(to).map(fill)))))
      return listsFor(true);
    if (isOfToday) differences.push(`The rule for ${JSON.stringify(from)}: ${OF_TODAY}`);
    return lists;
  };
  differences.push(...ofKinds);
  return listsFor(false);
}
