import { isNegated } from "../../select/expression.js";
import { anyOf } from "../../draft/draft.js";
import { type Speller, spellPackages } from "../kit/speller.js";
import { filesIn, has, intersect, isEmpty, packagesIn, without } from "../kit/file-sets.js";
import { type Check, differing, notTranslated, type Translation } from "../kit/translation.js";
import { type Fields, fieldsOf } from "../kit/values.js";
import { type Context, headingOf } from "./options.js";
import { groupsUsedBy } from "./sides.js";

export function translateRequired(rule: Fields, { origin, paths, scope }: Context): Translation {
  const [module, to] = [fieldsOf(rule.module), fieldsOf(rule.to)];
  const heading = headingOf(rule, scope);
  if (groupsUsedBy(to).length > 0) return notTranslated(heading.name, "what is required cannot depend on $1");
  const targets = paths.targets({ path: to.path });
  const sources = intersect(without(paths.files(module), filesIn(targets)), scope);
  const files = filesIn(targets);
  const packages = origin.files.some((file) => has(files, file)) ? [] : spellPackages(packagesIn(targets));
  // Each item is required, where any match of the pattern will do.
  const anyPackage = asOneItem(packages);
  if (!anyPackage) return notTranslated(heading.name, "no one wildcard names all the packages that would do");
  const anyFile = (speller: Speller): string => {
    const [only, ...others] = speller.items(files, "targets");
    return only !== undefined && others.length === 0 ? only : speller.group(files);
  };
  const check: Check = {
    type: "required",
    importers: to.reachable === true ? paths.files({}) : sources,
    options: (speller) => ({
      source_modules: speller.list(sources, "sources"),
      required_modules: packages.length > 0 ? anyPackage : anyFile(speller),
      allow_indirect_imports: to.reachable === true ? "true" : undefined,
    }),
  };
  const losesPackages = packages.length === 0 && !isEmpty(packagesIn(targets));
  const differences = losesPackages
    ? ["Only a file of the project meets it, though it fits a package too."]
    : [];
  return { contracts: [{ ...differing(heading, ...differences), ...check }], notes: [] };
}

/** One item for them all, then the `!` lines. Braces can hold neither a slash nor `npm:` or `node:`. */
function asOneItem(packages: readonly string[]): string[] | undefined {
  const names = packages.filter((item) => !isNegated(item));
  const [start, ...others] = new Set(names.map((name) => name.replace(/[^/:]*$/, "")));
  if (start === undefined) return [];
  if (others.length > 0) return undefined;
  return [start + anyOf(names.map((name) => name.slice(start.length))), ...packages.filter(isNegated)];
}
