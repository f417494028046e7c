import { at, entry, groupBy, once } from "../../base/collections.js";
import type { Position } from "../../base/lines.js";
import type { FileOutline, ParsedImport } from "../parse/parsed-file.js";
import type { SourceRecords } from "../read/source-records.js";
import type { LinkedGraph } from "./linked-graph.js";

export interface OutlineAccess {
  outlineOf(file: string): FileOutline | undefined;
  /** The scanned files of the modules that the import at a place leads to. */
  filesImportedAt(file: string, position: Position): readonly string[];
  importAt(file: string, position: Position): ParsedImport | undefined;
}

interface LinkedImport {
  readonly parsed: ParsedImport;
  readonly files: string[];
}

export function createOutlineAccess(graph: LinkedGraph, records: SourceRecords): OutlineAccess {
  const { files } = records;
  const filesOfModules = once(() => groupBy(files.keys(), (index) => at(graph.fileModules, index)));
  const importsByFile = new Map<string, Map<string, LinkedImport>>();
  function linkedImportsOf(file: string): Map<string, LinkedImport> {
    const index = records.indexOf(file);
    if (index === undefined) return new Map();
    const imports = records.importsAt(index).map((parsed): LinkedImport => ({ parsed, files: [] }));
    for (let row = at(graph.rowStarts, index); row < at(graph.rowStarts, index + 1); row++) {
      const targets = filesOfModules().get(at(graph.importeds, row)) ?? [];
      at(imports, at(graph.ordinals, row)).files.push(...targets.map((other) => at(files, other)));
    }
    return new Map(imports.map((each) => [`${each.parsed.line}:${each.parsed.column}`, each]));
  }
  const find = (file: string, { line, column }: Position): LinkedImport | undefined =>
    entry(importsByFile, file, () => linkedImportsOf(file)).get(`${line}:${column}`);

  return {
    outlineOf(file) {
      const index = records.indexOf(file);
      return index === undefined ? undefined : records.outlineAt(index);
    },
    importAt: (file, position) => find(file, position)?.parsed,
    filesImportedAt: (file, position) => find(file, position)?.files ?? [],
  };
}
