import path from "node:path";
import { at, once } from "../base/collections.js";
import { UserError } from "../base/diagnostic.js";
import { disk as realFiles } from "../fs/disk.js";
import type { Inputs } from "../fs/recorder.js";
import { CacheFolder } from "./cache/cache-folder.js";
import { CachedScans, scanKeyOf } from "./cache/cached-scans.js";
import type { CachedScan } from "./cache/encoding.js";
import { digestOf } from "./cache/digest.js";
import { createScan } from "./create-scan.js";
import { CachedFileSystem, type Observations } from "./disk/cached-file-system.js";
import { isRootOrAncestor } from "./disk/paths.js";
import { findSources, type Sources } from "./find/find-sources.js";
import { createLayout, type Layout } from "./layout/layout.js";
import { createLinker } from "./link/link-files.js";
import type { LinkedGraph } from "./link/linked-graph.js";
import { SourceRecords } from "./read/source-records.js";
import type { Scan, ScanOptions } from "./scan.js";

/** What a scan can take over from another. The records hold wherever a file's content is the same. */
interface EarlierScan {
  /** `sources` and `graph` hold only under the same key, and while the observations do. */
  readonly key: string;
  readonly observations: () => Observations;
  readonly sources: Sources;
  readonly graph: LinkedGraph;
  readonly records: SourceRecords;
}

interface OwnScan extends EarlierScan {
  readonly layout: Layout;
  readonly scan: Scan;
  readonly contents: () => string;
}

export interface ScanEvidence {
  /** A digest of the options and of every source. */
  readonly contents: string;
  readonly observations: Observations;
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

  fork(): Scanner {
    const fork = new Scanner();
    fork.#earlier = this.#earlier;
    return fork;
  }

  /** `changed` has the absolute paths that may differ since the last scan. Without it, any may. */
  async scan(options: ScanOptions, changed?: readonly string[]): Promise<Scan> {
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
      : {
          disk: fresh,
          isSameLayout: earlier?.key === key && fresh.agreesWith(earlier.observations()),
          mayHaveChanged: () => true,
        };
    const kept = isSameLayout ? earlier : undefined;
    if (!kept) disk.forgetQuestions();
    this.#lookedAt = { disk, files: [] };
    const layout = (kept && last?.layout) ?? createLayout(disk, kept?.sources);
    const { sources, problems = [] } = kept
      ? { sources: kept.sources, problems: undefined }
      : findSources(layout, options);
    this.#lookedAt = { disk, files: sources.files };

    const records = new SourceRecords(sources.files, earlier?.records, {
      files,
      root: disk.root,
      depth: options.parseWholeFiles ? "whole" : "imports",
      digests: cache !== undefined || options.isResident === true,
    });
    const linker = createLinker(layout, options, records, kept?.graph);
    const unreadable = await records.refresh(mayHaveChanged, options.onProgress, linker.onReady);
    const gone = unreadable.flatMap(({ code, file }) => (code === "file-gone" ? (file ?? []) : []));
    // An editor or a build removed a file after it was listed, so the listing is out of date.
    if (gone.length > 0 && disk.askAgain((folder) => gone.some((file) => isAncestorOrSelf(folder, file))))
      return this.scan(options);
    if (problems.length + unreadable.length > 0) throw new UserError([...problems, ...unreadable]);

    const graph = linker.finish();
    disk.forgetUnusedListings();
    const observations = graph === kept?.graph ? kept.observations : disk.observations();
    this.#isUnsaved ||= !kept;
    const saveCache = (): void => {
      if (!cache || this.#last?.records !== records) return;
      if (!this.#isUnsaved && !records.isWorthSaving) return;
      cache.save({ key, observations: observations(), sources, graph, records: records.toStored() });
      this.#isUnsaved = false;
    };
    const scan = createScan({ options, layout, sources, records, graph, last: kept && last, saveCache });
    const contents = once(() => digestOf(key, records.digests()));
    this.#last = { key, observations, sources, graph, records, layout, scan, contents };
    this.#earlier = this.#last;
    return scan;
  }

  /** All that the last scan rests on, with what it was asked afterwards. */
  evidence(): ScanEvidence | undefined {
    const last = this.#last;
    if (!last || last.records.changedDuringScan) return undefined;
    return { contents: last.contents(), observations: last.layout.disk.observations()() };
  }

  /** Whether the last scan says, and would say on demand, what an earlier one did. */
  agreesWith({ contents, observations }: ScanEvidence): boolean {
    const last = this.#last;
    return last !== undefined && contents === last.contents() && last.layout.disk.agreesWith(observations);
  }

  /** What the last scan looked at or looked for, even if it failed. */
  inputs(): Inputs {
    if (!this.#lookedAt) return { folders: new Set(), files: new Set() };
    const { disk, files } = this.#lookedAt;
    const absolute = (paths: readonly string[]): Set<string> =>
      new Set(disk.withLinksFollowed(paths).map((each) => path.resolve(disk.root, each)));
    const { listings, probes, texts, linkTargets } = disk.questions();
    return { folders: absolute(listings), files: absolute([...files, ...probes, ...texts, ...linkTargets]) };
  }
}

/** Beyond this many, asking about every path is quicker than finding the ones to ask about. */
const MOST_CHANGES_TO_FOLLOW = 32;

function startFromLast({ layout: { disk } }: OwnScan, changed: readonly string[] | undefined): Start {
  const isWide = !changed || changed.length > MOST_CHANGES_TO_FOLLOW;
  const paths = isWide ? ["."] : changed.flatMap((each) => disk.namesOf(each));
  const isEverything = paths.some((each) => isAncestorOrSelf(each, "."));
  const mayHaveChanged = (inner: string): boolean => {
    for (let index = 0; index < paths.length; index++)
      if (isAncestorOrSelf(at(paths, index), inner)) return true;
    return isEverything;
  };
  const differs = disk.askAgain(
    (asked) => mayHaveChanged(asked) || paths.some((each) => isAncestorOrSelf(asked, each)),
  );
  return { disk, isSameLayout: !differs, mayHaveChanged };
}

/** A path is on the way to itself, and so are the project's root and the folders above it to any path. */
function isAncestorOrSelf(outer: string, inner: string): boolean {
  if (inner.startsWith(outer) && (inner.length === outer.length || inner[outer.length] === "/")) return true;
  return isRootOrAncestor(outer);
}

function fromCache(cached: CachedScan | undefined): EarlierScan | undefined {
  if (!cached) return undefined;
  const { observations, sources, records } = cached;
  return {
    ...cached,
    observations: () => observations,
    records: SourceRecords.fromStored(sources.files, records),
  };
}
