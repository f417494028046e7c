/**
 * This folder knows what a file declares and uses, where a name comes from, and what runs as files load.
 * It works on plain data, which `scan/` reads from a file on demand and caches by content. This file
 * describes that data, and `origins.ts` follows an exported name to its declaration.
 */
import type { Position } from "../base/lines.js";

/** The top level of one file. It depends on nothing but the file's text. */
export interface DeclarationTable {
  /** All statements but imports and re-exports, in order. Overloads and merged declarations each have their own. */
  readonly statements: readonly TopLevelStatement[];
  readonly imports: readonly ImportBinding[];
  readonly exports: readonly ExportEntry[];
  /** The top-level names that a component's markup mentions. */
  readonly templateUses: readonly string[];
  /** The names that `@jsx` and `@jsxFrag` comments make the factories of JSX. */
  readonly jsxPragmas: readonly string[];
  /** After a syntax error, any part of the table may be incomplete. */
  readonly hasErrors: boolean;
}

export interface TopLevelStatement {
  readonly line: number;
  /** The names that it declares. A default export without a name declares `default`. */
  readonly names: readonly string[];
  /** A `type` is an interface, a type alias or a namespace of those. */
  readonly kind: "value" | "type" | "const enum";
  /** The top-level names and imports that it uses. Globals are left out, and each use is listed once. */
  readonly uses: readonly Use[];
  /** Whether it also uses the JSX factory. */
  readonly hasJsx: boolean;
  /** Whether loading it may do more than declare its names, as a call, an assignment or a decorator may. */
  readonly hasSideEffects: boolean;
}

export interface Use {
  readonly name: string;
  /**
   * `metadata` is a type that `emitDecoratorMetadata` turns into a value. `export` is the `a` of
   * `export { a }` or `export default a`, which is a value only if `a` is one.
   */
  readonly as: "value" | "type" | "metadata" | "export";
  /** `call` means inside a function or an instance field. That code may still be called while the file loads. */
  readonly when: "load" | "call";
}

/** A top-level name that an import brings in. Its position is that of the import in the graph. */
export interface ImportBinding extends Position {
  readonly local: string;
  /** The name in the other file, or `*` for a namespace import. */
  readonly imported: string;
  readonly form: "import" | "require";
  /** Whether it is marked `type`, by itself or with its whole statement. */
  readonly typeOnly: boolean;
}

export type ExportEntry = LocalExport | ReexportEntry;

/** An export of a name that the file declares or imports. */
export interface LocalExport {
  readonly exported: string;
  /** It is `undefined` if an expression is exported. */
  readonly local: string | undefined;
  readonly typeOnly: boolean;
}

/** One name of an `export … from`. Its position is that of the statement. */
export interface ReexportEntry extends Position {
  /** It is `*` for `export * from`. */
  readonly exported: string;
  /** The name in the other file, or `*` for all of it. */
  readonly imported: string;
  readonly typeOnly: boolean;
}

/** What a file's `tsconfig.json` says about the code that the compiler emits. */
export interface EmitOptions {
  /** Whether an import stays even if no value of it is used, as under `verbatimModuleSyntax`. */
  readonly keepsUnusedImports: boolean;
  /** Whether each file is compiled by itself, so that a `const enum` of another file is not inlined. */
  readonly isolatedModules: boolean;
  readonly preserveConstEnums: boolean;
  readonly decoratorMetadata: boolean;
  /** The names that JSX calls, such as `React` or `h`. */
  readonly jsxFactories: readonly string[];
  /** Whether the compiler imports the factory itself, as under `react-jsx`. */
  readonly hasAutomaticJsx: boolean;
}

/** A project's files, as this folder sees them. A `Scan` is one. */
export interface DeclarationSource {
  /** It parses the file on demand. A file that was not scanned has no table. */
  tableOf(file: string): DeclarationTable | undefined;
  /** The scanned files that the import at a position leads to. There are several if a module has twins, such as a `.d.ts`. */
  filesImportedAt(file: string, position: Position): readonly string[];
  emitOptionsOf(file: string): EmitOptions;
}
