import { spell } from "../../../../select/spelling.js";
import { idFor } from "../../contract-names.js";
import type { DraftOptions } from "../../draft.js";
import type { RuleUse } from "../eslint/rule-uses.js";
import { linesFor } from "../kit/checks.js";
import { ALL_FILES, type FileSet, setOf, union } from "../kit/file-sets.js";
import { matches, tidy } from "../kit/globs.js";
import { readJson } from "../kit/loader.js";
import { ANY, globsOf, readingsOf } from "../kit/regex-globs.js";
import type { Speller } from "../kit/speller.js";
import type { Origin, Translated, Translation } from "../kit/translation.js";
import { type Fields, fieldsOf, listOf, patternOf, textsOf } from "../kit/values.js";
import { type NxProject, Projects } from "./projects.js";

const ALL_PROJECTS = "tag:*";
const DIRECT = { allow_indirect_imports: "true" };

/** Each constraint that fits a project applies to it, so each is a contract of its own. */
export function translateNx(use: RuleUse, origin: Origin): Translation {
  const nx = new Nx(use, origin);
  if (nx.projects.all.length === 0)
    return {
      contracts: [],
      notes: [`${use.rule} is not translated: no folder here has a project.json or is a workspace's member.`],
    };
  const constraints = listOf(use.options?.depConstraints).map(fieldsOf);
  const contracts = [
    ...constraints.flatMap((each) => nx.constraint(each)),
    ...nx.unconstrained(constraints),
    ...nx.always(),
    ...nx.byOption(),
  ];
  return { contracts, notes: [...nx.notes] };
}

class Nx {
  readonly projects: Projects;
  readonly notes = new Set<string>();
  readonly #options: Fields;
  /** What the specifiers under `allow` lead to. */
  readonly #allowed: {
    readonly inProjects: FileSet;
    readonly all: FileSet;
    readonly packages: readonly string[];
  };

  constructor(
    private readonly use: RuleUse,
    private readonly origin: Origin,
  ) {
    this.projects = new Projects(origin);
    this.#options = use.options ?? {};
    this.#allowed = this.#findAllowed(textsOf(this.#options.allow));
  }

  #contract(
    id: string,
    name: string,
    type: string,
    options: DraftOptions | ((speller: Speller) => DraftOptions),
    more: Partial<Translated> = {},
  ): Translated {
    const { severity, scope } = this.use;
    const optionsOf = typeof options === "function" ? options : (): DraftOptions => options;
    return {
      id,
      name,
      type,
      severity,
      scope,
      importers: ALL_FILES,
      spared: this.#allowed.inProjects,
      options: optionsOf,
      ...more,
    };
  }

  constraint(constraint: Fields): Translated[] {
    const [first = "*", ...others] = textsOf(constraint.allSourceTags ?? constraint.sourceTag);
    const label = [first, ...others].join(" and ");
    const [id, subject] =
      first === "*" ? ["all", "A project"] : [idFor(label.replaceAll("/", "-")), `A project tagged ${label}`];
    const isUnused = [first, ...others].some((tag) =>
      this.#spellTags([tag]).every((each) => this.origin.session.project.diagnose(each)),
    );
    const differences = isUnused ? ["No project has that tag today."] : [];
    const ban = (
      suffix: string,
      name: string,
      options: DraftOptions,
      more?: Partial<Translated>,
    ): Translated =>
      this.#contract(
        `${id}${suffix}`,
        `${subject} ${name}`,
        "forbidden",
        (speller) => ({ source_modules: this.#sources([first, ...others], speller), ...options }),
        { differences, ...more },
      );
    const tagsOf = (key: string): string[] => textsOf(constraint[key]);
    const [only, not] = [tagsOf("onlyDependOnLibsWithTags"), tagsOf("notDependOnLibsWithTags")];
    const contracts: Translated[] = [];
    if (only.length > 0 && !only.includes("*")) {
      const forbidden = [ALL_PROJECTS, ...this.#spellTags(only).map((tag) => `!${tag}`)];
      contracts.push(
        ban("", `may depend only on ${only.join(", ")}`, { forbidden_modules: forbidden, ...DIRECT }),
      );
    } else if (Array.isArray(constraint.onlyDependOnLibsWithTags) && only.length === 0) {
      contracts.push(
        ban("", "may not depend on any project with tags", { forbidden_modules: "tag:**", ...DIRECT }),
      );
    }
    if (not.length > 0)
      contracts.push(
        ban("-not", `may not depend on ${not.join(", ")}`, {
          forbidden_modules: this.#spellTags(not),
          through_projects: "true",
        }),
      );

    const reach = this.#options.checkNestedExternalImports === true ? { through_projects: "true" } : DIRECT;
    const common = { ignore_imports: this.#allowed.packages.map((name) => `** -> ${name}`) };
    const [banned, allowed] = [tagsOf("bannedExternalImports"), tagsOf("allowedExternalImports")].map(
      (list) => list.map((each) => each.replace(/\.?\*+/g, "*")),
    ) as [string[], string[]];
    // Without a wildcard, Nx means that specifier alone, and none of the package's subpaths.
    const isExact = (name: string): boolean => !name.endsWith("*") && reach === DIRECT;
    if (banned.length > 0) {
      const options = {
        forbidden_modules: banned.filter((name) => !isExact(name)).flatMap(spellPackages),
        forbidden_specifiers: banned.filter(isExact).map((name) => name.replaceAll("*", "**")),
      };
      contracts.push(
        ban("-banned-packages", `may not import ${banned.join(", ")}`, { ...options, ...reach }, { common }),
      );
    }
    if (Array.isArray(constraint.allowedExternalImports) && !allowed.includes("*")) {
      const subpaths = allowed.filter(
        (name) =>
          isExact(name) && !allowed.some((other) => matches(other.replaceAll("*", "**"), `${name}/a`)),
      );
      const options = {
        forbidden_modules: ["npm:*", ...allowed.flatMap(spellPackages).map((name) => `!${name}`)],
        forbidden_specifiers:
          subpaths.length === 0
            ? []
            : [
                ...subpaths.map((name) => `${name}/**`),
                ...allowed
                  .filter((name) => subpaths.some((each) => name.startsWith(`${each}/`)))
                  .map((name) => `!${name}`),
              ],
      };
      const name =
        allowed.length === 0 ? "may not import packages" : `may import no packages but ${allowed.join(", ")}`;
      contracts.push(ban("-allowed-packages", name, { ...options, ...reach }, { common }));
    }
    return contracts;
  }

  /** Once there is a constraint, a project that none fits may depend on no other. */
  unconstrained(constraints: readonly Fields[]): Translated[] {
    const sources = constraints.map((each) => textsOf(each.allSourceTags ?? each.sourceTag));
    if (sources.length === 0 || sources.some((tags) => tags.join() === "*")) return [];
    const covered = (tags: readonly string[], speller: Speller): string[] =>
      tags.length === 1
        ? this.#spellTags(tags)
        : [speller.define(tags.join("-and-"), { modules: this.#sources(tags, speller) })];
    const options = (speller: Speller): DraftOptions => ({
      source_modules: [
        ALL_PROJECTS,
        ...new Set(sources.flatMap((tags) => covered(tags, speller)).map((each) => `!${each}`)),
      ],
      forbidden_modules: ALL_PROJECTS,
      ...DIRECT,
    });
    return [
      this.#contract(
        "no-constraint",
        "A project that no constraint fits may not depend on another",
        "forbidden",
        options,
      ),
    ];
  }

  /** What the rule checks whatever its options are. */
  always(): Translated[] {
    const { projects } = this;
    const pairs = listOf(this.#options.ignoredCircularDependencies).flatMap((pair) => {
      const [one = [], other = []] = textsOf(pair).map((pattern) => this.#spellProjects(pattern));
      return one.flatMap((a) => other.flatMap((b) => [`${a} -> ${b}`, `${b} -> ${a}`]));
    });
    const closed = projects.all.filter(
      ({ type, isRemote }) => type === "e2e" || (type === "app" && !isRemote),
    );
    const apps = projects.spell(closed, true);
    const later = apps.every((each) => each.endsWith("*"))
      ? []
      : ["It lists the apps of today. Add each new one."];
    if (closed.length === 0)
      this.notes.add("Nx bans the import of an app. There is none today, so no contract says so.");
    const byName = this.#options.allowCircularSelfDependency === true ? undefined : "false";
    const secondary = this.origin.session.scan
      .unscannedFiles()
      .some(
        (file) =>
          file.endsWith("/ng-package.json") &&
          !projects.all.some(({ folder }) => file === `${folder}/ng-package.json`),
      );
    return [
      this.#contract(
        "no-cycles",
        "No cycles between projects",
        "acyclic",
        { modules: ALL_PROJECTS },
        { common: { ignore_imports: pairs } },
      ),
      this.#contract(
        "by-name",
        `A project is imported by its name${byName ? ", and its own files by a relative path" : ""}`,
        "forbidden",
        {
          source_modules: ALL_PROJECTS,
          allow_relative_imports_out: "false",
          allow_self_imports_by_name: byName,
        },
        {
          spared: this.#allowed.all,
          differences:
            byName && secondary
              ? ["Nx lets one entry point of a project import another by name. Here that is reported."]
              : [],
        },
      ),
      ...(closed.length === 0
        ? []
        : [
            this.#contract(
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
    const exceptions = textsOf(this.#options.checkDynamicDependenciesExceptions);
    const loaded = this.projects.lazilyLoaded((specifier) =>
      exceptions.some((pattern) => this.#fits(pattern, specifier)),
    );
    const rules = [...loaded].flatMap(([from, targets]) =>
      linesFor(spell(from.folder), [
        ".",
        ...this.projects.spell(targets).flatMap((each) => (each.startsWith("!") ? [] : `!${each}`)),
      ]),
    );
    if (rules.length === 0) {
      this.notes.add(
        "Nx bans the static import of a project that the importer also loads lazily. None is today, so no contract says so.",
      );
      return [];
    }
    const options = { rules, exclude_dynamic_imports: "true", exclude_type_checking_imports: "true" };
    return [
      this.#contract(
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
    } = this.#options;
    const contracts: Translated[] = [];
    if (enforceBuildableLibDependency === true) {
      const libraries = this.projects.all.filter(({ type }) => type === "lib");
      const buildable = libraries.filter(({ targets }) =>
        textsOf(buildTargets).some((target) => targets.includes(target)),
      );
      const names = this.projects.spell(buildable).filter((each) => !each.startsWith("!"));
      const options = {
        source_modules: names,
        forbidden_modules: [ALL_PROJECTS, ...names.map((each) => `!${each}`)],
        ...DIRECT,
      };
      const differences = ["It lists the libraries that declare a build target today. Add each new one."];
      if (buildable.length === 0)
        this.notes.add(
          "enforceBuildableLibDependency is not translated: no library declares a build target today.",
        );
      else
        contracts.push(
          this.#contract(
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
        this.#contract(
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

  /** The projects that have all of the tags. */
  #sources([first = "*", ...others]: readonly string[], speller: Speller): string[] {
    const lacking = (tag: string): string =>
      speller.define(`not-${tag}`, {
        modules: [ALL_PROJECTS, ...this.#spellTags([tag]).map((each) => `!${each}`)],
      });
    return [...this.#spellTags([first]), ...others.map((tag) => `!${lacking(tag)}`)];
  }

  #spellTags(tags: readonly string[]): string[] {
    const names = tags.flatMap((tag) => {
      if (tag.startsWith("npm:"))
        this.notes.add(`Nx makes up the tag ${tag}. Here only the tags that a project declares count.`);
      if (!/^\/.+\/$/.test(tag))
        return tag
          .split("*")
          .map((piece) =>
            piece.replace(
              /[\s,{}%"'#;|\\>]/g,
              (each) => `%${each.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
            ),
          )
          .join("*");
      const regex = patternOf(tag.slice(1, -1), this.origin.file);
      const { all, isExact } = readingsOf(tag.slice(1, -1));
      if (isExact && all.every(({ unless }) => unless.length === 0))
        return all.map(({ text }) =>
          text
            .replaceAll(ANY, "*")
            .replace(/\p{Co}/gu, "")
            .replace(/\*+/g, "*")
            .replace(/^\*$/, "**"),
        );
      this.notes.add(`${tag} is written as the tags that match it today.`);
      const today = this.projects.all.flatMap((project) => project.tags).filter((each) => regex.test(each));
      return today.length > 0 ? today : "none-today";
    });
    return [...new Set(names)].map((name) => `tag:${name}`);
  }

  /** A side of `ignore_imports` for the projects that one of Nx's project patterns names. */
  #spellProjects(pattern: string): string[] {
    const [, prefix, rest = ""] = /^(?:(tag|name|directory):)?(.*)$/.exec(pattern) ?? [];
    const fits = ({ name, folder, tags }: NxProject): boolean =>
      (prefix === "tag" ? tags : [name, folder]).some((each) => matches(rest.replace(/\*+/g, "**"), each));
    return pattern === "*"
      ? ["**"]
      : this.projects.all.filter(fits).map(({ folder }) => `${spell(folder)}/**/*.*`);
  }

  /** As Nx reads an item of `allow`. */
  #fits(pattern: string, specifier: string): boolean {
    if (pattern.endsWith("/**")) return specifier.startsWith(pattern.slice(0, -2));
    if (pattern.endsWith("/*"))
      return specifier.startsWith(pattern.slice(0, -1)) && !specifier.includes("/", pattern.length - 1);
    const [start = "", end] = pattern.split("/**/");
    return end === undefined
      ? patternOf(pattern, this.origin.file).test(specifier)
      : specifier.startsWith(start) && specifier.endsWith(end);
  }

  #findAllowed(patterns: readonly string[]): { inProjects: FileSet; all: FileSet; packages: string[] } {
    const { project, scan } = this.origin.session;
    const isAllowed = (specifier: string): boolean =>
      patterns.some((pattern) => this.#fits(pattern, specifier));
    const aliases = ["tsconfig.json", "tsconfig.base.json"].flatMap((file) =>
      Object.entries(fieldsOf(fieldsOf(readJson(this.origin.session, file).compilerOptions).paths)),
    );
    const imported =
      patterns.length === 0 ? [] : this.projects.imports().filter(({ specifier }) => isAllowed(specifier));
    // The pattern that Nx writes for its own configuration files ends in their name, wherever they lie.
    const byName = patterns.flatMap((pattern) =>
      pattern.startsWith("^.*/") && pattern.endsWith("$")
        ? readingsOf(pattern).all.flatMap(({ text }) => globsOf(text))
        : [],
    );
    const anywhere = setOf(...byName.map((glob) => glob.replace("**/*/", "**/")));
    const files = [
      ...aliases
        .filter(([alias]) => isAllowed(alias.replace("*", "a")))
        .flatMap(([, targets]) => textsOf(targets).map((target) => tidy(target.replace(/\*$/, "**")))),
      ...[...scan.workspaces].filter(([name]) => isAllowed(name)).map(([, folder]) => `${folder}/**`),
      ...imported.flatMap((details) => project.moduleInfo(details.imported)?.file ?? []),
    ].filter((file) => !anywhere.include.some((glob) => matches(String(glob), file)));
    if (patterns.some((pattern) => !pattern.startsWith("^.*/")))
      this.notes.add(
        "'allow' is written as the files that its specifiers lead to today, however they are imported.",
      );
    const sets = (some: readonly string[]): FileSet => union(...some.map((file) => setOf(file)));
    const packages = new Set(
      imported.flatMap(({ imported: name }) => (project.moduleInfo(name)?.kind === "package" ? name : [])),
    );
    const named = patterns.filter(
      (pattern) =>
        /^@?[\w/.-]+$/.test(pattern) &&
        !aliases.some(([alias]) => alias === pattern) &&
        !scan.workspaces.has(pattern),
    );
    return {
      inProjects: sets(files.filter((file) => this.projects.ownerOf(file))),
      all: union(anywhere, sets(files)),
      packages: [...new Set([...packages, ...named])],
    };
  }
}

/** In Nx a wildcard crosses slashes, so one at the start may stand for a scope too. */
function spellPackages(pattern: string): string[] {
  if (pattern === "*") return ["npm:*"];
  if (pattern.startsWith("*"))
    return [
      `npm:${pattern}`,
      `@${pattern.replace(/\*?$/, "*")}/*`.replace(/\/.*\/\*$/, "/*"),
      `@*/${pattern}`,
    ];
  const name = pattern.replace(/^(@[^/]*\*)$/, "$1/*");
  return [name.startsWith("@") ? name : `npm:${name}`];
}
