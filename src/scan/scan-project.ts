import { UserError } from "../base/diagnostic.js";
import type { Scan, ScanOptions } from "./scan.js";
import { CacheFolder } from "./cache/cache-folder.js";
import { observe, questionsPutTo, stillHold } from "./cache/observations.js";
import { Snapshots } from "./cache/snapshots.js";
import { createScan } from "./create-scan.js";
import { Disk } from "./disk/disk.js";
import { findSources } from "./find/find-sources.js";
import { createLayout } from "./layout/layout.js";
import { linkFiles } from "./link/link-files.js";
import { loadCompilerThrough, saveCompilerTo } from "./parse/compiler.js";
import { SourceRecords } from "./read/source-records.js";

/** Finds the source files, reads their imports and resolves them. Each step is skipped where the cache has its result. */
export async function scanProject(options: ScanOptions): Promise<Scan> {
  const disk = new Disk(options.root);
  const cache = options.cacheDir === undefined ? undefined : new CacheFolder(options.cacheDir);
  const snapshots = cache && new Snapshots(cache, options, disk.root);
  loadCompilerThrough(cache);

  const earlier = snapshots?.load();
  const isSameLayout =
    earlier !== undefined && earlier.setting === snapshots?.setting && stillHold(disk, earlier.observations);
  if (!isSameLayout) disk.forgetQuestions();
  const layout = createLayout(disk, isSameLayout ? earlier.sources : undefined);
  const { sources, problems } = isSameLayout
    ? { sources: earlier.sources, problems: [] }
    : findSources(layout, options);

  const records = new SourceRecords(
    sources.files,
    { root: disk.root, depth: options.parseWholeFiles ? "whole" : "imports", digests: cache !== undefined },
    earlier && { ...earlier.records, files: earlier.sources.files },
  );
  const faults = [...problems, ...(await records.refresh(options.onProgress))];
  if (faults.length > 0) throw new UserError(faults);

  const graph = linkFiles(layout, options, records, isSameLayout ? earlier.graph : undefined);
  // What is asked of the disk later has no part in the graph.
  const questions = questionsPutTo(disk);

  function saveCache(): void {
    if (!snapshots) return;
    saveCompilerTo(cache);
    if (isSameLayout && !records.isWorthSaving) return;
    const observations = graph === earlier?.graph ? earlier.observations : observe(disk, questions);
    snapshots.save({ setting: snapshots.setting, observations, sources, graph, records: records.toStored() });
  }

  return createScan({ root: options.root, layout, sources, records, graph, saveCache });
}
