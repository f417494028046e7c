// Linking turns each file's parsed imports into rows of the graph. This file resolves them, module-names.ts and
// module-table.ts name and number the modules, and linked-graph.ts is the result as the cache stores it.
// import-table.ts makes the `GraphStore` from that.
import { at } from "../../base/collections.js";
import { flagsOf } from "../../graph/store.js";
import type { ScanOptions } from "../scan.js";
import type { Layout } from "../layout/layout.js";
import type { ImportRequest } from "../parse/parsed-file.js";
import type { SourceRecords } from "../read/source-records.js";
import { Resolver } from "../resolve/resolver.js";
import type { Target } from "../resolve/target.js";
import {
  HAS_NAMESAKE,
  IS_GENERATED,
  IS_MISSING_LOCAL,
  type LinkedGraph,
  UNRESOLVED,
  withRowsReplaced,
} from "./linked-graph.js";
import { nameFile } from "./module-names.js";
import { ModuleTable } from "./module-table.js";

/** Resolves imports file by file, so that it can start while later files are still being read. */
export interface Linker {
  /** Tells the linker that the first `files` files have been read. */
  readonly onReady?: (files: number) => void;
  finish(): LinkedGraph;
}

/**
 * `earlier` is the graph of the same files under the same layout: only files whose imports differ from
 * then are resolved again, and if none does, it is the result.
 */
export function createLinker(
  layout: Layout,
  options: ScanOptions,
  records: SourceRecords,
  earlier: LinkedGraph | undefined,
): Linker {
  if (!earlier) return linkerOf([...records.files.keys()], layout, options, records, undefined);
  const differs = (index: number): boolean =>
    keyOf(records.parsedAt(index).imports) !== keyOf(records.earlierAt(index).imports);
  return {
    finish() {
      const changed = [...records.reparsed].filter(differs);
      return changed.length === 0 ? earlier : linkerOf(changed, layout, options, records, earlier).finish();
    },
  };
}

function linkerOf(
  changed: readonly number[],
  layout: Layout,
  options: ScanOptions,
  records: SourceRecords,
  earlier: LinkedGraph | undefined,
): Linker {
  const { files } = records;
  const resolver = new Resolver(layout, options);
  const table = new ModuleTable(earlier?.modules);
  const idOfFile = (path: string, scanned: boolean): number => {
    const { name, file } = nameFile(layout.disk, path);
    return table.addFile(name, file, scanned);
  };
  const idsOfFiles = new Map<string, number>();
  // Many imports share one target, which is quicker to look up than its name.
  const idsOfTargets = new Map<Target, number>();
  const idOf = (target: Target): number => {
    let id = idsOfTargets.get(target);
    if (id === undefined) idsOfTargets.set(target, (id = idByName(target)));
    return id;
  };
  const idByName = ({ kind, name }: Target): number => {
    if (kind !== "file") return table.addExternal(name, kind);
    let id = idsOfFiles.get(name);
    if (id === undefined) idsOfFiles.set(name, (id = idOfFile(name, false)));
    return id;
  };
  const fileModules = earlier?.fileModules ?? Int32Array.from(files, (file) => idOfFile(file, true));
  if (!earlier) files.forEach((file, index) => idsOfFiles.set(file, at(fileModules, index)));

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
    records.requestsAt(index).forEach((parsed, ordinal) => {
      const targets = resolve(parsed);
      if (!targets) addRow(UNRESOLVED, ordinal, resolver.seemsGenerated(file, parsed) ? IS_GENERATED : 0);
      for (const target of targets ?? []) {
        if (target.hasNamesake) addRow(UNRESOLVED, ordinal, HAS_NAMESAKE);
        if (target.isMissingLocal) addRow(UNRESOLVED, ordinal, IS_MISSING_LOCAL);
        if (target.kind !== "file" && !options.includeExternalPackages) continue;
        const imported = idOf(target);
        // Declarations that import their own JavaScript, or the reverse, are one module with it.
        const isWithinPair = imported === fileModules[index] && target.name !== file;
        if (!isWithinPair)
          addRow(
            imported,
            ordinal,
            flagsOf({
              typeOnly: resolver.isTypeOnly(file, parsed),
              dynamic: parsed.dynamic,
              isReexport: parsed.isReexport,
            }),
          );
      }
    });
  }

  let done = 0;
  function onReady(count: number): void {
    for (; done < count; rowStarts[++done] = importeds.length)
      resolveRows(at(files, at(changed, done)), at(changed, done));
  }

  function finish(): LinkedGraph {
    onReady(changed.length);
    const resolved = {
      rowStarts,
      importeds: new Int32Array(importeds),
      ordinals: new Int32Array(ordinals),
      flags: new Uint8Array(flags),
    };
    const rows = earlier ? withRowsReplaced(earlier, changed, resolved) : resolved;

    const { modules, finalIds } = table.finish([fileModules, rows.importeds]);
    if (!finalIds) return { ...rows, modules, fileModules };
    const final = (id: number): number => (id === UNRESOLVED ? id : (finalIds[id] as number));
    return { ...rows, modules, fileModules: fileModules.map(final), importeds: rows.importeds.map(final) };
  }

  return { onReady, finish };
}

/** Two lists of imports with the same key give the same rows. */
function keyOf(imports: readonly ImportRequest[]): string {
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
