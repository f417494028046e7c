import { compareText, entry, once } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { code } from "../../base/markdown.js";
import { countOf, withSuggestion } from "../../base/wording.js";
import { fields } from "../../config/fields/fields.js";
import { namePatterns, unmetPatterns } from "../../config/fields/name-patterns.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { DeclaredDependency, Manifest } from "../../scan/source-facts.js";
import type { Project } from "../../select/project.js";
import { modulesOf } from "../../select/units.js";
import { BuiltInContract } from "../kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import { listOf, type PathRules, patternsOf, type Subject, type Summary } from "../kit/description.js";
import { nothingToCheck } from "../kit/option-problems.js";
import { createDevelopmentCheck } from "./development-files.js";
import { type PackageUse, PackageUses } from "./package-uses.js";

/** The compiler or the framework imports these for a file with JSX. */
const JSX_RUNTIMES = ["react", "react-dom", "preact", "solid-js"];
const ROOT_ADVICE =
  "To let tests and tools use the devDependencies of the workspace's root, set allow_root_dev_dependencies = true.";

/** What the files import agrees with what their `package.json` declares. */
export class Packages extends BuiltInContract<typeof Packages.fields> {
  static readsImportsAsWritten = true;
  static fields = {
    development_modules: fields.list(fields.moduleExpression({ projectOnly: true }), {
      required: false,
      description:
        "The modules that may import `devDependencies`, in place of the tests, stories and tools that are recognised.",
    }),
    ignore_packages: namePatterns("Patterns for the names of packages never to report.", toPackageGlob),
    report_unused: fields.boolean({
      default: true,
      description: "Reports the `dependencies` that nothing uses.",
    }),
    allow_root_dev_dependencies: fields.boolean({
      default: false,
      description: "The `devDependencies` of the workspace's root count for every member.",
    }),
  };

  private readonly uses = new PackageUses(this.project);

  check(graph: ImportGraph): ViolationsResult {
    if (this.project.diagnose("npm:*")) {
      const message = "It cannot see packages. Set include_external_packages = true.";
      return { violations: [], problems: [{ message, severity: "error", option: "type" }] };
    }
    const used = once(() => this.findUsed());
    return {
      violations: [
        ...this.findIllegalUses(graph),
        ...(this.options.report_unused ? this.findUnused(used()) : []),
      ].filter(({ file, imports }) => this.isOwn(file ?? imports?.[0]?.importer)),
      problems: [...this.findFilesWithoutManifest(), ...this.findUnusedIgnores(used)],
    };
  }

  private isIgnored(name: string): boolean {
    const patterns = this.options.ignore_packages;
    return patterns.length > 0 && unmetPatterns(patterns, [name]).length === 0;
  }

  /** Whether a path is this contract's concern. One in an included file checks only its own folder. */
  private isOwn(path = "."): boolean {
    return this.project.folder === "." || isWithin(path, this.project.folder);
  }

  private findIllegalUses(graph: ImportGraph): Violation[] {
    const isDevelopment = this.developmentCheck();
    const found: Violation[] = [];
    this.uses.forEach(graph, (use) => {
      const sections = this.uses.sectionsOf(use.manifest, use.name);
      if (!use.needsDeclaring || sections.some((section) => section !== "devDependencies")) return;
      const facts = this.project.packageAt(use.manifest.folder);
      if (this.isIgnored(use.name) || facts?.isGivenByHost(use.name)) return;
      const isForDevelopment = (name: string): boolean =>
        this.uses.sectionsOf(use.manifest, name).length > 0 ||
        (this.options.allow_root_dev_dependencies && facts?.isRootDevDependency(name) === true);
      if (isForDevelopment(use.name) && isDevelopment(use.importer, use.manifest)) return;
      const hasTypes = isForDevelopment(use.name) || isForDevelopment(typesPackageOf(use.name));
      const note =
        !isForDevelopment(use.name) && hasTypes
          ? ` (${typesPackageOf(use.name)} covers type-only imports alone)`
          : "";
      const rootWouldServe =
        facts?.isRootDevDependency(use.name) && isDevelopment(use.importer, use.manifest);
      for (const details of use.statements()) {
        if (hasTypes && (details.typeOnly || /\.d(\.\w+)?\.[cm]?ts$/.test(details.file))) continue;
        found.push(
          sections.length > 0
            ? developmentViolation(use, details)
            : {
                ...undeclaredViolation(use, details, note),
                footnote: rootWouldServe ? ROOT_ADVICE : undefined,
              },
        );
      }
    });
    const order = ({ heading, label }: Violation): string => `${heading ?? ""}\0${label ?? ""}`;
    return found.sort((a, b) => compareText(order(a), order(b)));
  }

  private developmentCheck(): (module: string, manifest: Manifest) => boolean {
    const { development_modules } = this.options;
    if (!development_modules) return createDevelopmentCheck(this.project);
    const modules = modulesOf(this.project.selectUnits(development_modules));
    return (module) => modules.has(module);
  }

  /** The packages that each manifest's files import, ignored or not. An undeclared one counts for the manifests above. */
  private findUsed(): ReadonlyMap<Manifest, ReadonlySet<string>> {
    const used = new Map<Manifest, Set<string>>();
    const usedBy = (manifest: Manifest): Set<string> => entry(used, manifest, () => new Set<string>());
    this.uses.forEach(this.project.unfilteredGraph, ({ manifest, name }) => usedBy(manifest).add(name));
    for (const [manifest, names] of [...used]) {
      const hoisted = [...names].filter((name) => this.uses.sectionsOf(manifest, name).length === 0);
      if (hoisted.length === 0) continue;
      for (const outer of this.project.manifests().filter(({ folder }) => isWithin(manifest.folder, folder)))
        for (const name of hoisted) usedBy(outer).add(name);
    }
    return used;
  }

  private findUnused(used: ReadonlyMap<Manifest, ReadonlySet<string>>): Violation[] {
    // Nothing is known about a package that has no scanned file.
    const manifests = this.project.manifests().filter(({ files }) => files.length > 0);
    return manifests.flatMap((manifest) => {
      const inUse = new Set(used.get(manifest));
      const unused = (): DeclaredDependency[] =>
        manifest.dependencies.filter(
          ({ name, section }) =>
            section === "dependencies" &&
            !inUse.has(name) &&
            !name.startsWith("@types/") &&
            !this.isIgnored(name),
        );
      if (manifest.importHelpers) inUse.add("tslib");
      if (manifest.files.some((file) => /\.[jt]sx$/.test(file)))
        for (const name of JSX_RUNTIMES) inUse.add(name);
      // Each further kind of use costs more to find, so it is looked for only while something seems unused.
      const facts = this.project.packageAt(manifest.folder);
      for (const { name } of unused()) if (facts?.isNamedByTools(name)) inUse.add(name);
      for (const file of unused().length > 0 ? manifest.files : [])
        for (const name of this.project.packagesLoadedBy(file)) inUse.add(name);
      for (const name of unused().length > 0 ? inUse : [])
        if (this.uses.sectionsOf(manifest, name).length > 0)
          for (const peer of facts?.peersOf(name) ?? []) inUse.add(peer);
      return unused().map((dependency) => unusedViolation(manifest, dependency));
    });
  }

  private findFilesWithoutManifest(): Diagnostic[] {
    const { project } = this;
    const lacking = "no package.json with a name or dependencies";
    if (project.manifests().every(({ files }) => files.length === 0))
      return [nothingToCheck(`The scanned files have ${lacking}, so there is nothing to check.`, "type")];
    const [first, ...others] = [...project.unfilteredGraph.modules].filter(
      (name) => project.moduleInfo(name)?.scanned && !this.uses.manifestOf(name) && this.isOwn(name),
    );
    if (first === undefined) return [];
    const more = others.length > 0 ? ` and ${countOf(others.length, "more module")}` : "";
    return [{ message: `Not checked, having ${lacking} above: ${first}${more}.`, severity: "warning" }];
  }

  private findUnusedIgnores(used: () => ReadonlyMap<Manifest, ReadonlySet<string>>): Diagnostic[] {
    const known = once(() => [
      ...this.project.manifests().flatMap(({ dependencies }) => dependencies.map(({ name }) => name)),
      ...[...used().values()].flatMap((names) => [...names]),
    ]);
    return this.options.ignore_packages
      .filter((pattern) => !pattern.negated && !known().some((name) => pattern.matches(name)))
      .map(({ text: item }) =>
        withSuggestion(
          {
            code: "no-effect",
            message: `'${item}' is neither imported nor declared.`,
            severity: "warning",
            option: "ignore_packages",
          },
          item,
          known(),
          " Remove it.",
        ),
      );
  }

  summarise(): Summary {
    const { options, project } = this;
    const { development_modules, report_unused } = options;
    const developers = development_modules
      ? listOf(project, development_modules, "and")
      : "tests, stories and tool configuration";
    const sentences = [
      "A file may import only the packages that its nearest `package.json` declares.",
      `Only ${developers} may import \`devDependencies\` for more than their types.`,
      ...(options.allow_root_dev_dependencies
        ? ["Those of the workspace's root count for every member."]
        : []),
      ...(report_unused ? ["Every entry of `dependencies` must be imported."] : []),
      ...exempt(options),
    ];
    return { blocks: [sentences.join(" ")] };
  }

  rulesFor(subject: Subject): PathRules {
    if (subject.file === undefined) return { own: this.summarise().blocks };
    const manifest = nearestManifest(this.project, subject.file);
    if (!manifest) return {};
    const isDevelopment = this.developmentCheck()(subject.name, manifest);
    const own = [
      `It may import only the packages that ${code(manifest.file)} declares.`,
      isDevelopment
        ? "It is development code, so it may import `devDependencies` too."
        : "It is production code, so it may import only types from `devDependencies`.",
      ...exempt(this.options),
    ];
    return { own };
  }
}

function toPackageGlob(item: string): string {
  const name = item.replace(/^npm:/, "");
  return name === "*" ? "**" : name.replace(/^@[^/]*$/, "$&/*");
}

function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@([^/]*)\//, "$1__")}`;
}

function undeclaredViolation(use: PackageUse, details: ImportDetails, note: string): Violation {
  const { importer, name, manifest } = use;
  return {
    message: `${importer} imports ${name}, which ${manifest.file} does not declare${note}`,
    heading: `${manifest.file} does not declare these imported packages:`,
    label: name + note,
    key: `${importer} -> ${name} (undeclared)`,
    missingPackage: { manifest: manifest.file, name },
    imports: [details],
  };
}

function developmentViolation({ importer, name, manifest }: PackageUse, details: ImportDetails): Violation {
  return {
    message: `${importer} is production code and imports ${name}, which ${manifest.file} has only in devDependencies`,
    heading: `${manifest.file} has these only in devDependencies, but production code imports them:`,
    label: name,
    key: `${importer} -> ${name} (development only)`,
    imports: [details],
    footnote: "Move each to dependencies, use 'import type', or list its importer under development_modules.",
  };
}

function unusedViolation({ file }: Manifest, { name, line }: DeclaredDependency): Violation {
  return {
    message: `${file} has ${name} in dependencies, but nothing imports it`,
    heading: `${file} has these in dependencies, but nothing imports them:`,
    label: name,
    key: `${file}: ${name} (unused)`,
    file,
    line,
    footnote:
      "Remove each, or list it under ignore_packages if it is used without an import. The peers of a package are known only once it is installed.",
  };
}

function exempt({ ignore_packages }: Packages["options"]): string[] {
  return ignore_packages.length > 0 ? [`This does not apply to ${patternsOf(ignore_packages, "or")}.`] : [];
}

function nearestManifest(project: Project, file: string): Manifest | undefined {
  const manifests = project.manifests();
  const inside = manifests
    .filter(({ folder }) => isWithin(file, folder))
    .sort((a, b) => b.file.length - a.file.length);
  return (
    manifests.find(({ files }) => files.includes(file)) ??
    inside[0] ??
    manifests.find(({ folder }) => folder.endsWith(".."))
  );
}
