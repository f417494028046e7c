import { at, entry, once } from "../base/collections.js";
import type { Scan } from "./scan.js";
import type { Declarations, IgnoreComment, ImportRanges } from "./source-facts.js";
import { findUnscannedFiles, type Sources } from "./find/find-sources.js";
import type { Layout } from "./layout/layout.js";
import { listManifests } from "./layout/manifests.js";
import { findProjects } from "./layout/projects.js";
import { declarationsIn } from "./link/base-classes.js";
import { storeOf } from "./link/import-table.js";
import type { LinkedGraph } from "./link/linked-graph.js";
import { createOutlineAccess } from "./link/outline-access.js";
import type { ParsedImport } from "./parse/parsed-file.js";
import type { SourceRecords } from "./read/source-records.js";
import { createFileLookup } from "./resolve/file-lookup.js";

interface ScanParts extends Pick<Scan, "root" | "saveCache"> {
  readonly layout: Layout;
  readonly sources: Sources;
  readonly records: SourceRecords;
  readonly graph: LinkedGraph;
}

/** The scan as the rest of the program sees it. What only some commands need is worked out when they ask. */
export function createScan({ root, layout, sources, records, graph, saveCache }: ScanParts): Scan {
  const { disk, configs } = layout;
  const files = new Map<string, string>();
  const ignoreComments = new Map<string, readonly IgnoreComment[]>();
  sources.files.forEach((file, index) => {
    files.set(file, at(graph.modules, at(graph.fileModules, index)).name);
    if (records.hasIgnoreComments(index)) ignoreComments.set(file, records.parsedAt(index).ignoreComments);
  });
  const outlines = createOutlineAccess(graph, records);
  const declarations = new Map<string, Declarations>();
  const indexes = once(() => new Map(sources.files.map((file, index) => [file, index])));

  const linked = storeOf(graph, records);

  return {
    ...linked,
    root,
    roots: sources.roots,
    impliedSrc: sources.impliedSrc,
    files,
    workspaces: new Map(sources.workspaces),
    ignoreComments,
    warnings: sources.warnings,
    unscannedFiles: once(() => findUnscannedFiles(layout, sources)),
    exists(written) {
      const path = disk.join(".", written);
      return (disk.kindOf(path) ?? createFileLookup(disk).fileAt(path)) !== undefined;
    },
    projects: once(() => findProjects(layout, linked.store)),
    manifests: once(() => listManifests(layout, sources.files, sources.packageFolders)),
    declarationsOf: (file) => entry(declarations, file, () => declarationsIn(outlines, file)),
    exportsOf: (file) => outlines.outlineOf(file)?.exports ?? { declared: [], reexports: [] },
    rangesOf({ file, line, column }) {
      const index = indexes().get(file);
      const imports = index === undefined ? [] : records.parsedAt(index).imports;
      const found = imports.find((each) => each.line === line && each.column === column);
      return found && rangesOf(found);
    },
    compilerConfigsOf: (file) => [
      ...new Set(
        [configs.nearestTo(file), configs.covering(file)].flatMap((config) => config?.sources ?? []),
      ),
    ],
    saveCache,
  };
}

function rangesOf({ line, column, endLine, endColumn, ...written }: ParsedImport): ImportRanges {
  return {
    statement: { line, column, endLine, endColumn },
    specifier: {
      line: written.specifierLine,
      column: written.specifierColumn,
      endLine: written.specifierLine,
      endColumn: written.specifierColumn + written.specifierLength,
    },
  };
}
