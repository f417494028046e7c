import { posix } from "node:path";
import { at, entry, groupBy, once } from "../base/collections.js";
import { ancestorsOf, isWithin } from "../graph/hierarchy.js";
import { Graph } from "../graph/import-graph.js";
import { TYPE_ONLY, withoutFlags, rowsFrom, withoutRows } from "../graph/store.js";
import type { Project } from "../select/project.js";
import type { Scan } from "../scan/scan.js";
import { childOf, folderOf, isRelativeSpecifier, baseName } from "../scan/disk/paths.js";
import { isDeclarationFile } from "../scan/source-files.js";
import { findPluginLoaders, type PluginLoader } from "./plugin-loaders.js";
import { expressionsForPaths } from "../select/escape-path.js";
import { findTests, type Tests } from "./tests.js";
import { THRESHOLDS } from "./thresholds.js";

const NO_CODE = /\.(?:s?css|less|sass|svg|png|jpe?g|gif|webp|json|html|md|woff2?|wasm)(?:\?.*)?$/;

/** For each of some modules, how many imports lead from it to each of the others. */
export type ImportCounts = number[][];

/** The direct imports from one of some modules to another, by their indexes. */
export interface ImportCount {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** What a rule claims. To claim that modules never import each other takes better evidence than to order them. */
export type Claim = "order" | "independence";

/** A module by its name, or the files that some expressions select. */
export type Member = string | ReadonlySet<string>;

/** A project's production code, as a proposal needs to see it. Tests and stories are set apart. */
export class Codebase {
  /** The projects of a monorepo that have production code. */
  readonly projects: readonly string[];
  /** The folders that hold projects, such as `libs` and `libs/shop`, outermost first. */
  readonly projectParents: readonly string[];
  /** The projects, and the other top folders that have production code. */
  readonly parts: readonly string[];
  readonly tests: Tests;
  readonly loaders: readonly PluginLoader[];
  readonly #graph: Graph;
  /** These two graphs leave out the imports of plug-in loaders. The second also leaves out type imports. */
  readonly #ordinaryGraph: Graph;
  readonly #runtimeGraph: () => Graph;
  readonly #sizes = new Map<string, number>();
  /** For the name of an index file, such as `src/index`, its module: `src`. */
  readonly #indexFiles = new Map<string, string>();

  constructor(
    readonly scan: Scan,
    readonly project: Project,
    { parts, projects }: { parts: readonly string[]; projects: readonly string[] },
    private readonly readText: (file: string) => string,
  ) {
    const { store } = scan;
    this.tests = findTests(project, projects);
    const tests = this.tests.modules;
    const testRows = [...tests].flatMap((module) => (store.ids.has(module) ? rowsFrom(store, module) : []));
    const production = withoutRows(store, new Set(testRows));
    this.loaders = findPluginLoaders(production);
    const ordinary = withoutRows(production, new Set(this.loaders.flatMap(({ rows }) => rows)));
    this.#graph = new Graph(production);
    this.#ordinaryGraph = new Graph(ordinary);
    this.#runtimeGraph = once(() => new Graph(withoutFlags(ordinary, TYPE_ONLY)));

    for (const [file, module] of scan.files) {
      if (tests.has(module) || isDeclarationFile(file)) continue;
      const index = childOf(module, "index");
      if (file.startsWith(`${index}.`)) this.#indexFiles.set(index, module);
      for (const name of [module, ...ancestorsOf(module)])
        this.#sizes.set(name, (this.#sizes.get(name) ?? 0) + 1);
    }
    this.projects = projects.filter((folder) => this.sizeOf(folder) > 0);
    const around = this.projects.length > 1 ? new Set(this.projects.flatMap(ancestorsOf)) : [];
    this.projectParents = [...around].filter((folder) => folder !== ".").sort();
    this.parts = parts.filter((folder) => this.sizeOf(folder) > 0);
  }

  /** Whether a line of any production file starts with this directive. */
  hasDirective(directive: string): boolean {
    const line = new RegExp(`^\\s*["']${directive}["']`, "m");
    return [...this.scan.files].some(
      ([file, module]) => !this.tests.modules.has(module) && line.test(this.readText(file)),
    );
  }

  /** Whether production files import each other in a cycle, leaving out `import type`. */
  hasCycles(): boolean {
    return this.#runtimeGraph().findKnots(this.scan.files.values()).length > 0;
  }

  /** The number of production files in a module. */
  sizeOf(module: string): number {
    return this.#sizes.get(module) ?? Number(this.isIndexFile(module));
  }

  sizeOfAll(modules: readonly string[]): number {
    return sum(modules.map((module) => this.sizeOf(module)));
  }

  isFolder(module: string): boolean {
    return (
      this.scan.store.hierarchy.branchesOf(module).length > 0 ||
      this.project.moduleInfo(module)?.kind === "folder"
    );
  }

  /** Whether a name such as `src/index` stands for a folder's own file. */
  isIndexFile(name: string): boolean {
    return this.#indexFiles.has(name);
  }

  /** The children that have production code. */
  childrenOf(module: string): string[] {
    return this.scan.store.hierarchy
      .childrenOf(module)
      .filter((child) => this.sizeOf(child) > 0)
      .sort();
  }

  /** The children that have production code, and the module's own index file. */
  childrenAndIndexOf(module: string): string[] {
    const index = childOf(module, "index");
    return [...new Set([...this.childrenOf(module), ...(this.isIndexFile(index) ? [index] : [])])].sort();
  }

  foldersIn(module: string): string[] {
    return this.childrenOf(module).filter((child) => this.isFolder(child));
  }

  expressionsForPaths(modules: readonly string[]): string[] {
    return expressionsForPaths(modules, (pattern) => [...this.project.select(pattern)]);
  }

  /** Counts as the `layers` and `independence` contracts would: chains through other modules too. */
  countImports(modules: readonly Member[], { withTypes = true } = {}): ImportCounts {
    const members = modules.map((name, index) => ({ index, modules: new Set(this.#packageOf(name)) }));
    const counts = modules.map(() => modules.map(() => 0));
    const chains = (withTypes ? this.#ordinaryGraph : this.#runtimeGraph()).findIllegalChains({
      sources: members,
      targets: members,
      avoiding: members,
      isIllegal: (source, target) => source !== target,
      maxTargets: THRESHOLDS.maxChainsPerImport,
    });
    for (const { source, target, folded } of chains) {
      const row = at(counts, source.index);
      for (const { index } of folded?.targets ?? [target])
        if (index !== source.index) row[index] = at(row, index) + 1;
    }
    return counts;
  }

  /** How many imports lead from some modules to some others. */
  importsBetween(importers: readonly string[], imported: readonly string[]): number {
    const rows = this.countImports([...importers, ...imported]).slice(0, importers.length);
    return totalOf(rows.map((row) => row.slice(importers.length)));
  }

  /** Counts only direct imports, so the members may be thousands. */
  dependenciesAmong(members: readonly Member[]): ImportCount[] {
    const owners = this.#ownersOf(members);
    const found = new Map<number, { from: number; to: number; count: number }>();
    for (const [module, from] of owners) {
      if (!this.scan.store.ids.has(module)) continue;
      for (const imported of this.#ordinaryGraph.findModulesDirectlyImportedBy(module)) {
        const to = owners.get(imported) ?? from;
        if (to !== from) entry(found, from * members.length + to, () => ({ from, to, count: 0 })).count++;
      }
    }
    return [...found.values()];
  }

  /** Whether production code imports anything in a module. */
  isImported(module: string): boolean {
    return this.#packageOf(module).some((name) => this.#graph.findModulesThatDirectlyImport(name).size > 0);
  }

  /** The modules that production code in a module imports directly, once for each importing file. */
  importsOf(module: string): string[] {
    return this.#packageOf(module).flatMap((name) => [...this.#graph.findModulesDirectlyImportedBy(name)]);
  }

  /** The number of unresolved imports in the members, or 0 if they are too few to hide how the members depend on each other. */
  hiddenImportsAmong(members: readonly Member[], places: readonly string[], claim: Claim): number {
    if (this.scan.unresolved.length === 0) return 0;
    const owners = this.#ownersOf(members);
    const named = groupBy(places, (place) => baseName(place).toLowerCase());
    const weights = this.scan.unresolved.flatMap(({ file, specifier }) => {
      const module = this.scan.files.get(file) ?? "";
      const owner = owners.get(module);
      if (owner === undefined || this.tests.modules.has(module) || NO_CODE.test(specifier)) return [];
      if (isRelativeSpecifier(specifier)) {
        const target = posix.join(folderOf(file), specifier);
        const other = [target, ...ancestorsOf(target)]
          .map((each) => owners.get(each))
          .find((each) => each !== undefined);
        return other === undefined || other === owner || isWithin(folderOf(file), folderOf(target))
          ? []
          : [1];
      }
      const segments = specifier
        .toLowerCase()
        .split("/")
        .map((segment) => segment.replace(/^[@~#$]+/, ""));
      const leads = [...segments, ...segments.flatMap((each) => each.split("-"))].flatMap(
        (word) => named.get(word) ?? [],
      );
      if (leads.length === 0) return [THRESHOLDS.weightOfUnknownImport];
      // An alias that names one of the places most likely leads there.
      return leads.some((place) => owners.get(place) !== owner) ? [1] : [];
    });
    let known = 0;
    for (const [module, owner] of owners) {
      for (const imported of this.#graph.findModulesDirectlyImportedBy(module))
        if (owners.get(imported) !== owner && this.#sizes.has(imported)) known++;
    }
    const share =
      claim === "order" ? THRESHOLDS.maxUnresolvedForOrder : THRESHOLDS.maxUnresolvedForIndependence;
    return sum(weights) > known * share ? weights.length : 0;
  }

  #ownersOf(members: readonly Member[]): Map<string, number> {
    return new Map(members.flatMap((member, index) => this.#packageOf(member).map((name) => [name, index])));
  }

  #packageOf(module: Member): readonly string[] {
    if (typeof module !== "string") return [...module];
    const folder = this.#indexFiles.get(module);
    return folder === undefined ? this.scan.store.hierarchy.packageOf(module) : [folder];
  }
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

export function totalOf(counts: ImportCounts): number {
  return sum(counts.flat());
}

export function countOfAll(dependencies: readonly ImportCount[]): number {
  return sum(dependencies.map(({ count }) => count));
}
