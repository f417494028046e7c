import { ALL_FILES, isEmpty, isSuperset, union } from "../kit/file-sets.js";
import type { Origin, TranslatedContract } from "../kit/translation.js";
import { asStrings } from "../kit/values.js";
import { globIn, type Linter } from "./blocks.js";
import type { RuleUse } from "./rule-uses.js";

/** `import/no-cycle`. Oxlint's version never follows `import()`, and can be told to follow types. */
export function translateNoCycle(
  { options = {}, severity, scope }: RuleUse,
  linter: Linter,
): TranslatedContract {
  const { maxDepth, commonjs, ignoreTypes, allowUnsafeDynamicCyclicDependency } = options;
  const skipsDynamic = linter === "Oxlint" || allowUnsafeDynamicCyclicDependency === true;
  return {
    id: "no-cycle",
    name: "No import cycles",
    type: "acyclic",
    severity,
    scope,
    importers: scope,
    statesScope: true,
    isDerived: true,
    differences: [
      ...(commonjs === true ? [] : ["A cycle through require() counts here."]),
      ...(Number.isFinite(maxDepth) ? ["It reports a cycle of any length, whatever maxDepth says."] : []),
      ...(!isSuperset(scope, ALL_FILES)
        ? ["It leaves out a cycle that passes through a file where the rule is off."]
        : []),
    ],
    common: {
      exclude_type_checking_imports: ignoreTypes === false ? undefined : "true",
      exclude_dynamic_imports: skipsDynamic ? "true" : undefined,
    },
    options: (writer, sources) => ({ modules: writer.list(sources, "sources") }),
  };
}

/** `import/no-extraneous-dependencies` */
export function translateNoExtraneous(
  { options = {}, severity, scope }: RuleUse,
  { folder }: Origin,
): TranslatedContract {
  const { devDependencies = true, includeTypes, packageDir, whitelist } = options;
  const listed = union(...asStrings(devDependencies).map((glob) => globIn(folder, glob)));
  const development = devDependencies === true ? ALL_FILES : listed;
  const limited = ["optionalDependencies", "peerDependencies"].filter(
    (key) => (options[key] ?? true) !== true,
  );
  return {
    id: "no-extraneous-dependencies",
    name: "Only declared packages are imported",
    type: "packages",
    severity,
    scope,
    importers: scope,
    differences: [
      "It also reports a package that is not installed, which the rule passes over.",
      ...limited.map((key) => `Any file may import ${key} here.`),
      ...(packageDir === undefined
        ? []
        : ["Each file is held to its nearest package.json, whatever packageDir says."]),
      ...(includeTypes === true ? ["Any file may import types from devDependencies here."] : []),
    ],
    common: { exclude_type_checking_imports: includeTypes === true ? undefined : "true" },
    options: (writer) => ({
      // The list may not be empty, and a declaration file imports only types.
      development_modules: isEmpty(development) ? "**/*.d.ts" : writer.list(development, "targets"),
      ignore_packages: asStrings(whitelist),
      report_unused: "false",
    }),
  };
}
