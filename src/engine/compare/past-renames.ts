// Finds out from git's history what became of the names that a baseline has and the project no longer does.

import path from "node:path";
import { entry, once } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { BlobReader, parseTreeListing, treeListing } from "../../git/blobs.js";
import { lastCommitOf } from "../../git/changes.js";
import { findCommit } from "../../git/commits.js";
import { tryGit } from "../../git/git.js";
import { parentOf } from "../../graph/hierarchy.js";
import { baseName } from "../../scan/disk/paths.js";
import { IMPLIED_EXTENSIONS, moduleNameOf } from "../../scan/source-files.js";
import { findMovedFiles, type ComparedFiles, renamesOf } from "./renames.js";

/** What one commit, or all that is not committed yet, did to the project's names. */
interface NameChanges {
  readonly renamed: ReadonlyMap<string, string>;
  readonly removed: ReadonlySet<string>;
  /** The renames that git finds when far less of a file's text has to be the same. */
  readonly possiblyRenamed: () => ReadonlyMap<string, string>;
}

export interface HistoryStart {
  readonly top: string;
  /** The real path of the configuration's folder. */
  readonly root: string;
  /** The id of the commit that today's files build on. */
  readonly head: string;
  readonly today: ComparedFiles;
}

const EXTENSIONS = [...IMPLIED_EXTENSIONS, ".mts", ".cts", ".mjs", ".cjs"];
/** The search for a name that was never committed goes through all of history, so only a few may fail. */
const MAX_FAILED_SEARCHES = 5;
const MIN_PERCENT_FOR_A_GUESS = 20;

/** The editor asks again after each edit, so what the commits up to the latest head said is kept. */
let remembered: { key: string; commits: CommittedHistory } | undefined;

export class PastRenames {
  readonly #commits: CommittedHistory;
  readonly #uncommitted: NameChanges;
  readonly #todaysNames: Names;

  constructor({ top, root, head, today }: HistoryStart) {
    const key = `${root}\0${head}`;
    if (remembered?.key !== key) remembered = { key, commits: new CommittedHistory(top, root, head) };
    this.#commits = remembered.commits;
    this.#todaysNames = allNamesOf(today);
    this.#uncommitted = stepBetween(this.#commits.atHead, today);
  }

  /** Today's name for a name that is gone, if git can follow it there. */
  follow(name: string): string | undefined {
    const seen = new Set<string>();
    for (let current: string | undefined = name; current !== undefined && !seen.has(current);) {
      seen.add(current);
      current = this.#stepThatRemoved(current)?.renamed.get(current);
      if (current !== undefined && this.#todaysNames.has(current)) return current;
    }
    return undefined;
  }

  /**
   * Whether history allows a guessed rename. The new name must have come just when the old one went, with some
   * of its text. If git never had the old name, the new one must be no older than the baseline.
   */
  mayHaveBecome(before: string, after: string, baselineFile: string): boolean {
    const step = this.#stepThatRemoved(before);
    return step
      ? step.possiblyRenamed().get(before) === after
      : !this.#commits.namesBefore(baselineFile).has(after);
  }

  #stepThatRemoved(name: string): NameChanges | undefined {
    if (this.#uncommitted.removed.has(name)) return this.#uncommitted;
    return this.#commits.stepThatRemoved(name, this.#todaysNames.has(name));
  }
}

class CommittedHistory {
  readonly atHead: ComparedFiles;
  readonly #steps: NameChanges[] = [];
  readonly #neverRemoved = new Set<string>();
  readonly #namesBefore = new Map<string, Names>();

  constructor(
    private readonly top: string,
    private readonly root: string,
    private readonly head: string,
  ) {
    this.atHead = this.#filesAt(head);
  }

  /** If a folder still has the name, it was the name of a file or of the folder's index. */
  stepThatRemoved(name: string, isFolderNow: boolean): NameChanges | undefined {
    const known = this.#steps.find(({ removed }) => removed.has(name));
    if (known || this.#neverRemoved.has(name) || this.#neverRemoved.size >= MAX_FAILED_SEARCHES) return known;
    const stems = isFolderNow ? [name, `${name}/index`] : [name];
    const paths = [
      ...(isFolderNow ? [] : [name]),
      ...stems.flatMap((stem) => EXTENSIONS.map((end) => stem + end)),
    ];
    const commit = lastCommitOf(
      this.top,
      paths.map((each) => this.#fromTop(each)),
      this.head,
    );
    const parent = commit && findCommit(this.top, `${commit}^`);
    const step = parent ? stepBetween(this.#filesAt(parent), this.#filesAt(commit)) : undefined;
    if (step?.removed.has(name)) {
      this.#steps.push(step);
      return step;
    }
    this.#neverRemoved.add(name);
    return undefined;
  }

  /** The names that the project had before the last commit that changed a file. A shallow clone may know none. */
  namesBefore(file: string): Names {
    return entry(this.#namesBefore, file, () => {
      const commit = lastCommitOf(this.top, [this.#fromTop(file)], this.head);
      const parent = commit === undefined ? this.head : findCommit(this.top, `${commit}^`);
      return parent === undefined ? new Map() : allNamesOf(this.#filesAt(parent));
    });
  }

  #fromTop(name: string): string {
    return relativeName(this.top, path.join(this.root, name));
  }

  #filesAt(commit: string): ComparedFiles {
    const { top, root } = this;
    const { blobs } = parseTreeListing(tryGit(top, treeListing(commit)) ?? "");
    const reader = new BlobReader(top, blobs, commit);
    const nameOf = (file: string): string => (top === root ? file : relativeName(root, path.join(top, file)));
    const byName = new Map(blobs.map((blob) => [nameOf(blob.file), blob]));
    const manifests = [...byName.keys()].filter((file) => baseName(file) === "package.json");
    const modules = new Map(Array.from(byName.keys(), (file) => [file, moduleNameOf(file)]));
    for (const file of manifests) modules.delete(file);
    const names = allNamesOf({ modules, manifests: () => manifests });
    return {
      modules,
      manifests: () => manifests,
      hasName: (name) => names.has(name),
      hasFile: (file) => byName.has(file),
      preload(files) {
        reader.load(files.flatMap((file) => byName.get(file) ?? []));
      },
      read(file) {
        const blob = byName.get(file);
        return blob && reader.read(blob);
      },
    };
  }
}

/** For each name of a file, module or folder, whether a file has it. A folder with an index counts as a file. */
type Names = ReadonlyMap<string, boolean>;

function allNamesOf(files: Pick<ComparedFiles, "modules" | "manifests">): Names {
  const names = new Map<string, boolean>();
  for (const [file, module = file] of [
    ...files.modules,
    ...files.manifests().map((file) => [file] as const),
  ]) {
    names.set(file, true).set(module, true);
    for (let folder = parentOf(module); folder !== undefined && !names.has(folder); folder = parentOf(folder))
      names.set(folder, false);
  }
  return names;
}

function stepBetween(before: ComparedFiles, after: ComparedFiles): NameChanges {
  const current = allNamesOf(after);
  const removed = [...allNamesOf(before)].filter(
    ([name, isFile]) => !current.has(name) || (isFile && !current.get(name)),
  );
  return {
    renamed: renamesOf(findMovedFiles(before, after), before, after),
    removed: new Set(removed.map(([name]) => name)),
    possiblyRenamed: once(() =>
      renamesOf(findMovedFiles(before, after, MIN_PERCENT_FOR_A_GUESS), before, after),
    ),
  };
}
