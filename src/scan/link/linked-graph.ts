import { at } from "../../base/collections.js";
import type { ModuleInfo } from "../../graph/types.js";

/** The value in `importeds` of an import that could not be resolved. */
export const UNRESOLVED = -1;
/** An `UNRESOLVED` row with this flag is only a warning: the import resolves to a package, but a file has the same name. */
export const HAS_NAMESAKE = 1;
/** This flag makes the row a warning that a local dependency's folder was not found. */
export const IS_MISSING_LOCAL = 2;
/** Likewise, for a missing file that seems to be generated or native. */
export const IS_GENERATED = 3;

/** The resolved imports of some files, in columns. There is a row for each target of each import. */
interface Rows {
  /** Where each file's rows start, and where the last one's end. */
  readonly rowStarts: Int32Array;
  readonly importeds: Int32Array;
  /** Which of its file's parsed imports a row comes from. */
  readonly ordinals: Int32Array;
  readonly flags: Uint8Array;
}

/** The rows of all files, and the modules that they number. */
export interface LinkedGraph extends Rows {
  /** Sorted by name. The list and its ids stay the same through edits, until a module comes or goes. */
  readonly modules: readonly ModuleInfo[];
  /** The module of each file. */
  readonly fileModules: Int32Array;
}

/** Replaces the rows of some files. `indexes` lists those files in ascending order, and `others` has their new rows. */
export function withRowsReplaced(all: Rows, indexes: readonly number[], others: Rows): Rows {
  const room = all.importeds.length + others.importeds.length;
  const [importeds, ordinals, flags] = [new Int32Array(room), new Int32Array(room), new Uint8Array(room)];
  const rowStarts = new Int32Array(all.rowStarts.length);
  let [file, size] = [0, 0];
  function append(from: Rows, firstFile: number, endFile: number): void {
    const [start, end] = [at(from.rowStarts, firstFile), at(from.rowStarts, endFile)];
    importeds.set(from.importeds.subarray(start, end), size);
    ordinals.set(from.ordinals.subarray(start, end), size);
    flags.set(from.flags.subarray(start, end), size);
    for (let each = firstFile + 1; each <= endFile; each++)
      rowStarts[++file] = size + (from.rowStarts[each] as number) - start;
    size += end - start;
  }
  indexes.forEach((index, count) => {
    append(all, file, index);
    append(others, count, count + 1);
  });
  append(all, file, rowStarts.length - 1);
  return {
    rowStarts,
    importeds: importeds.subarray(0, size),
    ordinals: ordinals.subarray(0, size),
    flags: flags.subarray(0, size),
  };
}
