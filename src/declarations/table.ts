/**
 * This folder knows what a file declares and uses, where a name comes from, and what runs as files load.
 * It works on plain data, which `scan/` reads from a file on demand and caches by content. This file
 * and `flow.ts` describe that data.
 *
 * - `origins.ts` follows an exported name to its declaration, and `runtime.ts` tells which imports are emitted.
 * - `interpreter.ts` finds what is read while files load, with `modules.ts`, `objects.ts`, `external-calls.ts` and `heap.ts`.
 * - `cycles.ts` finds the reads that come too early, and `new-crashes.ts` those that a change brings about.
 */
import type { Position } from "../base/lines.js";
import type { FileFlow } from "./flow.js";
import type { ModuleLinks } from "./module-links.js";

/** The top level of one file. It depends on nothing but the file's text. */
export interface DeclarationTable extends ModuleLinks {
  /** All statements but imports and re-exports, in order. Overloads and merged declarations each have their own. */
  readonly statements: readonly TopLevelStatement[];
  /** The top-level names that a component's markup mentions. */
  readonly templateUses: readonly string[];
  /** The names that `@jsx` and `@jsxFrag` comments make the factories of JSX. */
  readonly jsxPragmas: readonly string[];
  /** After a syntax error, any part of the table may be incomplete. */
  readonly hasErrors: boolean;
  /** Whether the file, or a script of the component, is JavaScript, whose imports are never erased. */
  readonly hasJavaScript: boolean;
}

/** What a look at a file's text shows without a parse. */
export interface EvidentUses {
  /**
   * Each import statement that takes names. `value` means that one of them is plainly used as a value, and `member`
   * that a member of one is, which may yet be a `const enum`. `empty` is for `import {}` and `export {}`.
   */
  readonly imports: readonly (readonly [
    line: number,
    column: number,
    use: "value" | "member" | "empty" | "doubt",
  ])[];
  /** The lines that start with a re-export. */
  readonly reexports: readonly number[];
  /** The names that it plainly declares and exports as values. */
  readonly valueExports: readonly string[];
}

/** An import as the scan has read it. */
export interface WrittenImport extends Position {
  readonly form: string;
  readonly specifier: string;
  readonly names: readonly string[];
  readonly typeOnly: boolean;
  readonly inlineTypes: boolean;
  readonly dynamic: boolean;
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
export interface DeclarationSource extends DeclarationQueries {
  /** The module of each scanned file. */
  readonly files: ReadonlyMap<string, string>;
  /**
   * Gives what `compute` makes of `source`, which must be plain data. The result is cached with the file under
   * the key, and is used again while `source` gives the same answers to all that `compute` asked.
   */
  memoize<Result>(
    file: string,
    key: string,
    source: DeclarationQueries,
    compute: (source: DeclarationQueries) => Result,
  ): Result;
}

/** What can be asked about one file. */
export interface DeclarationQueries {
  /** It parses the file on demand. A file that was not scanned has no table. */
  tableOf(file: string): DeclarationTable | undefined;
  flowOf(file: string): FileFlow | undefined;
  evidentUsesOf(file: string): EvidentUses | undefined;
  importsOf(file: string): readonly WrittenImport[];
  importAt(file: string, position: Position): WrittenImport | undefined;
  /** The scanned files that the import at a position leads to. There are several if a module has twins, such as a `.d.ts`. */
  filesImportedAt(file: string, position: Position): readonly string[];
  emitOptionsOf(file: string): EmitOptions;
}
