import type { DraftOptions } from "../../draft/draft.js";
import { forbid } from "../kit/checks.js";
import {
  type FileSet,
  filesIn,
  holdsAll,
  intersect,
  isEmpty,
  mapGlobs,
  named,
  NOTHING,
  packagesIn,
  setOf,
  union,
  varies,
  without,
} from "../kit/file-sets.js";
import { withStars } from "../kit/globs.js";
import { type Check, differing, type Heading, notTranslated, type Translation } from "../kit/translation.js";
import { type Fields, fieldsOf, isFields, textsOf } from "../kit/values.js";
import { banRelativeImports, banWithPlaceholders } from "../kit/placeholder-bans.js";
import { conditionsOf } from "./conditions.js";
import { type Context, headingOf } from "./options.js";
import { areGlobs, sourcesOf } from "./paths.js";
import { filled, groupsUsedBy, OF_TODAY, type Side, sidesOf } from "./sides.js";

export function translateForbidden(rule: Fields, context: Context): Translation {
  const [from, { circular, reachable, ...to }] = [fieldsOf(rule.from), fieldsOf(rule.to)];
  const heading = headingOf(rule, context.scope);
  const skip = (reason: string): Translation => notTranslated(heading.name, reason);
  if (from.orphan !== undefined)
    return skip("no contract looks for lone files. The type 'reachable' finds all that are unused");
  if (rule.module !== undefined) return skip("no contract counts the importers of a file");
  if (to.couldNotResolve === true) return unresolved(heading, from, context);
  const { kinds, common, differences, isRelativeOnly, obstacle } = conditionsOf(to, context.origin);
  if (obstacle !== undefined) return skip(obstacle);
  if (circular === false) return skip("no contract can ask that an import is on no cycle");
  if (circular === true) return cycles({ ...heading, common }, rule, context);
  if (rule.scope === "folder")
    return skip("of the rules between folders, only those against cycles have a contract");
  const types = textsOf(to.dependencyTypes);
  if (
    types.length > 0 &&
    to.path === undefined &&
    types.every((type) => /^npm-(?:dev|no-pkg|unknown)$/.test(type))
  )
    return declaredPackages({ ...heading, common }, from, to, context);

  const full = differing({ ...heading, common }, ...differences);

  if (isRelativeOnly && reachable === undefined) return relativeImports(full, from, to, context);
  if (reachable === false)
    return groupsUsedBy(to).length > 0
      ? skip("entry points cannot depend on $1")
      : unreachable(full, from, to, context);
  return bans(full, from, { ...to, reachable }, kinds, context);
}

/** `kinds` is what an import must lead to, besides the paths of `to`. */
function bans(
  heading: Heading,
  from: Fields,
  to: Fields,
  kinds: FileSet,
  { paths, seen }: Context,
): Translation {
  const more: DraftOptions = to.reachable === true ? { allow_indirect_imports: undefined } : {};
  // `undefined` stands for a ban that placeholders cannot say.
  const checksOf = (side: Side): (Check | undefined)[] => {
    const wanted = intersect(paths.targets(filled(to, side)), kinds);
    const targets = intersect(wanted, seen);
    if (isEmpty(side.files) || isEmpty(targets)) return [];
    if (!varies(targets)) return [forbid(mapGlobs(side.files, withStars), targets, more)];
    if (to.reachable === true || !areGlobs(sourcesOf(to).map(side.fill))) return [undefined];
    const { include, exclude } = seen;
    const check = banWithPlaceholders(side.files, intersect(wanted, setOf(...include)));
    return [check && { ...check, spared: union(check.spared ?? NOTHING, filesIn(setOf(...exclude))) }];
  };
  const general = sidesOf(paths, from, to);
  const checks = general.sides.flatMap(checksOf);
  const isGeneral = checks.every((check) => check !== undefined);
  const found = isGeneral ? checks : sidesOf(paths, from, to, true).sides.flatMap(checksOf);
  const inPackages = textsOf(to.path).flatMap((source) => paths.fileInPackage(source) ?? []);
  const noted = differing(
    heading,
    ...(isGeneral && !general.isOfToday ? [] : [OF_TODAY]),
    ...inPackages.map((file) => `It cannot see ${file}. To ban a package, add its name.`),
  );
  const contracts = found.flatMap((check) => (check ? { ...noted, ...check } : []));
  return contracts.length > 0
    ? { contracts, notes: [] }
    : notTranslated(heading.name, "no file or package of the project can match it today");
}

function unresolved({ name, severity }: Heading, from: Fields, { origin }: Context): Translation {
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

function cycles(heading: Heading, rule: Fields, { origin, paths, scope }: Context): Translation {
  const [from, to] = [fieldsOf(rule.from), fieldsOf(rule.to)];
  const viaOnly = isFields(to.viaOnly) ? to.viaOnly : { path: to.viaOnly };
  const { common } = conditionsOf({ dependencyTypesNot: viaOnly.dependencyTypesNot }, origin);
  const ends = intersect(paths.files(from), paths.files(to));
  const modules = intersect(ends, paths.files({ path: viaOnly.path, pathNot: viaOnly.pathNot ?? to.viaNot }));
  if (/\$\d/.test(JSON.stringify(to)) || isEmpty(modules))
    return notTranslated(heading.name, "a cycle's files must all lie in one list");
  const isFolders = rule.scope === "folder";
  const differences = [
    ...(isFolders ? ["It finds cycles between folders that lie beside each other."] : []),
    ...(holdsAll(ends, scope) || isFolders
      ? []
      : ["It leaves out a cycle that also passes through other files."]),
    ...((to.via ?? to.viaSomeNot ?? viaOnly.dependencyTypes)
      ? ["It reports a cycle whatever lies on the way."]
      : []),
    ...(Object.keys(heading.common ?? {}).some((key) => !(key in common))
      ? ["One excluded import on a cycle excuses all of it."]
      : []),
  ];
  const check: Check = {
    type: isFolders ? "acyclic_siblings" : "acyclic",
    importers: modules,
    options: (speller) =>
      isFolders
        ? { ancestors: speller.items(setOf(...modules.include), "sources") }
        : { modules: speller.list(modules, "sources") },
  };
  return {
    contracts: [
      { ...differing(heading, ...differences), common: { ...heading.common, ...common }, ...check },
    ],
    notes: [],
  };
}

/** Such a rule asks for an alias where an import leaves its folder. */
function relativeImports(heading: Heading, from: Fields, to: Fields, { paths, seen }: Context): Translation {
  const { sides, isOfToday } = sidesOf(paths, from, to);
  const checks = sides.map((side) =>
    banRelativeImports(side.files, intersect(paths.files(filled(to, side)), filesIn(seen))),
  );
  if (checks.length === 0 || !checks.every((check) => check !== undefined))
    return notTranslated(heading.name, "a ban on relative imports can spare only the importer's own folder");
  const noted = differing(
    heading,
    "It allows an alias of any kind, and any import of a package.",
    ...(isOfToday ? [OF_TODAY] : []),
  );
  return { contracts: checks.map((check) => ({ ...noted, ...check })), notes: [] };
}

function declaredPackages(
  heading: Heading,
  from: Fields,
  to: Fields,
  { paths, scope }: Context,
): Translation {
  const [importers, all] = [paths.files(from), paths.files({})];
  const isAboutDevelopment = textsOf(to.dependencyTypes).includes("npm-dev");
  const spared = packagesIn(paths.external(textsOf(to.pathNot)));
  const free = isAboutDevelopment ? without(all, named("production", importers)) : all;
  const differences = isAboutDevelopment
    ? ["It also reports a package that is not declared at all, and never an import of types."]
    : [
        "It also reports a package that is not installed, and a workspace that is imported by name and not declared.",
      ];
  const check: Check = {
    type: "packages",
    importers,
    options: (speller) => ({
      development_modules: isEmpty(free) ? "**/*.d.ts" : speller.list(free, "targets"),
      ignore_packages: speller
        .items(spared, "targets")
        .flatMap((item) => (/^!|^node:/.test(item) ? [] : item.replace(/^npm:/, ""))),
      report_unused: "false",
    }),
  };
  const checked = isAboutDevelopment ? scope : intersect(scope, importers);
  return { contracts: [{ ...differing(heading, ...differences), scope: checked, ...check }], notes: [] };
}

function unreachable(heading: Heading, from: Fields, to: Fields, { paths }: Context): Translation {
  const check: Check = {
    type: "reachable",
    importers: paths.files({}),
    options: (speller) => ({
      modules: speller.list(paths.files(to), "sources"),
      entry_points: speller.eachFile(paths.files(from)),
    }),
  };
  return {
    contracts: [
      { ...differing(heading, "It does not report tests, declaration files or an entry point."), ...check },
    ],
    notes: [],
  };
}
