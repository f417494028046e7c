import { compareText, entry, once } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { globList } from "../../base/glob-list.js";
import { code, codes } from "../../base/markdown.js";
import { TESTS_AND_SUPPORT } from "../../base/test-files.js";
import { countOf, withSuggestion } from "../../base/wording.js";
import { fields } from "../../config/fields/fields.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { DeclaredDependency, Manifest } from "../../scan/source-facts.js";
import { isNegated } from "../../select/expression.js";
import type { Project } from "../../select/project.js";
import { modulesOf } from "../../select/units.js";
import { BuiltInContract } from "../kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import { listOf, type PathRules, type Subject, type Summary } from "../kit/description.js";
import { nothingToCheck } from "../kit/option-problems.js";
import { type PackageUse, PackageUses } from "./package-uses.js";

/** Deeper in a package, a file such as `app.config.ts` ships, so only these tools' files are known there. */
const TOOLS = "vite,vitest,jest,playwright,cypress,karma,webpack,rollup,babel,postcss,tailwind,eslint,tsup";
const DEVELOPMENT_FILES = [
  ...TESTS_AND_SUPPORT,
  `**/{${TOOLS}}{,.*,-*}.{config,conf,setup,workspace}.*`,
  "**/{setupTests,setup-tests,test-setup,test-utils,gulpfile,Gruntfile,.*rc}.*",
];
const FILES_BESIDE_A_MANIFEST = ["*.{config,conf}.*", "{webpack,rollup}.*"];

/** What the files import agrees with what their `package.json` declares. */
export class Packages extends BuiltInContract<typeof Packages.fields> {
  static readsImportsAsWritten = true;
  static fields = {
    development_modules: fields.list(fields.moduleExpression({ projectOnly: true }), { required: false }),
    ignore_packages: fields.list(fields.string(), { default: [] }),
    report_unused: fields.boolean({ default: true }),
  };

  private readonly uses = new PackageUses(this.project);
  private readonly isIgnored = globList(this.options.ignore_packages.map(toPackageGlob));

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
      problems: [...this.findUngoverned(), ...this.findIdleIgnores(used)],
    };
  }

  /** An included file speaks for its folder alone. */
  private isOwn(path = "."): boolean {
    return this.project.folder === "." || isWithin(path, this.project.folder);
  }

  private findIllegalUses(graph: ImportGraph): Violation[] {
    const isDevelopment = this.developmentCheck();
    const found: Violation[] = [];
    this.uses.forEach(graph, (use) => {
      const sections = this.uses.sectionsOf(use.manifest, use.name);
      const isDeclared = sections.length > 0;
      if (!use.needsDeclaring || sections.some((section) => section !== "devDependencies")) return;
      if (this.isIgnored(use.name) || (isDeclared && isDevelopment(use))) return;
      const hasTypes = isDeclared || this.uses.sectionsOf(use.manifest, typesPackageOf(use.name)).length > 0;
      for (const details of use.statements()) {
        if (hasTypes && (details.typeOnly || /\.d(\.\w+)?\.[cm]?ts$/.test(details.file))) continue;
        found.push(
          isDeclared ? developmentViolation(use, details) : undeclaredViolation(use, details, hasTypes),
        );
      }
    });
    const order = ({ heading, label }: Violation): string => `${heading ?? ""}\0${label ?? ""}`;
    return found.sort((a, b) => compareText(order(a), order(b)));
  }

  private developmentCheck(): (use: Pick<PackageUse, "importer" | "manifest">) => boolean {
    const { development_modules } = this.options;
    if (development_modules) {
      const modules = modulesOf(this.project.selectUnits(development_modules));
      return ({ importer }) => modules.has(importer);
    }
    const [anywhere, besideManifest] = [globList(DEVELOPMENT_FILES), globList(FILES_BESIDE_A_MANIFEST)];
    return ({ importer, manifest: { folder } }) => {
      const file = this.project.moduleInfo(importer)?.file ?? importer;
      const inPackage = folder === "." ? file : isWithin(file, folder) ? file.slice(folder.length + 1) : "";
      return anywhere(file) || besideManifest(inPackage);
    };
  }

  /** By every import, ignored or not. One that its own manifest lacks lives off a manifest above. */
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
    // Of a package with no scanned file, nothing is known.
    const manifests = this.project.manifests().filter(({ files }) => files.length > 0);
    return manifests.flatMap((manifest) =>
      manifest.dependencies
        .filter(({ name, section }) => section === "dependencies" && !used.get(manifest)?.has(name))
        .filter(({ name }) => !name.startsWith("@types/") && !(name === "tslib" && manifest.importHelpers))
        .filter(({ name }) => !this.isIgnored(name))
        .map((dependency) => unusedViolation(manifest, dependency)),
    );
  }

  private findUngoverned(): Diagnostic[] {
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

  private findIdleIgnores(used: () => ReadonlyMap<Manifest, ReadonlySet<string>>): Diagnostic[] {
    const known = once(() => [
      ...this.project.manifests().flatMap(({ dependencies }) => dependencies.map(({ name }) => name)),
      ...[...used().values()].flatMap((names) => [...names]),
    ]);
    return this.options.ignore_packages
      .filter((item) => !isNegated(item) && !known().some(globList([toPackageGlob(item)])))
      .map((item) =>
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
      ...(report_unused ? ["Every entry of `dependencies` must be imported."] : []),
      ...exempt(options),
    ];
    return { blocks: [sentences.join(" ")] };
  }

  rulesFor(subject: Subject): PathRules {
    if (subject.file === undefined) return { own: this.summarise().blocks };
    const manifest = nearestManifest(this.project, subject.file);
    if (!manifest) return {};
    const isDevelopment = this.developmentCheck()({ importer: subject.name, manifest });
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
  return item
    .replace(/^(!?)\s*(npm:)?/, "$1")
    .replace(/^(!?)\*$/, "$1**")
    .replace(/^!?@[^/]*$/, "$&/*");
}

function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@([^/]*)\//, "$1__")}`;
}

function undeclaredViolation(use: PackageUse, details: ImportDetails, hasTypes: boolean): Violation {
  const { importer, name, manifest } = use;
  const note = hasTypes ? ` (${typesPackageOf(name)} covers type-only imports alone)` : "";
  return {
    message: `${importer} imports ${name}, which ${manifest.file} does not declare${note}`,
    heading: `${manifest.file} does not declare these imported packages:`,
    label: name + note,
    key: `${importer} -> ${name} (undeclared)`,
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
    footnote: "Remove each, or list it under ignore_packages if it is used without an import.",
  };
}

function exempt({ ignore_packages }: Packages["options"]): string[] {
  return ignore_packages.length > 0 ? [`This does not apply to ${codes(ignore_packages, "or")}.`] : [];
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
