import { at } from "../../base/collections.js";
import { flagsOf } from "../../graph/store.js";
import type { ScanOptions } from "../scan.js";
import type { Layout } from "../layout/layout.js";
import type { ParsedImport } from "../parse/parsed-file.js";
import type { SourceRecords } from "../read/source-records.js";
import { Resolver } from "../resolve/resolver.js";
import type { Target } from "../resolve/target.js";
import { withDeletedFiles } from "../resolve/with-deleted.js";
import { HAS_NAMESAKE, type LinkedGraph, UNRESOLVED, withRowsReplaced } from "./linked-graph.js";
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
    keyOf(records.parsedAt(index).imports) !== keyOf(records.earlierAt(index).imports);
  const changed = earlier ? [...records.reparsed].filter(differs) : [...records.files.keys()];
  if (earlier && changed.length === 0) return earlier;

  const { files } = records;
  const deletedFiles = options.deletedFiles ?? [];
  const view = withDeletedFiles(layout.disk, deletedFiles);
  const resolver = new Resolver(layout, view, options);
  const table = new ModuleTable(earlier?.modules);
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
  const fileModules = earlier?.fileModules ?? Int32Array.from(files, (file) => idOfFile(file, true));
  if (!earlier) files.forEach((file, index) => idsOfFiles.set(file, at(fileModules, index)));
  const deletedModules = deletedFiles.map((file) => idOfFile(file, false));

  const rowStarts = new Int32Array(changed.length + 1);
  const importeds: number[] = [];
  const ordinals: number[] = [];
  const flags: number[] = [];
  function addRow(imported: number, ordinal: number, flag: number): void {
    importeds.push(imported);
    ordinals.push(ordinal);
    flags.push(flag);
  }

  function resolveRows(file: string, index: number): void {
    const resolve = resolver.forFile(file);
    records.parsedAt(index).imports.forEach((parsed, ordinal) => {
      const targets = resolve(parsed);
      if (!targets) addRow(UNRESOLVED, ordinal, 0);
      for (const target of targets ?? []) {
        if (target.hasNamesake) addRow(UNRESOLVED, ordinal, HAS_NAMESAKE);
        if (target.kind !== "file" && !options.includeExternalPackages) continue;
        const imported = idOf(target);
        // Declarations that import their own JavaScript, or the reverse, are one module with it.
        const isWithinPair = imported === fileModules[index] && target.name !== file;
        if (!isWithinPair)
          addRow(
            imported,
            ordinal,
            flagsOf({ typeOnly: resolver.isTypeOnly(file, parsed), dynamic: parsed.dynamic }),
          );
      }
    });
  }

  changed.forEach((index, count) => {
    resolveRows(at(files, index), index);
    rowStarts[count + 1] = importeds.length;
  });
  const resolved = {
    rowStarts,
    importeds: new Int32Array(importeds),
    ordinals: new Int32Array(ordinals),
    flags: new Uint8Array(flags),
  };
  const rows = earlier ? withRowsReplaced(earlier, changed, resolved) : resolved;

  const { modules, finalIds } = table.finish([fileModules, deletedModules, rows.importeds]);
  if (!finalIds) return { ...rows, modules, fileModules };
  const final = (id: number): number => (id === UNRESOLVED ? id : (finalIds[id] as number));
  return { ...rows, modules, fileModules: fileModules.map(final), importeds: rows.importeds.map(final) };
}

/** All that a file's rows depend on. */
function keyOf(imports: readonly ParsedImport[]): string {
  return JSON.stringify(
    imports.map((parsed) => [
      parsed.form,
      parsed.specifier,
      parsed.patterns,
      parsed.resolutionMode,
      parsed.inlineTypes,
      // In Nuxt, the names decide where `#imports` leads.
      parsed.specifier.startsWith("#") && parsed.names,
      flagsOf(parsed),
    ]),
  );
}
