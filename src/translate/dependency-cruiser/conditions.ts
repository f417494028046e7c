import type { DraftOptions } from "../../draft/draft.js";
import { ALL_FILES, ALL_NODE, ALL_NPM, type FileSet, setOf } from "../kit/file-sets.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, asStrings } from "../kit/values.js";

/** What a rule's `to` asks of an import, besides its path. */
interface Conditions {
  /** The files, packages and built-ins that such an import can lead to. */
  readonly kinds: FileSet;
  readonly common: DraftOptions;
  readonly differences: readonly string[];
  /** The rule skips imports through an alias, so only relative imports of the project's files count. */
  readonly isRelativeOnly: boolean;
  /** The reason why no contract can state these conditions, if none can. */
  readonly obstacle: string | undefined;
}

/** Leaving out one of these leaves out `import type`. `type-import` means only `import("a").T`. */
const OF_TYPES = ["type-only", "pre-compilation-only"];
const TYPE_ONLY = [...OF_TYPES, "type-import", "triple-slash-type-reference", "jsdoc"];
const PACKAGE_TYPES = ["npm", "npm-dev", "npm-peer", "npm-optional", "npm-no-pkg", "npm-unknown"];
const SECTIONS = new Map([
  ["npm-dev", "devDependencies"],
  ["npm-peer", "peerDependencies"],
  ["npm-optional", "optionalDependencies"],
]);
/** We never see imports of these types, so excluding them changes nothing. */
const UNSEEN = ["exotic-require", "unknown", "undetermined", "localmodule", "deprecated", "npm-bundled"];

const OBSTACLES: Readonly<Record<string, string>> = {
  license: "licences are another tool's job",
  licenseNot: "licences are another tool's job",
  moreUnstable: "no contract measures stability",
  moreThanOneDependencyType: "no contract looks for a package that is declared twice",
  ancestor: "no contract tells the folders above a file from others",
  exoticRequire: "only import and require() are read",
  exoticRequireNot: "only import and require() are read",
};
const HANDLED = [
  "path",
  "pathNot",
  "dependencyTypes",
  "dependencyTypesNot",
  "via",
  "viaOnly",
  "viaNot",
  "viaSomeNot",
];
/** With the value `false`, these keys either exclude nothing that we see or match one of our options. */
const HANDLED_IF_FALSE = ["exoticallyRequired", "couldNotResolve", "dynamic", "preCompilationOnly"];

export function conditionsOf(to: ConfigObject, { session }: Origin): Conditions {
  const [only, not] = [asStrings(to.dependencyTypes), asStrings(to.dependencyTypesNot)];
  const takes = (type: string): boolean => (only.length === 0 || only.includes(type)) && !not.includes(type);
  const sections = [...SECTIONS].flatMap(([type, section]) =>
    only.includes(type) && takes(type) ? section : [],
  );
  const declared = session.project
    .manifests()
    .flatMap(({ dependencies }) => dependencies.filter(({ section }) => sections.includes(section)))
    .map(({ name }) => `npm:/${name}/**`);
  const kinds = setOf(
    ...(takes("local") ? ALL_FILES.include : []),
    ...(takes("core") ? [ALL_NODE] : []),
    ...(takes("npm") ? [ALL_NPM] : new Set(declared)),
  );

  const ofPackages =
    !takes("npm") && sections.length > 0
      ? [`It lists the ${sections.join(" and ")} of today.`]
      : takes("npm") === takes("npm-dev")
        ? []
        : ["It treats all packages as it treats dependencies, those of devDependencies too."];
  const aliases = not.filter((each) => each.startsWith("aliased"));
  const known = ["local", "core", ...PACKAGE_TYPES];
  const type =
    only.find(
      (each) =>
        !known.includes(each) && !(UNSEEN.includes(each) && only.some((other) => known.includes(other))),
    ) ??
    not.find(
      (each) =>
        ![...known, ...TYPE_ONLY, ...UNSEEN, "dynamic-import"].includes(each) && !aliases.includes(each),
    );
  const key = Object.keys(to).find(
    (each) =>
      to[each] !== undefined &&
      !HANDLED.includes(each) &&
      !(HANDLED_IF_FALSE.includes(each) && to[each] === false),
  );
  const obstacle =
    key !== undefined
      ? (OBSTACLES[key] ?? `no contract can ask for ${key}: ${JSON.stringify(to[key])}`)
      : type && `no contract tells imports of the kind '${type}' from others`;
  const sparesTypes = not.some((each) => OF_TYPES.includes(each)) || to.preCompilationOnly === false;
  const common = {
    ...(sparesTypes && { exclude_type_checking_imports: "true" }),
    ...((not.includes("dynamic-import") || to.dynamic === false) && { exclude_dynamic_imports: "true" }),
  };
  const ofTypes =
    not.includes("type-import") && !sparesTypes
      ? ['A type that is written import("a").T counts here.']
      : not.includes("type-only") && !not.includes("type-import")
        ? ['A type that is written import("a").T does not count here.']
        : [];
  return {
    kinds,
    common,
    differences: [...ofPackages, ...ofTypes],
    isRelativeOnly: aliases.length > 0,
    obstacle,
  };
}
