import { at, once } from "../../base/collections.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { Graph } from "../../graph/import-graph.js";
import { nameOf, TYPE_ONLY, withoutRows } from "../../graph/store.js";
import type { Project } from "../../select/project.js";
import type { Scan } from "../../scan/scan.js";
import { childOf } from "../../scan/disk/paths.js";
import { isDeclarationFile } from "../../scan/source-files.js";
import { withoutFlags } from "../../engine/views/checked-imports.js";
import { findLoaders, type Loader } from "./loaders.js";
import { spell, spellTogether } from "../../select/spelling.js";
import { findTests, type Tests } from "./tests.js";

/** More are only counted, not spelt out. */
const MOST_CHAINS_OF_AN_IMPORT = 10;

/** For each of some modules, how many imports lead from it to each of the others. */
export type Traffic = number[][];

/** A project's production code, as a proposal needs to see it. Tests and stories are set apart. */
export class Survey {
  readonly tests: Tests;
  readonly loaders: readonly Loader[];
  readonly #graph: Graph;
  /** These two leave out what the loaders import. */
  readonly #ordinaryGraph: Graph;
  readonly #runtimeGraph: () => Graph;
  readonly #sizes = new Map<string, number>();
  /** For the name of an index file, such as `src/index`, its module: `src`. */
  readonly #indexFiles = new Map<string, string>();

  constructor(
    readonly scan: Scan,
    readonly project: Project,
    /** The project's packages and top folders. */
    readonly parts: readonly string[],
  ) {
    const { store } = scan;
    this.tests = findTests(project);
    const tests = this.tests.modules;
    const testRows = store.outgoing.flatMap((rows, id) => (tests.has(nameOf(store, id)) ? rows : []));
    const production = withoutRows(store, new Set(testRows));
    this.loaders = findLoaders(production);
    const ordinary = withoutRows(production, new Set(this.loaders.flatMap(({ rows }) => rows)));
    this.#graph = new Graph(production);
    this.#ordinaryGraph = new Graph(ordinary);
    this.#runtimeGraph = once(() => new Graph(withoutFlags(ordinary, TYPE_ONLY)));

    for (const [file, module] of scan.files) {
      if (tests.has(module) || isDeclarationFile(file)) continue;
      const index = childOf(module, "index");
      if (file.startsWith(`${index}.`)) this.#indexFiles.set(index, module);
      for (const name of [module, ...ancestorsOf(module)]) this.#sizes.set(name, this.sizeOf(name) + 1);
    }
  }

  /** The number of production files in a module. */
  sizeOf(module: string): number {
    return this.#sizes.get(module) ?? Number(this.isIndexFile(module));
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

  /** The children that have production code and that a configuration can name. */
  childrenOf(module: string): string[] {
    return this.scan.store.hierarchy
      .childrenOf(module)
      .filter((child) => this.sizeOf(child) > 0 && this.canName(child))
      .sort();
  }

  /** The same, and the module's own index file. */
  childrenAndIndexOf(module: string): string[] {
    const index = childOf(module, "index");
    return [...new Set([...this.childrenOf(module), ...(this.isIndexFile(index) ? [index] : [])])].sort();
  }

  foldersIn(module: string): string[] {
    return this.childrenOf(module).filter((child) => this.isFolder(child));
  }

  canName(module: string): boolean {
    const written = spell(module);
    return written === module || this.project.selectUnits(written).length === 1;
  }

  spellTogether(modules: readonly string[]): string[] {
    return spellTogether(modules, (pattern) => [...this.project.select(pattern)]);
  }

  /** Counts as the `layers` and `independence` contracts would: chains through other modules too. */
  trafficBetween(modules: readonly string[], { withTypes = true, directOnly = false } = {}): Traffic {
    const members = modules.map((name, index) => ({ index, modules: new Set(this.#packageOf(name)) }));
    const traffic = modules.map(() => modules.map(() => 0));
    const chains = (withTypes ? this.#ordinaryGraph : this.#runtimeGraph()).findIllegalChains({
      sources: members,
      targets: members,
      avoiding: members,
      directOnly,
      isIllegal: (source, target) => source !== target,
      mostTargets: MOST_CHAINS_OF_AN_IMPORT,
    });
    for (const { source, target, folded } of chains) {
      const row = at(traffic, source.index);
      for (const { index } of folded?.targets ?? [target])
        if (index !== source.index) row[index] = at(row, index) + 1;
    }
    return traffic;
  }

  /** The traffic from some modules to some others. */
  importsBetween(importers: readonly string[], imported: readonly string[]): number {
    const rows = this.trafficBetween([...importers, ...imported]).slice(0, importers.length);
    return totalOf(rows.map((row) => row.slice(importers.length)));
  }

  /** For each of some modules, how many of the others import it directly. They may be thousands. */
  countImportersAmong(modules: readonly string[]): number[] {
    const contents = modules.map((module) => this.#packageOf(module));
    const owners = new Map(contents.flatMap((names, index) => names.map((name) => [name, index])));
    return contents.map((names, index) => {
      const importers = names.flatMap((name) => [...this.#ordinaryGraph.findModulesThatDirectlyImport(name)]);
      return new Set(importers.map((name) => owners.get(name) ?? index)).add(index).size - 1;
    });
  }

  /** Whether production code imports anything in a module. */
  isImported(module: string): boolean {
    return this.#packageOf(module).some((name) => this.#graph.findModulesThatDirectlyImport(name).size > 0);
  }

  /** The modules that production code in a module imports directly, once for each importing file. */
  importsOf(module: string): string[] {
    return this.#packageOf(module).flatMap((name) => [...this.#graph.findModulesDirectlyImportedBy(name)]);
  }

  #packageOf(module: string): readonly string[] {
    const folder = this.#indexFiles.get(module);
    return folder === undefined ? this.scan.store.hierarchy.packageOf(module) : [folder];
  }
}

export function totalOf(traffic: Traffic): number {
  return traffic.flat().reduce((sum, count) => sum + count, 0);
}
