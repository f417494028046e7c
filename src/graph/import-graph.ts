import { cutPreferenceOf } from "./cut-preferences.js";
import { isWithin, PROJECT_ROOT } from "./hierarchy.js";
import { findIllegalChains } from "./illegal-chains.js";
import { findKnots, indexSiblingCycles } from "./cycles.js";
import { findIllegalDependencies } from "./layers.js";
import { matchingImports, matchModules } from "./matching.js";
import { findDownstream, findShortestChain, findUpstream } from "./reach.js";
import { StoreEditor } from "./store-editor.js";
import {
  countPairs,
  type GraphStore,
  idOf,
  idsOf,
  importedAt,
  importerAt,
  importsAt,
  nameOf,
  rowsBetween,
  rowsFrom,
  rowsTo,
} from "./store.js";
import type * as types from "./types.js";

/** A search for illegal chains, with what it found. */
export interface CompletedSearch {
  readonly store: GraphStore;
  readonly search: types.ChainSearch<types.ModuleSet, types.ModuleSet>;
  readonly chains: readonly types.IllegalChain<types.ModuleSet, types.ModuleSet>[];
}

/** The public graph. It translates between module names and the ids on which the algorithms work. */
export class Graph implements types.ImportGraph {
  #modules: ReadonlySet<string> | undefined;
  #siblingCycles: ReturnType<typeof indexSiblingCycles> | undefined;

  readonly #onSearch: ((made: CompletedSearch) => void) | undefined;

  constructor(
    protected readonly store: GraphStore,
    onSearch?: (made: CompletedSearch) => void,
  ) {
    this.#onSearch = onSearch;
  }

  get modules(): ReadonlySet<string> {
    return (this.#modules ??= new Set(this.store.ids.keys()));
  }

  findChildren(module: string): ReadonlySet<string> {
    return new Set(this.store.hierarchy.childrenOf(this.#existing(module)));
  }

  findDescendants(module: string): ReadonlySet<string> {
    return new Set(this.store.hierarchy.descendantsOf(this.#existing(module)));
  }

  findMatchingModules(expression: string): ReadonlySet<string> {
    return new Set(matchModules(this.store, expression));
  }

  directImportExists(importer: string, imported: string, options?: types.PackageOptions): boolean {
    const [from, to] = this.#ends(importer, imported, options?.asPackages);
    return from.some((id) => rowsFrom(this.store, id).some((row) => to.has(importedAt(this.store, row))));
  }

  findModulesDirectlyImportedBy(module: string): ReadonlySet<string> {
    return new Set(
      rowsFrom(this.store, module).map((row) => nameOf(this.store, importedAt(this.store, row))),
    );
  }

  findModulesThatDirectlyImport(module: string): ReadonlySet<string> {
    return new Set(rowsTo(this.store, module).map((row) => nameOf(this.store, importerAt(this.store, row))));
  }

  getImportDetails(importer: string, imported: string): readonly types.ImportDetails[] {
    return importsAt(this.store, rowsBetween(this.store, importer, imported));
  }

  countImports(): number {
    return countPairs(this.store);
  }

  findMatchingDirectImports(expression: string | types.ModulePair): readonly types.ModulePair[] {
    return matchingImports(this, expression, (side) => this.findMatchingModules(side));
  }

  findDownstreamModules(module: string, options?: types.ReachOptions): ReadonlySet<string> {
    return this.#reach(findDownstream, module, options);
  }

  findUpstreamModules(module: string, options?: types.ReachOptions): ReadonlySet<string> {
    return this.#reach(findUpstream, module, options);
  }

  findShortestChain(
    importer: string,
    imported: string,
    options?: types.PackageOptions,
  ): readonly string[] | undefined {
    const [from, to] = this.#ends(importer, imported, options?.asPackages);
    return findShortestChain(this.store, from, to)?.map((id) => nameOf(this.store, id));
  }

  findShortestChains(
    importer: string,
    imported: string,
    options?: types.PackageOptions,
  ): ReadonlySet<readonly string[]> {
    const [from, to] = this.#ends(importer, imported, options?.asPackages ?? true);
    const setOf = (id: number): types.ModuleSet => ({ modules: new Set([nameOf(this.store, id)]) });
    const [sources, targets] = [from.map(setOf), Array.from(to, setOf)];
    const chains = this.findIllegalChains({ sources, targets, avoiding: [...sources, ...targets] });
    const paths = chains.map(({ imports }) => [imports[0].importer, ...imports.map((link) => link.imported)]);
    return new Set(new Map(paths.map((path) => [path.join("\0"), path])).values());
  }

  chainExists(importer: string, imported: string, options?: types.PackageOptions): boolean {
    return this.findShortestChain(importer, imported, options) !== undefined;
  }

  findIllegalChains<Source extends types.ModuleSet, Target extends types.ModuleSet>(
    search: types.ChainSearch<Source, Target>,
  ): readonly types.IllegalChain<Source, Target>[] {
    const chains = findIllegalChains(this.store, search);
    this.#onSearch?.({ store: this.store, search: search as unknown as CompletedSearch["search"], chains });
    return chains;
  }

  findIllegalDependenciesForLayers(
    layers: readonly types.Layer[],
    containers: Iterable<string> | { readonly containers?: Iterable<string> } = [],
  ): ReadonlySet<types.IllegalDependency> {
    const list = Symbol.iterator in containers ? containers : (containers.containers ?? []);
    return new Set(findIllegalDependencies(this.store, layers, [...list]));
  }

  findKnots(modules: Iterable<string>): readonly types.Knot[] {
    return findKnots(this.store, modules);
  }

  findSiblingCycles(module: string): readonly types.SiblingDependency[] {
    return (this.#siblingCycles ??= indexSiblingCycles(this.store))(this.#existing(module));
  }

  nominateCycleBreakers(module: string): ReadonlySet<readonly [importer: string, imported: string]> {
    const imports = this.findSiblingCycles(module).flatMap((each) => (each.isCut ? each.imports : []));
    const pairs = imports.map(({ importer, imported }) => [importer, imported] as const);
    return new Set(new Map(pairs.map((pair) => [pair.join("\0"), pair])).values());
  }

  cutPreferenceOf(imports: readonly types.ModulePair[]): number {
    const rows = imports.flatMap(({ importer, imported }) => rowsBetween(this.store, importer, imported));
    return cutPreferenceOf(this.store, rows);
  }

  copy(): types.EditableImportGraph {
    return new EditableGraph(new StoreEditor(this.store));
  }

  protected forgetDerivedData(): void {
    this.#modules = this.#siblingCycles = undefined;
  }

  #existing(module: string): string {
    if (module !== PROJECT_ROOT && this.store.hierarchy.branchesOf(module).length === 0)
      idOf(this.store, module);
    return module;
  }

  /** A module that is not in the graph, such as a package that nothing imports, has no imports. */
  #idsOf(module: string, asPackage = false): number[] {
    return idsOf(this.store, asPackage ? this.store.hierarchy.packageOf(module) : [module]);
  }

  #ends(importer: string, imported: string, asPackages = false): [number[], Set<number>] {
    if (asPackages && (isWithin(importer, imported) || isWithin(imported, importer))) {
      throw new Error(`'${importer}' and '${imported}' overlap, so they cannot be compared as packages.`);
    }
    return [this.#idsOf(importer, asPackages), new Set(this.#idsOf(imported, asPackages))];
  }

  #reach(search: typeof findUpstream, module: string, options?: types.ReachOptions): Set<string> {
    const starts = this.#idsOf(module, options?.asPackage);
    const reached = search(this.store, starts);
    for (const id of starts) reached[id] = 0;
    return new Set(this.store.modules.filter((_, id) => reached[id]).map(({ name }) => name));
  }
}

class EditableGraph extends Graph implements types.EditableImportGraph {
  readonly #squashed = new Set<string>();

  constructor(private readonly editor: StoreEditor) {
    super(editor);
  }

  addModule(module: string, options?: { readonly isSquashed?: boolean }): void {
    this.editor.addModule(module);
    if (options?.isSquashed) this.#squashed.add(module);
    this.forgetDerivedData();
  }

  removeModule(module: string): void {
    this.editor.removeModule(module);
    this.#squashed.delete(module);
    this.forgetDerivedData();
  }

  squashModule(module: string): void {
    this.editor.absorb(module, this.findDescendants(module));
    this.#squashed.add(module);
    this.forgetDerivedData();
  }

  isModuleSquashed(module: string): boolean {
    return this.#squashed.has(module);
  }

  addImport(importer: string, imported: string, details: Partial<types.ImportDetails> = {}): void {
    const unknown = { file: importer, line: 1, column: 1, lineContents: "", specifier: imported, names: [] };
    this.editor.addImport({ ...unknown, typeOnly: false, dynamic: false, ...details, importer, imported });
    this.forgetDerivedData();
  }

  removeImport(importer: string, imported: string): void {
    this.editor.removeImport(importer, imported);
    this.forgetDerivedData();
  }
}
