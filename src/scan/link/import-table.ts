import { at, entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { createStore, type GraphStore, TYPE_ONLY, withTable } from "../../graph/store.js";
import type { ImportDetails } from "../../graph/types.js";
import { splitLines } from "../../base/lines.js";
import type { UnresolvedImport } from "../scan.js";
import type { SourceRecords } from "../read/source-records.js";
import { missingLocalWarning, namesakeWarning } from "../resolve/warnings.js";
import {
  HAS_NAMESAKE,
  IS_GENERATED,
  IS_MISSING_LOCAL,
  type LinkedGraph,
  UNRESOLVED,
} from "./linked-graph.js";

const READ_LINE = Symbol("readLine");
/** All graphs share one getter. With a getter for each, V8 would store imports as dictionaries, at four times the size. */
const LINE_CONTENTS = {
  enumerable: true,
  configurable: true,
  get(this: ImportDetails & { [READ_LINE]: (file: string, line: number) => string }): string {
    return this[READ_LINE](this.file, this.line);
  },
};

/** The graph's store. An import's details and the text of its line are made only on demand. */
export function storeOf(
  graph: LinkedGraph,
  records: SourceRecords,
  earlier: { readonly graph: LinkedGraph; readonly store: GraphStore } | undefined,
): { store: GraphStore; unresolved: UnresolvedImport[]; warnings: Diagnostic[] } {
  const { modules, fileModules, rowStarts } = graph;
  const size = graph.importeds.length;
  const [importers, importeds] = [new Int32Array(size), new Int32Array(size)];
  const [fileIndexes, ordinals] = [new Int32Array(size), new Int32Array(size)];
  const flags = new Uint8Array(size);
  const unresolved: UnresolvedImport[] = [];
  const withNamesakes: UnresolvedImport[] = [];
  const missingLocal: UnresolvedImport[] = [];
  let count = 0;
  for (let index = 0; index < fileModules.length; index++) {
    for (let row = rowStarts[index] as number; row < (rowStarts[index + 1] as number); row++) {
      if (graph.importeds[row] === UNRESOLVED) {
        const { line, specifier } = at(records.importsAt(index), at(graph.ordinals, row));
        const flag = graph.flags[row];
        (flag === HAS_NAMESAKE ? withNamesakes : flag === IS_MISSING_LOCAL ? missingLocal : unresolved).push({
          file: at(records.files, index),
          line,
          specifier,
          ...(flag === IS_GENERATED && { isGenerated: true }),
        });
        continue;
      }
      importers[count] = fileModules[index] as number;
      importeds[count] = graph.importeds[row] as number;
      flags[count] = graph.flags[row] as number;
      ordinals[count] = graph.ordinals[row] as number;
      fileIndexes[count++] = index;
    }
  }

  const lines = new Map<string, string[]>();
  const readLine = {
    value(file: string, line: number): string {
      const split = (): string[] => splitLines(records.textAt(records.indexOf(file) ?? -1));
      return entry(lines, file, split)[line - 1]?.trim() ?? "";
    },
  };
  const made = new Map<number, ImportDetails>();
  function describe(row: number): ImportDetails {
    const index = at(fileIndexes, row);
    const { line, column, specifier, names, dynamic } = at(records.importsAt(index), at(ordinals, row));
    const details = {
      importer: at(modules, at(importers, row)).name,
      imported: at(modules, at(importeds, row)).name,
      file: at(records.files, index),
      line,
      column,
      specifier,
      names,
      typeOnly: (at(flags, row) & TYPE_ONLY) !== 0,
      dynamic,
    };
    Object.defineProperty(details, READ_LINE, readLine);
    return Object.defineProperty(details, "lineContents", LINE_CONTENTS) as ImportDetails;
  }

  const table = {
    importers: importers.subarray(0, count),
    importeds: importeds.subarray(0, count),
    flags: flags.subarray(0, count),
    details: (row: number) => made.get(row) ?? entry(made, row, () => describe(row)),
  };
  const warnings = [...namesakeWarning(withNamesakes, records.files), ...missingLocalWarning(missingLocal)];
  // An edit that leaves a file's imports as they were only moves positions.
  if (earlier?.graph === graph) return { store: { ...earlier.store, table }, unresolved, warnings };
  const hasSameIds = earlier?.graph.modules === modules;
  return {
    store: hasSameIds ? withTable(earlier.store, table) : createStore(modules, table),
    unresolved,
    warnings,
  };
}
