import { isDeepStrictEqual } from "node:util";
import { at, entry, once } from "../base/collections.js";
import { splitLines } from "../base/lines.js";
import type { EditedFiles, Scan, ScanOptions } from "./scan.js";
import type { Declarations, IgnoreComment, ImportForm, ImportRanges } from "./source-facts.js";
import { findEntryPoints } from "./entry-points/entry-points.js";
import { createPackageFacts, packagesIn } from "./entry-points/package-facts.js";
import { findUnscannedFiles, missingRootWarnings, type Sources } from "./find/find-sources.js";
import { DEFAULT_EMIT_OPTIONS } from "./layout/emit-options.js";
import type { Layout } from "./layout/layout.js";
import { listManifests } from "./layout/manifests.js";
import { findProjects } from "./layout/projects.js";
import { declarationsIn } from "./link/base-classes.js";
import { storeOf } from "./link/import-table.js";
import type { LinkedGraph } from "./link/linked-graph.js";
import { createOutlineAccess } from "./link/outline-access.js";
import type { ParsedFile, ParsedImport } from "./parse/parsed-file.js";
import type { Analysis, AnalysisName } from "./read/analyses.js";
import type { SourceRecords } from "./read/source-records.js";
import { createFileLookup } from "./resolve/file-lookup.js";
import { Resolver } from "./resolve/resolver.js";

interface ScanParts extends Pick<Scan, "saveCache"> {
  readonly options: ScanOptions;
  readonly layout: Layout;
  readonly sources: Sources;
  readonly records: SourceRecords;
  readonly graph: LinkedGraph;
  /** The last scan, if it had the same files under the same layout. */
  readonly last?: { readonly graph: LinkedGraph; readonly scan: Scan } | undefined;
}

/** The scan as the rest of the program sees it. Parts that only some commands need are computed on demand. */
export function createScan({ options, layout, sources, records, graph, last, saveCache }: ScanParts): Scan {
  const { disk, configs } = layout;
  const hasSameIds = last?.graph.modules === graph.modules;
  const files = hasSameIds ? last.scan.files : moduleOfEachFile(sources.files, graph);
  const ignoreComments = new Map<string, readonly IgnoreComment[]>();
  sources.files.forEach((file, index) => {
    if (records.hasIgnoreComments(index)) ignoreComments.set(file, records.parsedAt(index).ignoreComments);
  });
  const outlines = createOutlineAccess(graph, records);
  const unscannedFiles = once(() => findUnscannedFiles(layout, sources));
  const declarations = new Map<string, Declarations>();

  const analysisOf = <Name extends AnalysisName>(file: string, name: Name): Analysis<Name> | undefined => {
    const index = records.indexOf(file);
    return index === undefined ? undefined : records.analysisAt(index, name);
  };

  const linked = storeOf(graph, records, last && { graph: last.graph, store: last.scan.store });

  return {
    ...linked,
    edits: hasSameIds ? editsIn(records) : undefined,
    root: options.root,
    roots: sources.roots,
    configurationFiles: sources.configurationFiles,
    impliedSrc: sources.impliedSrc,
    files,
    workspaces: new Map(sources.workspaces),
    ignoreComments,
    warnings: [
      ...missingRootWarnings(sources, options.rootPackages),
      ...sources.warnings,
      ...linked.warnings,
    ],
    unscannedFiles,
    exists(written) {
      const path = disk.join(".", written);
      return (disk.kindOf(path) ?? createFileLookup(disk).fileAt(path)) !== undefined;
    },
    projects: once(() => findProjects(layout, linked.store)),
    entryPoints: () =>
      findEntryPoints(layout, files, unscannedFiles(), {
        resolver: new Resolver(layout, options),
        loadsOf: (file) => analysisOf(file, "loads"),
      }),
    packageAt: createPackageFacts(layout, linked.store, unscannedFiles),
    packagesLoadedBy: (file) => packagesIn(analysisOf(file, "loads")),
    manifests: once(() => listManifests(layout, sources.files, sources.packageFolders)),
    declarationsOf: (file) => entry(declarations, file, () => declarationsIn(outlines, file)),
    exportsOf: (file) => outlines.outlineOf(file)?.exports ?? { declared: [], reexports: [] },
    tableOf: (file) => analysisOf(file, "table"),
    flowOf: (file) => analysisOf(file, "flow"),
    evidentUsesOf: (file) => analysisOf(file, "evidentUses"),
    memoize(file, key, source, compute) {
      const index = records.indexOf(file);
      return index === undefined ? compute(source) : records.memoize(index, key, source, compute);
    },
    importsOf(file) {
      const index = records.indexOf(file);
      return index === undefined ? [] : records.importsAt(index);
    },
    importAt: (file, position) => outlines.importAt(file, position),
    filesImportedAt: (file, position) => outlines.filesImportedAt(file, position),
    emitOptionsOf: (file) => configs.covering(file)?.emit ?? DEFAULT_EMIT_OPTIONS,
    rangesOf(start) {
      const found = outlines.importAt(start.file, start);
      return found && rangesOf(found);
    },
    unresolvedImports() {
      return this.unresolved.flatMap(({ file, line, specifier }) => {
        const found = records
          .importsAt(records.indexOf(file) ?? -1)
          .find((each) => each.line === line && each.specifier === specifier);
        const isIgnored = this.ignoreComments
          .get(file)
          ?.some(({ imports }) => imports.some((each) => each.line === line));
        const importer = this.files.get(file) ?? file;
        return found && !isIgnored ? { ...found, file, importer, imported: specifier, lineContents: "" } : [];
      });
    },
    importFormAt(start) {
      const found = outlines.importAt(start.file, start);
      return found && importFormOf(found, records.textAt(records.indexOf(start.file) ?? -1));
    },
    compilerConfigsOf: (file) => [
      ...new Set(
        [configs.nearestTo(file), configs.covering(file)].flatMap((config) => config?.sources ?? []),
      ),
    ],
    saveCache,
  };
}

function moduleOfEachFile(
  files: readonly string[],
  { modules, fileModules }: LinkedGraph,
): Map<string, string> {
  const byFile = new Map<string, string>();
  files.forEach((file, index) => byFile.set(file, at(modules, at(fileModules, index)).name));
  return byFile;
}

function editsIn(records: SourceRecords): EditedFiles {
  const edited = [...records.reparsed];
  const keyOf = ({ imports, ignoreComments }: ParsedFile): unknown => [imports, ignoreComments];
  const toImports = edited.filter(
    (index) => !isDeepStrictEqual(keyOf(records.parsedAt(index)), keyOf(records.earlierAt(index))),
  );
  const fileAt = (index: number): string => at(records.files, index);
  return { files: edited.map(fileAt), toImports: toImports.map(fileAt) };
}

/** The parser records how an import resolves. Only its first word tells a statement from a call or a type. */
function importFormOf(
  { form, line, column, typeOnly, dynamic }: ParsedImport,
  text: string,
): ImportForm | undefined {
  const start = splitLines(text)[line - 1]?.slice(column - 1) ?? "";
  if (/^(?:import|export)\b(?!\s*[(.])/.test(start)) return typeOnly ? "import type" : "import";
  if (form === "import" && dynamic && start.startsWith("import")) return "import()";
  return /^require\b/.test(start) ? "require()" : undefined;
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
