import type { ModuleInfo } from "../../graph/types.js";

/** Stands in `importeds` for an import that leads nowhere. */
export const UNRESOLVED = -1;

/** The resolved imports of all files, in columns. There is a row for each target of each import. */
export interface LinkedGraph {
  /** Sorted by name. */
  readonly modules: readonly ModuleInfo[];
  /** The module of each file. */
  readonly fileModules: Int32Array;
  /** Where each file's rows start, and where the last one's end. */
  readonly rowStarts: Int32Array;
  readonly importeds: Int32Array;
  /** Which of its file's parsed imports a row comes from. */
  readonly ordinals: Int32Array;
  readonly flags: Uint8Array;
}
