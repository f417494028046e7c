// A scan finds the source files (find/), reads and parses them (read/, parse/), resolves their imports (resolve/,
// with the settings of layout/) and links them into a graph (link/). disk/ is how it sees files, and cache/ stores it.
import { UserError } from "../base/diagnostic.js";
import { disk as realFiles } from "../fs/disk.js";
import type { InputFingerprint, Inputs } from "../fs/recorder.js";
import { CacheFolder } from "./cache/cache-folder.js";
import { CachedScans, scanKeyOf } from "./cache/cached-scans.js";
import type { CachedScan } from "./cache/encoding.js";
import type { RunInputs, SourceStamps } from "./cache/output-cache.js";
import { createScan } from "./create-scan.js";
import { CachedFileSystem } from "./disk/cached-file-system.js";
import { changedPaths, inputsOf } from "./disk/changed-paths.js";
import { findSources, type Sources } from "./find/find-sources.js";
import { createLayout, type Layout } from "./layout/layout.js";
import { createLinker } from "./link/link-files.js";
import type { LinkedGraph } from "./link/linked-graph.js";
import type { Depth } from "./parse/parsed-file.js";
import { ReadWorkers } from "./read/read-workers.js";
import { SourceRecords } from "./read/source-records.js";
import type { Scan, ScanOptions } from "./scan.js";

/** What a scan can reuse from an earlier one. A file's record stays valid while its content is the same. */
interface EarlierScan {
  /** `sources` and `graph` hold only under the same key, and while the fingerprint does. */
  readonly key: string;
  readonly fingerprint: () => InputFingerprint;
  readonly sources: Sources;
  readonly graph: LinkedGraph;
  readonly records: SourceRecords;
}

interface OwnScan extends EarlierScan {
  readonly layout: Layout;
  readonly scan: Scan;
}

/** Where a scan starts from, once it is known what has changed. */
interface Start {
  readonly disk: CachedFileSystem;
  readonly isSameLayout: boolean;
  readonly mayHaveChanged: (file: string) => boolean;
}

/**
 * Finds the source files, reads their imports and resolves them. A step is skipped where its result
 * is known: from this scanner's last scan, from the one that it was forked from, or from the cache.
 */
export class Scanner {
  #last: OwnScan | undefined;
  #earlier: EarlierScan | undefined;
  #lookedAt: { disk: CachedFileSystem; files: readonly string[] } | undefined;
  #isUnsaved = false;

  /** `takenStamps` were taken from the disk a moment ago, and serve the first scan. */
  constructor(private takenStamps?: SourceStamps) {}

  fork(): Scanner {
    const fork = new Scanner();
    fork.#earlier = this.#earlier;
    return fork;
  }

  /** `changed` has the absolute paths that may differ since the last scan. `undefined` means that any path may. */
  async scan(options: ScanOptions, changed?: readonly string[]): Promise<Scan> {
    const workers = new ReadWorkers(options.files ?? realFiles, depthOf(options));
    try {
      return await this.#scan(options, changed, workers);
    } finally {
      workers.stop();
    }
  }

  async #scan(
    options: ScanOptions,
    changed: readonly string[] | undefined,
    workers: ReadWorkers,
  ): Promise<Scan> {
    const { files = realFiles, cacheDir } = options;
    const folder = cacheDir === undefined ? undefined : new CacheFolder(cacheDir);
    const cache = folder && new CachedScans(folder, options);
    const fresh = new CachedFileSystem(options.root, files);
    const key = scanKeyOf(options, fresh.root);

    // After a scan that fails, the disk's answers no longer belong to the last result.
    const last = this.#last?.key === key ? this.#last : undefined;
    this.#last = undefined;
    const earlier = (this.#earlier ??= fromCache(cache?.load()));
    const { disk, isSameLayout, mayHaveChanged } = last
      ? startFromLast(last, changed)
      : startAfresh(fresh, earlier?.key === key ? earlier : undefined);
    const kept = isSameLayout ? earlier : undefined;
    this.#lookedAt = { disk, files: [] };
    const layout = (kept && last?.layout) ?? createLayout(disk, kept?.sources);
    // Without an earlier scan every file will be read, so workers can start while the rest are listed.
    const onFound = earlier ? undefined : workers.expect.bind(workers);
    const { sources, problems = [] } = kept
      ? { sources: kept.sources, problems: undefined }
      : findSources(layout, options, onFound);
    this.#lookedAt = { disk, files: sources.files };

    const records = new SourceRecords(sources.files, earlier?.records, {
      files,
      root: disk.root,
      depth: depthOf(options),
      digests: cache !== undefined || options.isResident === true,
    });
    const { takenStamps } = this;
    this.takenStamps = undefined;
    const linker = createLinker(layout, options, records, kept?.graph);
    const unreadable = records.refresh(
      workers,
      mayHaveChanged,
      takenStamps,
      options.onProgress,
      linker.onReady,
    );
    const gone = unreadable.flatMap(({ code, file }) => (code === "file-gone" ? (file ?? []) : []));
    // An editor or a build removed a file after it was listed, so the listing is out of date.
    const removed = gone.map((file) => disk.absolute(file));
    if (gone.length > 0 && disk.recorder.isOutdated(changedPaths(disk, removed).isSuspect))
      return this.scan(options);
    if (problems.length + unreadable.length > 0) throw new UserError([...problems, ...unreadable]);

    const graph = linker.finish();
    disk.recorder.dropShortcuts();
    const fingerprint = graph === kept?.graph ? kept.fingerprint : disk.recorder.fingerprint();
    this.#isUnsaved ||= !kept;
    const saveCache = (): void => {
      if (!cache || this.#last?.records !== records) return;
      if (!this.#isUnsaved && !records.isWorthSaving) return;
      cache.save({ key, fingerprint: fingerprint(), sources, graph, records: records.toStored() });
      this.#isUnsaved = false;
    };
    const scan = createScan({ options, layout, sources, records, graph, last: kept && last, saveCache });
    this.#last = { key, fingerprint, sources, graph, records, layout, scan };
    this.#earlier = this.#last;
    return scan;
  }

  /** All that the last scan depends on, with what it was asked afterwards. A file that is too new for a stamp prevents this. */
  fingerprint(): RunInputs | undefined {
    if (!this.#last) return undefined;
    const { records, layout } = this.#last;
    const sources = { root: layout.disk.root, files: records.files, stamps: records.stamps() };
    return sources.stamps.includes(NaN)
      ? undefined
      : { sources, others: [layout.disk.recorder.fingerprint()()] };
  }

  /** What the last scan looked at or looked for, even if it failed. */
  inputs(): Inputs {
    if (!this.#lookedAt) return { folders: new Set(), files: new Set() };
    return inputsOf(this.#lookedAt.disk, this.#lookedAt.files);
  }
}

function depthOf({ parseWholeFiles }: ScanOptions): Depth {
  return parseWholeFiles ? "whole" : "imports";
}

function startFromLast({ layout: { disk } }: OwnScan, changed: readonly string[] | undefined): Start {
  const { mayHaveChanged, isSuspect } = changedPaths(disk, changed);
  if (!disk.recorder.isOutdated(isSuspect)) return { disk, isSameLayout: true, mayHaveChanged };
  const restarted = new CachedFileSystem(disk.root, disk.files, disk.recorder.restart(isSuspect));
  return { disk: restarted, isSameLayout: false, mayHaveChanged };
}

function startAfresh(disk: CachedFileSystem, earlier: EarlierScan | undefined): Start {
  const expected = earlier?.fingerprint();
  const isSameLayout = expected !== undefined && disk.recorder.replay(expected) === expected.digest;
  return {
    disk: isSameLayout ? disk : new CachedFileSystem(disk.root, disk.files, disk.recorder.restart()),
    isSameLayout,
    mayHaveChanged: () => true,
  };
}

function fromCache(cached: CachedScan | undefined): EarlierScan | undefined {
  if (!cached) return undefined;
  const { fingerprint, sources, records } = cached;
  return {
    ...cached,
    fingerprint: () => fingerprint,
    records: SourceRecords.fromStored(sources.files, records),
  };
}
