import type { ClassDeclaration, Declaration, FileExports, IgnoreComment } from "../source-facts.js";

/** How much of a file is read. */
export type Depth = "imports" | "whole";

/** What one file's text says, before anything is resolved. It is plain data, so it can be cached. */
export interface ParsedFile {
  /** In the order of their places. */
  readonly imports: readonly ParsedImport[];
  readonly ignoreComments: readonly IgnoreComment[];
  /** Only a parse of the whole file has it. */
  readonly outline?: FileOutline;
}

export interface ParsedImport {
  /**
   * `import` is any ECMAScript or JSDoc form, `require` a call or `import x = require()`, `path` a
   * triple-slash reference or a file of an Angular component, `url` a `new URL(…, import.meta.url)`,
   * `glob` an `import.meta.glob`, `context` a `require.context`, `builtin` a `process.getBuiltinModule`
   * and `augmentation` a `declare module` whose name is no path.
   */
  readonly form: "import" | "require" | "path" | "url" | "glob" | "context" | "builtin" | "augmentation";
  /** For a glob, its first pattern. For a context, its folder. */
  readonly specifier: string;
  /**
   * All of a glob's patterns, the negated ones too, with its `base` in front. For a context, `*` or `**`
   * for its depth, then its `regExp`, `include` and `exclude`, each as `/source/flags` or empty.
   */
  readonly patterns?: readonly string[] | undefined;
  readonly line: number;
  readonly column: number;
  /** Just after the statement or call. */
  readonly endLine: number;
  readonly endColumn: number;
  /** The specifier as it is written, with its quotes. */
  readonly specifierLine: number;
  readonly specifierColumn: number;
  readonly specifierLength: number;
  readonly names: readonly string[];
  readonly typeOnly: boolean;
  /** It is type-only just because each name is marked `type`, so the compiler may yet keep the statement. */
  readonly inlineTypes: boolean;
  readonly dynamic: boolean;
  /** It is an `export … from` statement. */
  readonly isReexport?: boolean | undefined;
  /** What a `resolution-mode` attribute says. */
  readonly resolutionMode?: "import" | "require" | undefined;
}

/** What decides where an import leads. The names matter only if its specifier starts with `#`. */
export type ImportRequest = Pick<
  ParsedImport,
  "form" | "specifier" | "patterns" | "typeOnly" | "inlineTypes" | "dynamic" | "isReexport" | "resolutionMode"
> &
  Partial<Pick<ParsedImport, "names">>;

export interface FileOutline {
  readonly directives: readonly string[];
  readonly classes: readonly ParsedClass[];
  readonly functions: readonly Declaration[];
  readonly exports: FileExports;
}

export interface ParsedClass extends Omit<ClassDeclaration, "extends"> {
  /** The names that it is exported under. */
  readonly exportedAs: readonly string[];
  readonly base?: {
    /** As its own file exports it if it is imported by name, else as written. */
    readonly name: string;
    /** The import that brings it in, and the name that it takes. */
    readonly from?: { readonly line: number; readonly column: number; readonly imported: string };
  };
}

/** The request that a plain `import` statement makes, apart from its specifier. */
export const STATIC_IMPORT = { form: "import", typeOnly: false, inlineTypes: false, dynamic: false } as const;
