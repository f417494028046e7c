import type { DraftOptions } from "../../draft/draft.js";
import { forbid } from "../kit/contract-bodies.js";
import {
  type FileSet,
  filesIn,
  isSuperset,
  intersect,
  isEmpty,
  mapGlobs,
  named,
  NOTHING,
  packagesIn,
  setOf,
  union,
  dependsOnImporter,
  without,
} from "../kit/file-sets.js";
import { withStars } from "../kit/globs.js";
import {
  type ContractBody,
  withDifferences,
  type RuleInfo,
  notTranslated,
  type Translation,
} from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asStrings } from "../kit/values.js";
import { banRelativeImports, banWithPlaceholders } from "../kit/placeholder-bans.js";
import { conditionsOf } from "./conditions.js";
import { type CruiserContext, ruleInfoOf } from "./options.js";
import { areGlobs, sourcesOf } from "./paths.js";
import { filled, groupsUsedBy, OF_TODAY, type Importers, importersOf } from "./importers.js";

export function translateForbidden(rule: ConfigObject, context: CruiserContext): Translation {
  const [from, { circular, reachable, ...to }] = [asObject(rule.from), asObject(rule.to)];
  const info = ruleInfoOf(rule, context.scope);
  const skip = (reason: string): Translation => notTranslated(info.name, reason);
  if (from.orphan !== undefined)
    return skip("no contract looks for lone files. The type 'reachable' finds all that are unused");
  if (rule.module !== undefined) return skip("no contract counts the importers of a file");
  if (to.couldNotResolve === true) return unresolved(info, from, context);
  const { kinds, common, differences, isRelativeOnly, obstacle } = conditionsOf(to, context.origin);
  if (obstacle !== undefined) return skip(obstacle);
  if (circular === false) return skip("no contract can ask that an import is on no cycle");
  if (circular === true) return cycles({ ...info, common }, rule, context);
  if (rule.scope === "folder")
    return skip("of the rules between folders, only those against cycles have a contract");
  const types = asStrings(to.dependencyTypes);
  if (
    types.length > 0 &&
    to.path === undefined &&
    types.every((type) => /^npm-(?:dev|no-pkg|unknown)$/.test(type))
  )
    return declaredPackages({ ...info, common }, from, to, context);

  const full = withDifferences({ ...info, common }, ...differences);

  if (isRelativeOnly && reachable === undefined) return relativeImports(full, from, to, context);
  if (reachable === false)
    return groupsUsedBy(to).length > 0
      ? skip("entry points cannot depend on $1")
      : unreachable(full, from, to, context);
  return bans(full, from, { ...to, reachable }, kinds, context);
}

/** `kinds` is what an import must lead to, besides the paths of `to`. */
function bans(
  info: RuleInfo,
  from: ConfigObject,
  to: ConfigObject,
  kinds: FileSet,
  { paths, seen }: CruiserContext,
): Translation {
  const more: DraftOptions = to.reachable === true ? { allow_indirect_imports: undefined } : {};
  // `undefined` stands for a ban that cannot be written with placeholders.
  const checksOf = (side: Importers): (ContractBody | undefined)[] => {
    const wanted = intersect(paths.targets(filled(to, side)), kinds);
    const targets = intersect(wanted, seen);
    if (isEmpty(side.files) || isEmpty(targets)) return [];
    if (!dependsOnImporter(targets)) return [forbid(mapGlobs(side.files, withStars), targets, more)];
    if (to.reachable === true || !areGlobs(sourcesOf(to).map(side.fill))) return [undefined];
    const { include, exclude } = seen;
    const check = banWithPlaceholders(side.files, intersect(wanted, setOf(...include)));
    return [
      check && { ...check, alwaysAllowed: union(check.alwaysAllowed ?? NOTHING, filesIn(setOf(...exclude))) },
    ];
  };
  const general = importersOf(paths, from, to);
  const checks = general.importerSets.flatMap(checksOf);
  const isGeneral = checks.every((check) => check !== undefined);
  const found = isGeneral ? checks : importersOf(paths, from, to, true).importerSets.flatMap(checksOf);
  const inPackages = asStrings(to.path).flatMap((source) => paths.fileInPackage(source) ?? []);
  const noted = withDifferences(
    info,
    ...(isGeneral && !general.isOfToday ? [] : [OF_TODAY]),
    ...inPackages.map((file) => `It cannot see ${file}. To ban a package, add its name.`),
  );
  const contracts = found.flatMap((check) => (check ? { ...noted, ...check } : []));
  return contracts.length > 0
    ? { contracts, notes: [] }
    : notTranslated(info.name, "no file or package of the project can match it today");
}

function unresolved(
  { name, severity }: RuleInfo,
  from: ConfigObject,
  { origin }: CruiserContext,
): Translation {
  const isError =
    severity === "error" && origin.session.scan.unresolved.length === 0 && sourcesOf(from).length === 0;
  const level =
    isError || severity === "warn" ? "" : " It only warns; set it to error once there is no such warning.";
  return {
    contracts: [],
    settings: isError ? { unresolved_imports_alerting: "error" } : {},
    notes: [
      `${name} is unresolved_imports_alerting, which is about paths and aliases, not packages.${level}`,
    ],
  };
}

function cycles(info: RuleInfo, rule: ConfigObject, { origin, paths, scope }: CruiserContext): Translation {
  const [from, to] = [asObject(rule.from), asObject(rule.to)];
  const viaOnly = isObject(to.viaOnly) ? to.viaOnly : { path: to.viaOnly };
  const { common } = conditionsOf({ dependencyTypesNot: viaOnly.dependencyTypesNot }, origin);
  const ends = intersect(paths.files(from), paths.files(to));
  const modules = intersect(ends, paths.files({ path: viaOnly.path, pathNot: viaOnly.pathNot ?? to.viaNot }));
  if (/\$\d/.test(JSON.stringify(to)) || isEmpty(modules))
    return notTranslated(info.name, "a cycle's files must all lie in one list");
  const isFolders = rule.scope === "folder";
  const differences = [
    ...(isFolders ? ["It finds cycles between folders that lie beside each other."] : []),
    ...(isSuperset(ends, scope) || isFolders
      ? []
      : ["It leaves out a cycle that also passes through other files."]),
    ...((to.via ?? to.viaSomeNot ?? viaOnly.dependencyTypes)
      ? ["It reports a cycle whatever lies on the way."]
      : []),
    ...(Object.keys(info.common ?? {}).some((key) => !(key in common))
      ? ["One excluded import on a cycle excuses all of it."]
      : []),
  ];
  const check: ContractBody = {
    type: isFolders ? "acyclic_siblings" : "acyclic",
    importers: modules,
    options: (writer) =>
      isFolders
        ? { ancestors: writer.items(setOf(...modules.include), "sources") }
        : { modules: writer.list(modules, "sources") },
  };
  return {
    contracts: [
      { ...withDifferences(info, ...differences), common: { ...info.common, ...common }, ...check },
    ],
    notes: [],
  };
}

/** A rule that skips aliased imports demands an alias wherever an import leaves its folder. */
function relativeImports(
  info: RuleInfo,
  from: ConfigObject,
  to: ConfigObject,
  { paths, seen }: CruiserContext,
): Translation {
  const { importerSets, isOfToday } = importersOf(paths, from, to);
  const checks = importerSets.map((side) =>
    banRelativeImports(side.files, intersect(paths.files(filled(to, side)), filesIn(seen))),
  );
  if (checks.length === 0 || !checks.every((check) => check !== undefined))
    return notTranslated(info.name, "a ban on relative imports can spare only the importer's own folder");
  const noted = withDifferences(
    info,
    "It allows an alias of any kind, and any import of a package.",
    ...(isOfToday ? [OF_TODAY] : []),
  );
  return { contracts: checks.map((check) => ({ ...noted, ...check })), notes: [] };
}

function declaredPackages(
  info: RuleInfo,
  from: ConfigObject,
  to: ConfigObject,
  { paths, scope }: CruiserContext,
): Translation {
  const [importers, all] = [paths.files(from), paths.files({})];
  const isAboutDevelopment = asStrings(to.dependencyTypes).includes("npm-dev");
  const excepted = packagesIn(paths.external(asStrings(to.pathNot)));
  const free = isAboutDevelopment ? without(all, named("production", importers)) : all;
  const differences = isAboutDevelopment
    ? ["It also reports a package that is not declared at all, and never an import of types."]
    : [
        "It also reports a package that is not installed, and a workspace that is imported by name and not declared.",
      ];
  const check: ContractBody = {
    type: "packages",
    importers,
    options: (writer) => ({
      development_modules: isEmpty(free) ? "**/*.d.ts" : writer.list(free, "targets"),
      ignore_packages: writer
        .items(excepted, "targets")
        .flatMap((item) => (/^!|^node:/.test(item) ? [] : item.replace(/^npm:/, ""))),
      report_unused: "false",
    }),
  };
  const checked = isAboutDevelopment ? scope : intersect(scope, importers);
  return { contracts: [{ ...withDifferences(info, ...differences), scope: checked, ...check }], notes: [] };
}

function unreachable(
  info: RuleInfo,
  from: ConfigObject,
  to: ConfigObject,
  { paths }: CruiserContext,
): Translation {
  const check: ContractBody = {
    type: "reachable",
    importers: paths.files({}),
    options: (writer) => ({
      modules: writer.list(paths.files(to), "sources"),
      entry_points: writer.eachFile(paths.files(from)),
    }),
  };
  return {
    contracts: [
      {
        ...withDifferences(info, "It does not report tests, declaration files or an entry point."),
        ...check,
      },
    ],
    notes: [],
  };
}
