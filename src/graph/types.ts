export interface ModuleInfo {
  readonly name: string;
  /** A folder may have a file too: its index. */
  readonly kind: "file" | "folder" | "package" | "builtin";
  /** Relative to the project's root, with forward slashes. */
  readonly file: string | undefined;
  /** Whether the file's own imports were read. */
  readonly scanned: boolean;
}

export interface ModulePair {
  readonly importer: string;
  readonly imported: string;
}

/** One import statement or call. */
export interface ImportDetails extends ModulePair {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly lineContents: string;
  readonly specifier: string;
  /** The imported names as they are exported, which may be `default` or `*`. An import for side effects has none. */
  readonly names: readonly string[];
  readonly typeOnly: boolean;
  readonly dynamic: boolean;
  /** Under `follow_reexports`, the imports as written that lead through barrels to `imported`. */
  readonly via?: readonly ImportDetails[];
}

export interface ChainLink extends ImportDetails {
  /** Other statements between the same two modules, which keep the chain alive if this one goes. */
  readonly repeats?: readonly ImportDetails[];
}

export interface ModuleSet {
  readonly modules: ReadonlySet<string>;
  /** Narrows which imports count as imports of these modules, as for a package's subpath. */
  readonly accepts?: ((details: ImportDetails) => boolean) | undefined;
}

export interface ChainSearch<Source extends ModuleSet, Target extends ModuleSet> {
  readonly sources: readonly Source[];
  readonly targets: readonly Target[];
  /** By default every source is barred from every target. */
  readonly isIllegal?: (source: Source, target: Target) => boolean;
  /** Chains may start or end in these, but not pass through them. */
  readonly avoiding?: readonly ModuleSet[];
  readonly directOnly?: boolean;
  /** @internal An import that leads on to more targets than this gives one chain, which is `folded`. */
  readonly maxTargets?: number;
}

/** An import that leaves a source, followed by the shortest way on to a target. */
export interface IllegalChain<Source, Target> {
  readonly source: Source;
  readonly target: Target;
  readonly imports: readonly [ChainLink, ...ChainLink[]];
  /** @internal */
  readonly folded?: FoldedChains<Source, Target>;
}

/** @internal All the indirect chains that start with one import. */
export interface FoldedChains<Source, Target> {
  /** What the imported module leads to. Its importers share the list, so this one may be allowed some. */
  readonly targets: readonly Target[];
  /** The module at which the chains part, which is usually a barrel. */
  readonly hub: string;
  chainTo(target: Target): IllegalChain<Source, Target> | undefined;
}

/** A module, independent siblings, or siblings with their settings. */
export type Layer =
  | string
  | ReadonlySet<string>
  | readonly string[]
  | { readonly modules: Iterable<string>; readonly independent?: boolean; readonly closed?: boolean };

export interface Route {
  readonly heads: ReadonlySet<string>;
  readonly middle: readonly string[];
  readonly tails: ReadonlySet<string>;
}

export interface IllegalDependency extends ModulePair {
  readonly routes: ReadonlySet<Route>;
}

/** Modules that all reach each other: a strongly connected component. */
export interface Knot {
  readonly modules: readonly string[];
  readonly dependencies: readonly ModulePair[];
  /** A few dependencies whose removal leaves no cycle. Every one of them is needed for that. */
  readonly cuts: readonly ModulePair[];
  /**
   * A shortest cycle that starts with the dependency, and ends at its importer again.
   * It is empty if it would have more than `maxImports`.
   */
  cycleThrough(dependency: ModulePair, maxImports?: number): readonly string[];
}

/** One child's imports of another, those of their descendants included. */
export interface SiblingDependency extends ModulePair {
  readonly imports: readonly ImportDetails[];
  /** Whether it is among the suggested cuts, whose removal leaves no cycle. */
  readonly isCut: boolean;
  /** Identifies the set of siblings that all reach each other, by the name of one of them. */
  readonly knot: string;
}

export interface PackageOptions {
  /** Take each module together with its descendants. */
  readonly asPackages?: boolean;
}

export interface ReachOptions {
  /** Take the module together with its descendants. */
  readonly asPackage?: boolean;
}

export interface ImportGraph {
  readonly modules: ReadonlySet<string>;
  findChildren(module: string): ReadonlySet<string>;
  findDescendants(module: string): ReadonlySet<string>;
  findMatchingModules(expression: string): ReadonlySet<string>;

  directImportExists(importer: string, imported: string, options?: PackageOptions): boolean;
  findModulesDirectlyImportedBy(module: string): ReadonlySet<string>;
  findModulesThatDirectlyImport(module: string): ReadonlySet<string>;
  getImportDetails(importer: string, imported: string): readonly ImportDetails[];
  /** The number of distinct pairs of modules. */
  countImports(): number;
  findMatchingDirectImports(expression: string | ModulePair): readonly ModulePair[];

  /** The modules that import this one, even indirectly. */
  findDownstreamModules(module: string, options?: ReachOptions): ReadonlySet<string>;
  /** The modules that this one imports, even indirectly. */
  findUpstreamModules(module: string, options?: ReachOptions): ReadonlySet<string>;
  findShortestChain(
    importer: string,
    imported: string,
    options?: PackageOptions,
  ): readonly string[] | undefined;
  /** Unlike the other queries, takes its modules as packages unless told otherwise. */
  findShortestChains(
    importer: string,
    imported: string,
    options?: PackageOptions,
  ): ReadonlySet<readonly string[]>;
  chainExists(importer: string, imported: string, options?: PackageOptions): boolean;
  findIllegalChains<Source extends ModuleSet, Target extends ModuleSet>(
    search: ChainSearch<Source, Target>,
  ): readonly IllegalChain<Source, Target>[];
  findIllegalDependenciesForLayers(
    layers: readonly Layer[],
    containers?: Iterable<string> | { readonly containers?: Iterable<string> },
  ): ReadonlySet<IllegalDependency>;

  /** The knots among these modules, by the imports between them alone. */
  findKnots(modules: Iterable<string>): readonly Knot[];
  /** The dependencies between the module's children that lie on a cycle. */
  findSiblingCycles(module: string): readonly SiblingDependency[];
  /** A few imports whose removal leaves no cycle between the module's children. */
  nominateCycleBreakers(module: string): ReadonlySet<readonly [importer: string, imported: string]>;

  /** @internal Whether a dependency that these imports make is to be cut first or last. See cut-preferences.ts. */
  cutPreferenceOf(imports: readonly ModulePair[]): number;

  copy(): EditableImportGraph;
}

export interface EditableImportGraph extends ImportGraph {
  addModule(module: string, options?: { readonly isSquashed?: boolean }): void;
  removeModule(module: string): void;
  /** Gives the module its descendants' imports, and removes the descendants. */
  squashModule(module: string): void;
  isModuleSquashed(module: string): boolean;
  addImport(importer: string, imported: string, details?: Partial<ImportDetails>): void;
  removeImport(importer: string, imported: string): void;
}
