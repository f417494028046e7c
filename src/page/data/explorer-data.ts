/**
 * What the explorer's page is told. Modules and imports are in columns and refer to each other by
 * position, so that a large project makes a small file that is quick to parse.
 */
export interface ExplorerData {
  readonly project: string;
  /** The module to show first. */
  readonly start: number;
  readonly modules: ExplorerModules;
  readonly imports: ExplorerImports;
  readonly contracts: readonly ExplorerContract[];
  /** The violations' messages and footnotes, each once. */
  readonly texts: readonly string[];
  /** How imports start that are not relative, such as `@server`, each with a module that it stands for. */
  readonly aliases: readonly (readonly [alias: string, module: string])[];
  /** What the picture leaves out, or could not mark. */
  readonly warnings: readonly string[];
}

/** The first is the project's own folder, and a folder comes before what is in it. */
export interface ExplorerModules {
  /** Within the parent. */
  readonly labels: readonly string[];
  /** -1 for the project's folder and for packages. */
  readonly parents: readonly number[];
  /** What turns the name into that of its file, such as `.ts` or `/index.ts`, if it has one. */
  readonly endings: readonly (string | null)[];
  readonly tests: readonly number[];
  /** Files that are only imported, such as styles and excluded files. */
  readonly unscanned: readonly number[];
  /** Of the projects in a monorepo. */
  readonly tags: Readonly<Record<number, readonly string[]>>;
}

interface ExplorerImports {
  /** Each importer, less the one before it. */
  readonly importerSteps: readonly number[];
  readonly importeds: readonly number[];
  readonly lines: readonly number[];
  readonly flags: readonly number[];
  /** By row, the file that is not its importer's own, such as a declaration file beside it. */
  readonly otherFiles: Readonly<Record<number, string>>;
}

export interface ExplorerContract {
  readonly id: string;
  readonly name: string;
  readonly severity: "error" | "warn";
  readonly guidance: string | undefined;
  /** Where the configuration states it. */
  readonly place: string;
  /** From high to low. */
  readonly layers: readonly ExplorerLayer[];
  /** Those that the check reports, then those that the baseline knows. */
  readonly violations: readonly ExplorerViolation[];
  /** How many of the violations the check reports. */
  readonly failing: number;
  /** As the check counts them. */
  readonly baselined: number;
}

export interface ExplorerLayer {
  readonly name: string;
  /** These are in the layer with all that they hold, down to the `excluded`. */
  readonly included: readonly number[];
  readonly excluded: readonly number[];
}

export interface ExplorerViolation {
  /** The same in a later page, as long as the baseline would take it for the same violation. */
  readonly id: string;
  readonly message: number;
  readonly footnote?: number | undefined;
  /** Rows of the imports, the one to fix first. */
  readonly chain: readonly number[];
  /** They form no chain, and each is one to fix. */
  readonly sideBySide?: true;
  /** Where it lies, if it has no chain to tell. */
  readonly place?: string;
  /** The file of that place, if it is a module. */
  readonly module?: number | undefined;
}
