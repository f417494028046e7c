import fs from "node:fs";
import { at, entry, groupBy, once } from "../graph/collections.js";
import { UserError } from "../model/problems.js";
import type { Scan, ScanOptions } from "../model/scan.js";
import type { Declarations } from "../model/source-facts.js";
import { decodeText } from "../model/text-decoding.js";
import { Disk } from "./disk/disk.js";
import { findSources, findUnscannedFiles } from "./find/find-sources.js";
import { createLayout } from "./layout/layout.js";
import { listManifests } from "./layout/manifests.js";
import { declarationsIn, type OutlineAccess } from "./link/base-classes.js";
import { storeOf } from "./link/import-table.js";
import { linkFiles } from "./link/link-files.js";
import type { ParsedFile } from "./parse/parsed-file.js";
import { readSource } from "./read/read-source.js";
import { createFileLookup } from "./resolve/file-lookup.js";

export async function scanProject(options: ScanOptions): Promise<Scan> {
  await Promise.resolve();
  const disk = new Disk(options.root);
  const layout = createLayout(disk);
  const { sources, problems } = findSources(layout, options);
  const { files } = sources;
  const parsed: ParsedFile[] = [];
  files.forEach((file, index) => {
    const result = readSource(disk.absolute(file), file, options.parseWholeFiles ? "whole" : "imports");
    if ("message" in result) problems.push(result);
    else parsed.push(result);
    options.onProgress?.(index + 1, files.length);
  });
  if (problems.length > 0) throw new UserError(problems);
  const importsOf = (index: number): ParsedFile["imports"] => at(parsed, index).imports;
  const graph = linkFiles(layout, options, files, importsOf);
  const textOf = (index: number): string => decodeText(fs.readFileSync(disk.absolute(at(files, index))));
  const { store, unresolved } = storeOf(graph, { files, importsOf, textOf });
  const indexes = once(() => new Map(files.map((file, index) => [file, index])));
  const filesOfModules = once(() => groupBy(files, (file) => graph.fileModules[indexes().get(file) ?? -1]));
  const access: OutlineAccess = {
    outlineOf(file) {
      const index = indexes().get(file);
      if (index === undefined) return undefined;
      if (!at(parsed, index).outline) {
        const result = readSource(disk.absolute(file), file, "whole");
        if ("message" in result) throw new UserError(result);
        parsed[index] = result;
      }
      return at(parsed, index).outline;
    },
    filesImportedAt(file, { line, column }) {
      const index = indexes().get(file) ?? 0;
      for (let row = at(graph.rowStarts, index); row < at(graph.rowStarts, index + 1); row++) {
        const place = at(importsOf(index), at(graph.ordinals, row));
        if (place.line === line && place.column === column)
          return filesOfModules().get(graph.importeds[row]) ?? [];
      }
      return [];
    },
  };
  const declarations = new Map<string, Declarations>();
  return {
    root: options.root,
    store,
    roots: sources.roots,
    impliedSrc: sources.impliedSrc,
    files: new Map(files.map((file, index) => [file, at(graph.modules, at(graph.fileModules, index)).name])),
    workspaces: new Map(sources.workspaces),
    unresolved,
    ignoreComments: new Map(
      files
        .map((file, index) => [file, at(parsed, index).ignoreComments] as const)
        .filter(([, it]) => it.length > 0),
    ),
    warnings: sources.warnings,
    unscannedFiles: once(() => findUnscannedFiles(layout, sources)),
    exists: (path) =>
      (disk.kindOf(disk.join(".", path)) ?? createFileLookup(disk).fileAt(disk.join(".", path))) !==
      undefined,
    manifests: once(() => listManifests(layout, files, sources.packageFolders)),
    declarationsOf: (file) => entry(declarations, file, () => declarationsIn(access, file)),
    exportsOf: (file) => access.outlineOf(file)?.exports ?? { declared: [], reexports: [] },
    compilerConfigsOf: (file) => [
      ...new Set(
        [layout.configs.nearestTo(file), layout.configs.covering(file)].flatMap((it) => it?.sources ?? []),
      ),
    ],
    saveCache: () => undefined,
  };
}
