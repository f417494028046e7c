// Translates Nx's `enforce-module-boundaries`. constraints.ts has the contracts for `depConstraints`, and this file
// those for the checks that are always on. projects.ts finds the projects, and allow.ts reads `allow`.

import { escapePath } from "../../select/escape-path.js";
import type { RuleUse } from "../linters/rule-uses.js";
import { linesFor } from "../kit/contract-bodies.js";
import { anyOf } from "../../draft/draft.js";
import { setOf, union } from "../kit/file-sets.js";
import { readJson } from "../kit/loader.js";
import { matches } from "../kit/globs.js";
import { notTranslated, type Origin, type TranslatedContract, type Translation } from "../kit/translation.js";
import { asObject, asList, asStrings } from "../kit/values.js";
import { fits } from "./allow.js";
import { Constraints } from "./constraints.js";
import { isRoot, type NxProject, type Projects } from "./projects.js";
import { ALL_PROJECTS, DIRECT, NxRule } from "./rule.js";

export function translateNx(use: RuleUse, origin: Origin): Translation {
  if (origin.folder !== ".")
    return notTranslated(
      use.rule,
      "it is about all projects. Run init in the workspace's top folder, with the configuration there",
    );
  const nx = new NxRule(use, origin);
  if (nx.projects.all.length === 0)
    return notTranslated(use.rule, "no folder here has a project.json or is a workspace's member");
  const written = asList(nx.options.depConstraints).map(asObject);
  const constraints = new Constraints(nx);
  const contracts = [
    ...written.flatMap((each) => constraints.constraint(each)),
    ...constraints.unconstrained(written),
    noCycles(nx),
    ...importByName(nx),
    ...noImportOfApps(nx),
    ...lazyStaysLazy(nx),
    ...buildableLibraries(nx),
    ...declaredPackages(nx),
  ];
  return { contracts, notes: [...nx.notes] };
}

function noCycles(nx: NxRule): TranslatedContract {
  const pairs = asList(nx.options.ignoredCircularDependencies).flatMap((pair) => {
    const [one = [], other = []] = asStrings(pair).map((pattern) => projectExpressions(pattern, nx.projects));
    return one.flatMap((a) => other.flatMap((b) => [`${a} -> ${b}`, `${b} -> ${a}`]));
  });
  const common = { ignore_imports: pairs };
  return nx.contract(
    "no-cycles",
    "No cycles between projects",
    "acyclic",
    { modules: ALL_PROJECTS },
    { common },
  );
}

function importByName(nx: NxRule): TranslatedContract[] {
  const { appsDir = "apps", libsDir = "libs" } = asObject(
    readJson(nx.origin.session, "nx.json").workspaceLayout,
  );
  const tops = [...new Set(asStrings([appsDir, libsDir]))].filter((each) => !/^\.?$/.test(each));
  const bansOwnName = nx.options.allowCircularSelfDependency !== true;
  const entryPoints = bansOwnName ? nx.projects.secondaryEntryPoints() : [];
  const isJoined = bansOwnName && entryPoints.length === 0;
  const options = {
    source_modules: ALL_PROJECTS,
    forbidden_specifiers: tops.length > 0 ? `{,/}${anyOf(tops)}/**` : undefined,
    allow_relative_imports_out: "false",
    allow_self_imports_by_name: isJoined ? "false" : undefined,
  };
  const name = `A project is imported by its name${isJoined ? ", and its own files by a relative path" : ""}`;
  const byName = nx.contract("by-name", name, "forbidden", options, { alwaysAllowed: nx.allowed.byPath });
  if (entryPoints.length === 0) return [byName];
  // A file belongs to the innermost unit, so one entry point may import another by name.
  const units = [ALL_PROJECTS, ...entryPoints.map((glob) => escapePath(glob.replace(/\/\*\*$/, "")))];
  return [
    byName,
    nx.contract(
      "own-name",
      "An entry point imports its own files by a relative path",
      "forbidden",
      { source_modules: units, allow_self_imports_by_name: "false" },
      { differences: ["It lists the secondary entry points of today. Add each new one."] },
    ),
  ];
}

function noImportOfApps(nx: NxRule): TranslatedContract[] {
  const all = nx.projects.all.filter(({ type, isRemote }) => type === "e2e" || (type === "app" && !isRemote));
  if (all.some(isRoot))
    nx.notes.add("The project in the top folder is an app to Nx. Here an alias may lead into it.");
  const below = all.filter((each) => !isRoot(each));
  if (below.length === 0) {
    nx.notes.add(
      "Nx bans the import of an app. There is none below the top folder today, so no contract says so.",
    );
    return [];
  }
  const apps = nx.projects.expressionsFor(below, true);
  const differences = apps.every((each) => each.endsWith("*"))
    ? []
    : ["It lists the apps of today. Add each new one."];
  const options = { source_modules: ALL_PROJECTS, forbidden_modules: apps, ...DIRECT };
  return [
    nx.contract("no-apps", "Apps and e2e projects are not imported", "forbidden", options, { differences }),
  ];
}

function lazyStaysLazy(nx: NxRule): TranslatedContract[] {
  const exceptions = asStrings(nx.options.checkDynamicDependenciesExceptions);
  const loaded = nx.projects.lazilyLoaded((specifier) =>
    exceptions.some((pattern) => fits(pattern, specifier, nx.origin)),
  );
  const rules = [...loaded].flatMap(([from, targets]) =>
    linesFor(escapePath(from.folder), [
      ".",
      ...nx.projects.expressionsFor(targets).flatMap((each) => (each.startsWith("!") ? [] : `!${each}`)),
    ]),
  );
  if (rules.length === 0) {
    nx.notes.add(
      "Nx bans the static import of a project that the importer also loads lazily. None is today, so no contract says so.",
    );
    return [];
  }
  const options = { rules, exclude_dynamic_imports: "true", exclude_type_checking_imports: "true" };
  return [
    nx.contract("lazy", "What is loaded lazily is not imported statically too", "dependencies", options, {
      differences: [
        "It lists what is loaded lazily today. A re-export or require() counts as a static import here.",
      ],
      alwaysAllowed: union(nx.allowed.inProjects, setOf(...nx.projects.secondaryEntryPoints())),
    }),
  ];
}

function buildableLibraries(nx: NxRule): TranslatedContract[] {
  const { enforceBuildableLibDependency, buildTargets = ["build"] } = nx.options;
  if (enforceBuildableLibDependency !== true) return [];
  const buildable = nx.projects.all
    .filter((each) => each.type === "lib" && !isRoot(each))
    .filter(({ targets }) => asStrings(buildTargets).some((target) => targets.includes(target)));
  if (buildable.length === 0) {
    nx.notes.add(
      "enforceBuildableLibDependency is not translated: no library declares a build target today.",
    );
    return [];
  }
  const names = nx.projects.expressionsFor(buildable).filter((each) => !each.startsWith("!"));
  const options = {
    source_modules: names,
    forbidden_modules: [ALL_PROJECTS, ...names.map((each) => `!${each}`)],
    ...DIRECT,
  };
  const name = "A buildable library imports only buildable ones";
  const differences = ["It lists the libraries that declare a build target today. Add each new one."];
  return [nx.contract("buildable", name, "forbidden", options, { differences })];
}

function declaredPackages(nx: NxRule): TranslatedContract[] {
  if (nx.options.banTransitiveDependencies !== true) return [];
  const options = { development_modules: ".", report_unused: "false" };
  const differences = [
    "A project with a package.json of its own must declare its packages there. For Nx the root's will do.",
  ];
  return [
    nx.contract("declared", "Only declared packages are imported", "packages", options, { differences }),
  ];
}

/** The projects that one of Nx's project patterns names, as items for one side of `ignore_imports`. */
function projectExpressions(pattern: string, projects: Projects): string[] {
  const [, prefix, rest = ""] = /^(?:(tag|name|directory):)?(.*)$/.exec(pattern) ?? [];
  const isNamed = ({ name, folder, tags }: NxProject): boolean =>
    (prefix === "tag" ? tags : [name, folder]).some((each) => matches(rest.replace(/\*+/g, "**"), each));
  return pattern === "*"
    ? ["**"]
    : projects.all.filter(isNamed).map(({ folder }) => `${escapePath(folder)}/**/*.*`);
}
