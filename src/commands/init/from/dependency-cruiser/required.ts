import { at } from "../../../../base/collections.js";
import type { Speller } from "../kit/speller.js";
import { filesIn, has, intersect, packagesIn, without } from "../kit/file-sets.js";
import { type Check, notTranslated, type Translation } from "../kit/translation.js";
import { type Fields, fieldsOf } from "../kit/values.js";
import { type Context, headingOf } from "./options.js";
import { groupsUsedBy } from "./sides.js";

export function translateRequired(rule: Fields, { origin, paths, scope }: Context): Translation {
  const [module, to] = [fieldsOf(rule.module), fieldsOf(rule.to)];
  const heading = headingOf(rule, scope);
  if (groupsUsedBy(to).length > 0) return notTranslated(heading.name, "what is required cannot depend on $1");
  const targets = paths.targets({ path: to.path });
  const sources = intersect(without(paths.files(module), filesIn(targets)), scope);
  // Each item is required, where any match of the pattern will do.
  const oneOf = (speller: Speller): string => {
    const names = speller.items(packagesIn(targets), "targets");
    const files = filesIn(targets);
    if (names.length > 0 && !origin.files.some((file) => has(files, file)))
      return names.length > 1
        ? `{${names.map((name) => name.replace(/^npm:/, "")).join(",")}}`.replace(/^/, "npm:")
        : at(names, 0);
    const [only, ...others] = speller.items(files, "targets");
    return only !== undefined && others.length === 0 ? only : speller.group(files);
  };
  const check: Check = {
    type: "required",
    importers: to.reachable === true ? paths.files({}) : sources,
    options: (speller) => ({
      source_modules: speller.list(sources, "sources"),
      required_modules: oneOf(speller),
      allow_indirect_imports: to.reachable === true ? "true" : undefined,
    }),
  };
  return { contracts: [{ ...heading, ...check }], notes: [] };
}
