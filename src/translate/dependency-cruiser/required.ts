import { isNegated } from "../../select/expression.js";
import { anyOf } from "../../draft/draft.js";
import { type ExpressionWriter, packageExpressions } from "../kit/expression-writer.js";
import { filesIn, includesPath, intersect, isEmpty, packagesIn, without } from "../kit/file-sets.js";
import { type ContractBody, withDifferences, notTranslated, type Translation } from "../kit/translation.js";
import { type ConfigObject, asObject } from "../kit/values.js";
import { type CruiserContext, ruleInfoOf } from "./options.js";
import { groupsUsedBy } from "./importers.js";

export function translateRequired(rule: ConfigObject, { origin, paths, scope }: CruiserContext): Translation {
  const [module, to] = [asObject(rule.module), asObject(rule.to)];
  const info = ruleInfoOf(rule, scope);
  if (groupsUsedBy(to).length > 0) return notTranslated(info.name, "what is required cannot depend on $1");
  const targets = paths.targets({ path: to.path });
  const sources = intersect(without(paths.files(module), filesIn(targets)), scope);
  const files = filesIn(targets);
  const packages = origin.files.some((file) => includesPath(files, file))
    ? []
    : packageExpressions(packagesIn(targets));
  // We require every item of the list, while the rule is met by any match. So the packages must be one item.
  const anyPackage = asOneItem(packages);
  if (!anyPackage) return notTranslated(info.name, "no one wildcard names all the packages that would do");
  const anyFile = (writer: ExpressionWriter): string => {
    const [only, ...others] = writer.items(files, "targets");
    return only !== undefined && others.length === 0 ? only : writer.group(files);
  };
  const check: ContractBody = {
    type: "required",
    importers: to.reachable === true ? paths.files({}) : sources,
    options: (writer) => ({
      source_modules: writer.list(sources, "sources"),
      required_modules: packages.length > 0 ? anyPackage : anyFile(writer),
      allow_indirect_imports: to.reachable === true ? "true" : undefined,
    }),
  };
  const losesPackages = packages.length === 0 && !isEmpty(packagesIn(targets));
  const differences = losesPackages
    ? ["Only a file of the project meets it, though it fits a package too."]
    : [];
  return { contracts: [{ ...withDifferences(info, ...differences), ...check }], notes: [] };
}

/**
 * One item for all the packages, followed by the `!` lines. It is `undefined` if they differ in their scope or in
 * `npm:` and `node:`.
 */
function asOneItem(packages: readonly string[]): string[] | undefined {
  const names = packages.filter((item) => !isNegated(item));
  const [start, ...others] = new Set(names.map((name) => name.replace(/[^/:]*$/, "")));
  if (start === undefined) return [];
  if (others.length > 0) return undefined;
  return [start + anyOf(names.map((name) => name.slice(start.length))), ...packages.filter(isNegated)];
}
