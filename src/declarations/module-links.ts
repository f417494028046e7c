import type { Position } from "../base/lines.js";

/** The parts of a file that tie its names to those of other files. */
export interface ModuleLinks {
  readonly imports: readonly ImportBinding[];
  readonly exports: readonly ExportEntry[];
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
