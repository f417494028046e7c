import { spell } from "../../../../select/spelling.js";
import type { RuleUse } from "../eslint/rule-uses.js";
import { linesFor } from "../kit/checks.js";
import { matches } from "../kit/globs.js";
import { notTranslated, type Origin, type Translated, type Translation } from "../kit/translation.js";
import { fieldsOf, listOf, textsOf } from "../kit/values.js";
import { fits } from "./allow.js";
import { Constraints } from "./constraints.js";
import { isRoot, type NxProject } from "./projects.js";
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
  const written = listOf(nx.options.depConstraints).map(fieldsOf);
  const [constraints, others] = [new Constraints(nx), new OtherChecks(nx)];
  const contracts = [
    ...written.flatMap((each) => constraints.constraint(each)),
    ...constraints.unconstrained(written),
    ...others.always(),
    ...others.byOption(),
  ];
  return { contracts, notes: [...nx.notes] };
}

/** What the rule checks besides its constraints. */
class OtherChecks {
  constructor(private readonly nx: NxRule) {}

  /** What the rule checks whatever its options are. */
  always(): Translated[] {
    const { projects } = this.nx;
    const pairs = listOf(this.nx.options.ignoredCircularDependencies).flatMap((pair) => {
      const [one = [], other = []] = textsOf(pair).map((pattern) => this.#spellProjects(pattern));
      return one.flatMap((a) => other.flatMap((b) => [`${a} -> ${b}`, `${b} -> ${a}`]));
    });
    const isClosed = ({ type, isRemote }: NxProject): boolean =>
      type === "e2e" || (type === "app" && !isRemote);
    const closed = projects.all.filter((each) => isClosed(each) && !isRoot(each));
    if (projects.all.some((each) => isClosed(each) && isRoot(each)))
      this.nx.notes.add("The project in the top folder is an app to Nx. Here an alias may lead into it.");
    const apps = projects.spell(closed, true);
    const later = apps.every((each) => each.endsWith("*"))
      ? []
      : ["It lists the apps of today. Add each new one."];
    if (closed.length === 0)
      this.nx.notes.add(
        "Nx bans the import of an app. There is none below the top folder today, so no contract says so.",
      );
    const byName = this.nx.options.allowCircularSelfDependency === true ? undefined : "false";
    const secondary = this.nx.origin.session.scan
      .unscannedFiles()
      .some(
        (file) =>
          file.endsWith("/ng-package.json") &&
          !projects.all.some(({ folder }) => file === `${folder}/ng-package.json`),
      );
    return [
      this.nx.contract(
        "no-cycles",
        "No cycles between projects",
        "acyclic",
        { modules: ALL_PROJECTS },
        { common: { ignore_imports: pairs } },
      ),
      this.nx.contract(
        "by-name",
        `A project is imported by its name${byName ? ", and its own files by a relative path" : ""}`,
        "forbidden",
        {
          source_modules: ALL_PROJECTS,
          allow_relative_imports_out: "false",
          allow_self_imports_by_name: byName,
        },
        {
          spared: this.nx.allowed.byPath,
          differences:
            byName && secondary
              ? ["Nx lets one entry point of a project import another by name. Here that is reported."]
              : [],
        },
      ),
      ...(closed.length === 0
        ? []
        : [
            this.nx.contract(
              "no-apps",
              "Apps and e2e projects are not imported",
              "forbidden",
              { source_modules: ALL_PROJECTS, forbidden_modules: apps, ...DIRECT },
              { differences: later },
            ),
          ]),
      ...this.#lazy(),
    ];
  }

  #lazy(): Translated[] {
    const exceptions = textsOf(this.nx.options.checkDynamicDependenciesExceptions);
    const loaded = this.nx.projects.lazilyLoaded((specifier) =>
      exceptions.some((pattern) => fits(pattern, specifier, this.nx.origin)),
    );
    const rules = [...loaded].flatMap(([from, targets]) =>
      linesFor(spell(from.folder), [
        ".",
        ...this.nx.projects.spell(targets).flatMap((each) => (each.startsWith("!") ? [] : `!${each}`)),
      ]),
    );
    if (rules.length === 0) {
      this.nx.notes.add(
        "Nx bans the static import of a project that the importer also loads lazily. None is today, so no contract says so.",
      );
      return [];
    }
    const options = { rules, exclude_dynamic_imports: "true", exclude_type_checking_imports: "true" };
    return [
      this.nx.contract(
        "lazy",
        "What is loaded lazily is not imported statically too",
        "dependencies",
        options,
        { differences: ["It lists what is loaded lazily today."] },
      ),
    ];
  }

  byOption(): Translated[] {
    const {
      enforceBuildableLibDependency,
      buildTargets = ["build"],
      banTransitiveDependencies,
    } = this.nx.options;
    const contracts: Translated[] = [];
    if (enforceBuildableLibDependency === true) {
      const libraries = this.nx.projects.all.filter((each) => each.type === "lib" && !isRoot(each));
      const buildable = libraries.filter(({ targets }) =>
        textsOf(buildTargets).some((target) => targets.includes(target)),
      );
      const names = this.nx.projects.spell(buildable).filter((each) => !each.startsWith("!"));
      const options = {
        source_modules: names,
        forbidden_modules: [ALL_PROJECTS, ...names.map((each) => `!${each}`)],
        ...DIRECT,
      };
      const differences = ["It lists the libraries that declare a build target today. Add each new one."];
      if (buildable.length === 0)
        this.nx.notes.add(
          "enforceBuildableLibDependency is not translated: no library declares a build target today.",
        );
      else
        contracts.push(
          this.nx.contract(
            "buildable",
            "A buildable library imports only buildable ones",
            "forbidden",
            options,
            { differences },
          ),
        );
    }
    if (banTransitiveDependencies === true) {
      const differences = [
        "A project with a package.json of its own must declare its packages there. For Nx the root's will do.",
      ];
      contracts.push(
        this.nx.contract(
          "declared",
          "Only declared packages are imported",
          "packages",
          { development_modules: ".", report_unused: "false" },
          { differences },
        ),
      );
    }
    return contracts;
  }

  /** A side of `ignore_imports` for the projects that one of Nx's project patterns names. */
  #spellProjects(pattern: string): string[] {
    const [, prefix, rest = ""] = /^(?:(tag|name|directory):)?(.*)$/.exec(pattern) ?? [];
    const isNamed = ({ name, folder, tags }: NxProject): boolean =>
      (prefix === "tag" ? tags : [name, folder]).some((each) => matches(rest.replace(/\*+/g, "**"), each));
    return pattern === "*"
      ? ["**"]
      : this.nx.projects.all.filter(isNamed).map(({ folder }) => `${spell(folder)}/**/*.*`);
  }
}
