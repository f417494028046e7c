import { at, groupBy, once } from "../../base/collections.js";
import type { FileOutline } from "../parse/parsed-file.js";
import type { SourceRecords } from "../read/source-records.js";
import type { LinkedGraph } from "./linked-graph.js";

export interface OutlineAccess {
  outlineOf(file: string): FileOutline | undefined;
  /** The scanned files of the module that the import at a place leads to. */
  filesImportedAt(file: string, place: { readonly line: number; readonly column: number }): readonly string[];
}

export function createOutlineAccess(graph: LinkedGraph, records: SourceRecords): OutlineAccess {
  const { files } = records;
  const filesOfModules = once(() => groupBy(files.keys(), (index) => at(graph.fileModules, index)));
  return {
    outlineOf(file) {
      const index = records.indexOf(file);
      return index === undefined ? undefined : records.outlineAt(index);
    },
    filesImportedAt(file, { line, column }) {
      const index = records.indexOf(file);
      if (index === undefined) return [];
      const { imports } = records.parsedAt(index);
      for (let row = at(graph.rowStarts, index); row < at(graph.rowStarts, index + 1); row++) {
        const place = at(imports, at(graph.ordinals, row));
        if (place.line !== line || place.column !== column) continue;
        return (filesOfModules().get(at(graph.importeds, row)) ?? []).map((other) => at(files, other));
      }
      return [];
    },
  };
}
