import { at, entry } from "../../graph/collections.js";
import { flagsOf } from "../../graph/store.js";
import type { ScanOptions } from "../../model/scan.js";
import type { Layout } from "../layout/layout.js";
import type { ParsedImport } from "../parse/parsed-file.js";
import { Resolver } from "../resolve/resolver.js";
import type { Target } from "../resolve/target.js";
import { withDeletedFiles } from "../resolve/with-deleted.js";
import { type LinkedGraph, UNRESOLVED } from "./linked-graph.js";
import { nameFile } from "./module-names.js";
import { ModuleTable } from "./module-table.js";

export function linkFiles(
  layout: Layout,
  options: ScanOptions,
  files: readonly string[],
  importsOf: (index: number) => readonly ParsedImport[],
): LinkedGraph {
  const deletedFiles = options.deletedFiles ?? [];
  const view = withDeletedFiles(layout.disk, deletedFiles);
  const resolver = new Resolver(layout, view, options);
  const table = new ModuleTable();
  const idsOfFiles = new Map<string, number>();
  const idOfFile = (path: string, scanned: boolean): number =>
    entry(idsOfFiles, path, () => {
      const { name, file } = nameFile(view, path);
      return table.addFile(name, file, scanned);
    });
  const idOf = ({ kind, name }: Target): number =>
    kind === "file" ? idOfFile(name, false) : table.addExternal(name, kind);

  const fileModules = Int32Array.from(files, (file) => idOfFile(file, true));
  for (const file of deletedFiles) idOfFile(file, false);
  const rowStarts = new Int32Array(files.length + 1);
  const importeds: number[] = [];
  const ordinals: number[] = [];
  const flags: number[] = [];
  files.forEach((file, index) => {
    const resolve = resolver.forFile(file);
    importsOf(index).forEach((parsed, ordinal) => {
      const add = (imported: number): void => {
        importeds.push(imported);
        ordinals.push(ordinal);
        flags.push(flagsOf(parsed));
      };
      const targets = resolve(parsed);
      if (!targets) add(UNRESOLVED);
      for (const target of targets ?? []) {
        if (target.kind !== "file" && !options.includeExternalPackages) continue;
        const imported = idOf(target);
        // Declarations that import their own JavaScript, or the reverse, are one module with it.
        if (imported !== fileModules[index] || target.name === file) add(imported);
      }
    });
    rowStarts[index + 1] = importeds.length;
  });

  const { modules, finalIds } = table.finish();
  const final = (id: number): number => (id === UNRESOLVED ? id : at(finalIds, id));
  return {
    modules,
    fileModules: fileModules.map(final),
    rowStarts,
    importeds: new Int32Array(importeds).map(final),
    ordinals: new Int32Array(ordinals),
    flags: new Uint8Array(flags),
  };
}
