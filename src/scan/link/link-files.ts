import { at } from "../../base/collections.js";
import { flagsOf } from "../../graph/store.js";
import type { ScanOptions } from "../scan.js";
import type { Layout } from "../layout/layout.js";
import type { ParsedImport } from "../parse/parsed-file.js";
import type { SourceRecords } from "../read/source-records.js";
import { Resolver } from "../resolve/resolver.js";
import type { Target } from "../resolve/target.js";
import { withDeletedFiles } from "../resolve/with-deleted.js";
import { type LinkedGraph, UNRESOLVED } from "./linked-graph.js";
import { nameFile } from "./module-names.js";
import { ModuleTable } from "./module-table.js";

/**
 * Resolves every file's imports. `earlier` is the graph of the same files under the same layout:
 * only files whose imports differ from then are resolved again, and if none does, it is the result.
 */
export function linkFiles(
  layout: Layout,
  options: ScanOptions,
  records: SourceRecords,
  earlier: LinkedGraph | undefined,
): LinkedGraph {
  const differs = (index: number): boolean =>
    keyOf(records.parsedAt(index).imports) !== keyOf(records.earlierImportsAt(index));
  const changed = new Set(earlier ? [...records.reparsed].filter(differs) : []);
  if (earlier && changed.size === 0) return earlier;

  const { files } = records;
  const deletedFiles = options.deletedFiles ?? [];
  const view = withDeletedFiles(layout.disk, deletedFiles);
  const resolver = new Resolver(layout, view, options);
  const table = new ModuleTable();
  const idOfFile = (path: string, scanned: boolean): number => {
    const { name, file } = nameFile(view, path);
    return table.addFile(name, file, scanned);
  };
  const idsOfFiles = new Map<string, number>();
  const idOf = ({ kind, name }: Target): number => {
    if (kind !== "file") return table.addExternal(name, kind);
    let id = idsOfFiles.get(name);
    if (id === undefined) idsOfFiles.set(name, (id = idOfFile(name, false)));
    return id;
  };
  const carriedIds = new Int32Array(earlier?.modules.length ?? 0).fill(UNRESOLVED);
  const carry = (graph: LinkedGraph, id: number): number => {
    if (id === UNRESOLVED) return id;
    if (carriedIds[id] === UNRESOLVED) carriedIds[id] = table.addAgain(at(graph.modules, id));
    return carriedIds[id] as number;
  };

  const fileModules = new Int32Array(files.length);
  files.forEach((file, index) => {
    fileModules[index] = earlier ? carry(earlier, at(earlier.fileModules, index)) : idOfFile(file, true);
    if (!earlier) idsOfFiles.set(file, at(fileModules, index));
  });
  for (const file of deletedFiles) idOfFile(file, false);

  const rowStarts = new Int32Array(files.length + 1);
  const importeds: number[] = [];
  const ordinals: number[] = [];
  const flags: number[] = [];
  function addRow(imported: number, ordinal: number, flag: number): void {
    importeds.push(imported);
    ordinals.push(ordinal);
    flags.push(flag);
  }

  function copyRows(graph: LinkedGraph, index: number): void {
    for (let row = graph.rowStarts[index] as number; row < (graph.rowStarts[index + 1] as number); row++) {
      addRow(
        carry(graph, graph.importeds[row] as number),
        graph.ordinals[row] as number,
        graph.flags[row] as number,
      );
    }
  }

  function resolveRows(file: string, index: number): void {
    const resolve = resolver.forFile(file);
    records.parsedAt(index).imports.forEach((parsed, ordinal) => {
      const targets = resolve(parsed);
      if (!targets) addRow(UNRESOLVED, ordinal, 0);
      for (const target of targets ?? []) {
        if (target.kind !== "file" && !options.includeExternalPackages) continue;
        const imported = idOf(target);
        // Declarations that import their own JavaScript, or the reverse, are one module with it.
        const isWithinPair = imported === fileModules[index] && target.name !== file;
        if (!isWithinPair) addRow(imported, ordinal, flagsOf(parsed));
      }
    });
  }

  files.forEach((file, index) => {
    if (earlier && !changed.has(index)) copyRows(earlier, index);
    else resolveRows(file, index);
    rowStarts[index + 1] = importeds.length;
  });

  const { modules, finalIds } = table.finish();
  const final = (id: number): number => (id === UNRESOLVED ? id : (finalIds[id] as number));
  return {
    modules,
    fileModules: fileModules.map(final),
    rowStarts,
    importeds: new Int32Array(importeds).map(final),
    ordinals: new Int32Array(ordinals),
    flags: new Uint8Array(flags),
  };
}

/** All that a file's rows depend on. */
function keyOf(imports: readonly ParsedImport[]): string {
  return JSON.stringify(
    imports.map((parsed) => [parsed.form, parsed.specifier, parsed.patterns, flagsOf(parsed)]),
  );
}
