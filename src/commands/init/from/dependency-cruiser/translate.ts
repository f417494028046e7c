import { at } from "../../../../base/collections.js";
import type { Speller } from "../kit/speller.js";
import type { DraftOptions } from "../../draft.js";
import { forbid } from "../kit/checks.js";
import {
  ALL_FILES,
  type FileSet,
  filesIn,
  has,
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
import type { Loader } from "../kit/loader.js";
import {
  type Check,
  differing,
  type Heading,
  notTranslated,
  type Origin,
  together,
  type Translation,
} from "../kit/translation.js";
import { type Fields, fieldsOf, isFields, textOf, textsOf } from "../kit/values.js";
import { banRelativeImports, banWithPlaceholders } from "../kit/placeholder-bans.js";
import { conditionsOf } from "./conditions.js";
import { type Configuration, foldersInScripts, readConfiguration } from "./configuration.js";
import { translateAllowed } from "./allowed.js";
import { filled, OF_TODAY, Paths, type Side, sourcesOf } from "./paths.js";

export function isDependencyCruiser(exported: unknown): boolean {
  const { forbidden, allowed, required, extends: bases } = fieldsOf(exported);
  return (
    [forbidden, allowed, required].some(Array.isArray) ||
    textsOf(bases).some((base) => base.includes("dependency-cruiser"))
  );
}

export async function translateDependencyCruiser(origin: Origin, loader: Loader): Promise<Translation> {
  const configuration = await readConfiguration(origin.file, loader);
  const rules = new Rules(origin, configuration);
  const isOn = ({ severity }: Fields): boolean => severity !== "ignore";
  return together([
    rules.options(),
    ...configuration.forbidden.filter(isOn).map((rule) => rules.forbidden(rule)),
    ...configuration.required.filter(isOn).map((rule) => rules.required(rule)),
    ...(configuration.allowed.length > 0 && configuration.allowedSeverity !== "ignore"
      ? [rules.allowed()]
      : []),
  ]);
}

class Rules {
  readonly #paths: Paths;
  /** What `includeOnly` and `exclude` leave of the graph. */
  readonly #seen: FileSet;
  readonly #scope: FileSet;

  constructor(
    private readonly origin: Origin,
    private readonly configuration: Configuration,
  ) {
    const pathOf = (key: string): string[] => {
      const value = configuration.options[key];
      return textsOf(isFields(value) ? value.path : value);
    };
    const paths = (this.#paths = new Paths(origin));
    const excluded = named("excluded", paths.matching(pathOf("exclude")));
    const isGone = paths.external(pathOf("exclude").filter((source) => source.includes("node_modules")));
    this.#seen = without(paths.targets({ path: pathOf("includeOnly") }), excluded, isGone);
    const cruised = intersect(
      paths.files({ path: pathOf("includeOnly") }),
      foldersInScripts(origin) ?? ALL_FILES,
    );
    this.#scope = without(cruised, excluded, paths.matching(pathOf("doNotFollow")));
  }

  options(): Translation {
    const { tsPreCompilationDeps, parser, exclude, maxDepth, focus, reaches, webpackConfig, moduleSystems } =
      this.configuration.options;
    const seesTypes = Boolean(tsPreCompilationDeps) || parser === "tsc" || parser === "swc";
    const hasTypeScript = this.origin.files.some((file) => /\.[cm]?tsx?$/.test(file));
    const narrowing = Object.entries({ maxDepth, focus, reaches }).flatMap(([key, value]) =>
      value ? key : [],
    );
    const systems = textsOf(moduleSystems);
    if (systems.length > 0 && !(systems.includes("cjs") && systems.includes("es6")))
      narrowing.push("moduleSystems");
    return {
      contracts: [],
      settings: {
        exclude_type_checking_imports: seesTypes ? undefined : "true",
        exclude_dynamic_imports: fieldsOf(exclude).dynamic === true ? "true" : undefined,
      },
      notes: [
        ...(!seesTypes && hasTypeScript
          ? [
              "Imports of types do not count, as in dependency-cruiser. Here they must be written 'import type' for that.",
            ]
          : []),
        ...narrowing.map((key) => `The option ${key} is not translated, so more imports count here.`),
        ...(webpackConfig
          ? ["Aliases that only webpack knows are not translated. List them under 'aliases'."]
          : []),
      ],
    };
  }

  forbidden(rule: Fields): Translation {
    const [from, { circular, reachable, ...to }] = [fieldsOf(rule.from), fieldsOf(rule.to)];
    const heading = this.#headingOf(rule);
    const skip = (reason: string): Translation => notTranslated(heading.name, reason);
    if (from.orphan !== undefined)
      return skip("no contract looks for lone files. The type 'reachable' finds all that are unused");
    if (rule.module !== undefined) return skip("no contract counts the importers of a file");
    if (to.couldNotResolve === true) return this.#unresolved(heading, from);
    const { kinds, common, differences, isRelativeOnly, obstacle } = conditionsOf(to, this.origin);
    if (obstacle !== undefined) return skip(obstacle);
    if (circular === false) return skip("no contract can ask that an import is on no cycle");
    if (circular === true) return this.#cycles({ ...heading, common }, rule);
    if (rule.scope === "folder")
      return skip("of the rules between folders, only those against cycles have a contract");
    const types = textsOf(to.dependencyTypes);
    if (
      types.length > 0 &&
      to.path === undefined &&
      types.every((type) => /^npm-(?:dev|no-pkg|unknown)$/.test(type))
    )
      return this.#declared({ ...heading, common }, from, to);

    const full = differing({ ...heading, common }, ...differences);
    const usesGroups = /\$\d/.test(sourcesOf(to).join());
    if (isRelativeOnly && reachable === undefined) return this.#relative(full, from, to);
    if (reachable === false)
      return usesGroups ? skip("entry points cannot depend on $1") : this.#reachable(full, from, to);
    const targetsOf = (side: Side, fields: Fields): FileSet =>
      intersect(intersect(this.#paths.targets(filled(fields, side)), kinds), this.#seen);
    const more: DraftOptions = reachable === true ? { allow_indirect_imports: undefined } : {};
    const checksOf = (side: Side): (Check | undefined)[] => {
      const targets = targetsOf(side, to);
      if (isEmpty(side.files) || isEmpty(targets)) return [];
      if (!varies(targets)) return [forbid(mapGlobs(side.files, withStars), targets, more)];
      if (reachable === true || !this.#paths.areGlobs(sourcesOf(to).map(side.fill))) return [undefined];
      const { include, exclude } = this.#seen;
      const check = banWithPlaceholders(
        side.files,
        intersect(intersect(this.#paths.targets(filled(to, side)), kinds), setOf(...include)),
      );
      return [check && { ...check, spared: union(check.spared ?? NOTHING, filesIn(setOf(...exclude))) }];
    };
    const general = this.#paths.sides(from, sourcesOf(to));
    const checks = general.sides.flatMap(checksOf);
    const isGeneral = checks.every((check) => check !== undefined);
    const found = isGeneral ? checks : this.#paths.sides(from, sourcesOf(to), true).sides.flatMap(checksOf);
    const noted = isGeneral && !general.isOfToday ? full : differing(full, OF_TODAY);
    const contracts = found.flatMap((check) => (check ? { ...noted, ...check } : []));
    return contracts.length > 0
      ? { contracts, notes: [] }
      : skip("no file or package of the project can match it today");
  }

  required(rule: Fields): Translation {
    const [module, to] = [fieldsOf(rule.module), fieldsOf(rule.to)];
    const heading = this.#headingOf(rule);
    if (/\$\d/.test(sourcesOf(to).join()))
      return notTranslated(heading.name, "what is required cannot depend on $1");
    const targets = this.#paths.targets({ path: to.path });
    const sources = intersect(without(this.#paths.files(module), filesIn(targets)), this.#scope);
    // Each item is required, where any match of the pattern will do.
    const oneOf = (speller: Speller): string => {
      const names = speller.items(packagesIn(targets), "targets");
      const files = filesIn(targets);
      if (names.length > 0 && !this.origin.files.some((file) => has(files, file)))
        return names.length > 1
          ? `{${names.map((name) => name.replace(/^npm:/, "")).join(",")}}`.replace(/^/, "npm:")
          : at(names, 0);
      const [only, ...others] = speller.items(files, "targets");
      return only !== undefined && others.length === 0 ? only : speller.group(files);
    };
    const check: Check = {
      type: "required",
      importers: to.reachable === true ? this.#paths.files({}) : sources,
      options: (speller) => ({
        source_modules: speller.list(sources, "sources"),
        required_modules: oneOf(speller),
        allow_indirect_imports: to.reachable === true ? "true" : undefined,
      }),
    };
    return { contracts: [{ ...heading, ...check }], notes: [] };
  }

  allowed(): Translation {
    const { allowed, allowedSeverity } = this.configuration;
    const heading = this.#headingOf({ name: "not-in-allowed", severity: allowedSeverity });
    return {
      contracts: [translateAllowed(allowed, heading, this.#paths, this.#seen, this.origin)],
      notes: [],
    };
  }

  #headingOf({ name, severity, comment }: Fields): Heading {
    const id = textOf(name)?.trim() || "unnamed";
    const differences = severity === "info" ? ["It warns, as there is no severity 'info'."] : [];
    return {
      id,
      name: id,
      severity: severity === "error" ? "error" : "warn",
      message: textOf(comment),
      scope: this.#scope,
      differences,
    };
  }

  #unresolved({ name, severity }: Heading, from: Fields): Translation {
    const isError =
      severity === "error" &&
      this.origin.session.scan.unresolved.length === 0 &&
      sourcesOf(from).length === 0;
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

  #cycles(heading: Heading, rule: Fields): Translation {
    const [from, to] = [fieldsOf(rule.from), fieldsOf(rule.to)];
    const viaOnly = isFields(to.viaOnly) ? to.viaOnly : { path: to.viaOnly };
    const { common } = conditionsOf({ dependencyTypesNot: viaOnly.dependencyTypesNot }, this.origin);
    const ends = intersect(this.#paths.files(from), this.#paths.files(to));
    const modules = intersect(
      ends,
      this.#paths.files({ path: viaOnly.path, pathNot: viaOnly.pathNot ?? to.viaNot }),
    );
    if (/\$\d/.test(JSON.stringify(to)) || isEmpty(modules))
      return notTranslated(heading.name, "a cycle's files must all lie in one list");
    const isFolders = rule.scope === "folder";
    const differences = [
      ...(isFolders ? ["It finds cycles between folders that lie beside each other."] : []),
      ...(holdsAll(ends, this.#scope) || isFolders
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
  #relative(heading: Heading, from: Fields, to: Fields): Translation {
    const { sides, isOfToday } = this.#paths.sides(from, sourcesOf(to));
    const checks = sides.map(({ files, fill }) =>
      banRelativeImports(files, intersect(this.#paths.files(filled(to, { fill })), filesIn(this.#seen))),
    );
    if (checks.length === 0 || !checks.every((check) => check !== undefined))
      return notTranslated(
        heading.name,
        "a ban on relative imports can spare only the importer's own folder",
      );
    const noted = differing(
      heading,
      "It allows an alias of any kind, and any import of a package.",
      ...(isOfToday ? [OF_TODAY] : []),
    );
    return { contracts: checks.map((check) => ({ ...noted, ...check })), notes: [] };
  }

  #declared(heading: Heading, from: Fields, to: Fields): Translation {
    const [importers, all] = [this.#paths.files(from), this.#paths.files({})];
    const isAboutDevelopment = textsOf(to.dependencyTypes).includes("npm-dev");
    const spared = packagesIn(this.#paths.external(textsOf(to.pathNot)));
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
    const scope = isAboutDevelopment ? this.#scope : intersect(this.#scope, importers);
    return { contracts: [{ ...differing(heading, ...differences), scope, ...check }], notes: [] };
  }

  #reachable(heading: Heading, from: Fields, to: Fields): Translation {
    const check: Check = {
      type: "reachable",
      importers: this.#paths.files({}),
      options: (speller) => ({
        modules: speller.list(this.#paths.files(to), "sources"),
        entry_points: speller.eachFile(this.#paths.files(from)),
      }),
    };
    return {
      contracts: [
        { ...differing(heading, "It does not report tests, declaration files or an entry point."), ...check },
      ],
      notes: [],
    };
  }
}
