/** What a `package.json` that governs scanned files says about dependencies. */
export interface Manifest {
  /** The `package.json`, relative to the project's root. */
  readonly file: string;
  /** Its folder, `.` for the root. It starts with `..` when the manifest lies above the root. */
  readonly folder: string;
  readonly name: string | undefined;
  /** Whether other files can import it by name. */
  readonly isWorkspace: boolean;
  /** Whether a file that it governs is compiled with `importHelpers`, and so needs `tslib`. */
  readonly importHelpers: boolean;
  readonly dependencies: readonly DeclaredDependency[];
  /** The scanned files whose nearest manifest with a name or dependencies is this one. */
  readonly files: readonly string[];
}

export interface DeclaredDependency {
  readonly name: string;
  readonly section: "dependencies" | "devDependencies" | "peerDependencies" | "optionalDependencies";
  readonly line: number;
}

/** The scanned files that are run or loaded without an import. */
export interface EntryPoints {
  readonly production: readonly string[];
  /** What the configuration of a test runner names. */
  readonly tests: readonly string[];
  /** What a file loads by a path that it builds. This reads the file. */
  loadedBy(file: string): readonly string[];
}

/** @internal What a package's settings say, beyond the dependencies that it declares. */
export interface PackageFacts {
  /** The sources behind its `exports`, or else behind `main` and the like. */
  exportedFiles(): readonly string[];
  /** The sources behind its `bin`. */
  commandFiles(): readonly string[];
  /** Whether the runtime supplies a module, as VS Code does `vscode`. */
  isGivenByHost(name: string): boolean;
  isRootDevDependency(name: string): boolean;
  /** The peer dependencies of one of its dependencies, if that is installed or in npm's lock file. */
  peersOf(name: string): readonly string[];
  /** Whether a script, a tool's configuration or a stylesheet names a dependency or one of its commands. */
  isNamedByTools(name: string): boolean;
}

/** What a file declares at its top level. */
export interface Declarations {
  /** Such as `use client`. */
  readonly directives: readonly string[];
  readonly classes: readonly ClassDeclaration[];
  /** Arrow functions and function expressions in a variable too. */
  readonly functions: readonly Declaration[];
}

export interface Declaration {
  /** `default` if it is exported without a name. */
  readonly name: string;
  readonly exported: boolean;
  readonly line: number;
  readonly column: number;
}

export interface ClassDeclaration extends Declaration {
  /** The base class, then its own bases for as far as they are classes of the project. */
  readonly extends: readonly string[];
  readonly implements: readonly string[];
  readonly decorators: readonly string[];
  readonly methods: readonly MethodDeclaration[];
}

export interface MethodDeclaration {
  readonly name: string;
  readonly isPublic: boolean;
  readonly decorators: readonly string[];
  readonly line: number;
  readonly column: number;
}

/** What a file exports, and where it gets it from. */
export interface FileExports {
  /** The exported names that the file declares itself. */
  readonly declared: readonly string[];
  readonly reexports: readonly Reexport[];
}

export interface Reexport {
  /** The name that importers see, or `*` for `export * from`. */
  readonly exported: string;
  /** The name in the other file, or `*` for all of it. */
  readonly imported: string;
  /** Where the statement with the specifier starts. */
  readonly line: number;
  readonly column: number;
  /** Whether the file also uses something that this statement imports. */
  readonly usedLocally: boolean;
}

/** From 1, in UTF-16 code units. The end is just after the last character. */
export interface TextRange {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ImportRanges {
  /** The whole statement, or the call. */
  readonly statement: TextRange;
  /** With its quotes. */
  readonly specifier: TextRange;
}

/** The ways to write an import that linters tell apart. The first two are statements, re-exports included. */
export const IMPORT_FORMS = ["import", "import type", "import()", "require()"] as const;
export type ImportForm = (typeof IMPORT_FORMS)[number];

/** An `import-linter-ignore` comment. */
export interface IgnoreComment {
  readonly line: number;
  /** Empty means every contract. */
  readonly contractIds: readonly string[];
  /** Where each import that it excuses starts. The list is empty if the comment stands at no import. */
  readonly imports: readonly { readonly line: number; readonly column: number }[];
}
