// How the imports of a graph lie in memory. Only graph/ and scan/ know this; all other code goes through store.ts.
import type { ImportDetails } from "./types.js";

/** One row for each import statement, in columns, so that a large graph needs no object for each. */
export interface ImportTable {
  /** These two hold module ids. */
  readonly importers: ArrayLike<number>;
  readonly importeds: ArrayLike<number>;
  readonly flags: ArrayLike<number>;
  details(row: number): ImportDetails;
}

export interface ImportColumns {
  readonly table: ImportTable;
  /** For each module id, the rows of its imports. A view of the graph lists only some of the table's rows. */
  readonly outgoing: readonly (readonly number[])[];
  /** For each module id, the rows of the imports of it. */
  readonly incoming: readonly (readonly number[])[];
}

export function indexTable(table: ImportTable, moduleCount: number): ImportColumns {
  return {
    table,
    outgoing: rowsByModule(table.importers, moduleCount),
    incoming: rowsByModule(table.importeds, moduleCount),
  };
}

/** Each list is made at its final size, because one that grows by `push` takes three times the memory. */
function rowsByModule(ends: ArrayLike<number>, moduleCount: number): number[][] {
  const counts = new Int32Array(moduleCount);
  for (let row = 0; row < ends.length; row++) (counts[ends[row] as number] as number)++;
  const lists: number[][] = [];
  for (let id = 0; id < moduleCount; id++) lists.push(new Array<number>(counts[id] as number));
  for (let row = ends.length - 1; row >= 0; row--) {
    const id = ends[row] as number;
    (lists[id] as number[])[--(counts[id] as number)] = row;
  }
  return lists;
}
