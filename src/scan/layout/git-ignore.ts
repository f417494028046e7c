import path from "node:path";
import type { Ignore } from "ignore";
import { entry, once } from "../../base/collections.js";
import { ignoreLibrary } from "../../base/libraries.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf, isRootOrAncestor, baseName } from "../disk/paths.js";

interface Rules {
  /** The patterns of all levels, since a nested file may bring back a folder that an outer one ignores. */
  readonly patterns: readonly string[];
  /** Only a path with one of these words can be ignored. Few have one, and the others need no matcher. */
  readonly words: RegExp;
  readonly matcher: () => Ignore;
  /** The path from the folder of the topmost `.gitignore` down to this one, with a trailing slash. */
  readonly prefix: string;
}

interface WorkTree {
  readonly top: string;
  /** The git folder that holds this work tree's index. */
  readonly repository: string;
  /** The folder that all work trees of the repository share. */
  readonly common: string;
}

/**
 * What git leaves out: untracked files that `.gitignore` or `.git/info/exclude` names. The former applies
 * without a repository too. A user's global rules do not, so that every machine gives the same result.
 */
export class GitIgnore {
  readonly #byFolder = new Map<string, Rules | null>();
  readonly #workTrees = new Map<string, WorkTree | null>();
  #isRevision: boolean | undefined;

  constructor(private readonly disk: CachedFileSystem) {}

  /** A folder that holds a tracked file is not ignored, though the other files in it may be. */
  ignores(target: string, isFolder: boolean): boolean {
    if (isRootOrAncestor(target)) return false;
    const folder = folderOf(target);
    const rules = this.#rulesIn(folder);
    const isNamed = rules !== null && ignoredBy(rules, baseName(target) + (isFolder ? "/" : ""));
    if (!isNamed && !this.#isUntrackedInRevision(target, folder, isFolder)) return false;
    const { repository = ".git", top = "." } = this.#workTreeAround(folder) ?? {};
    return !this.disk.isTracked(target, repository, top);
  }

  /** Whether `git worktree add` made the folder, as a second copy of the repository that it lies in. */
  isNestedWorkTree(folder: string): boolean {
    if (this.disk.entryIn(folder, ".git") !== "file") return false;
    const parent = this.disk.parentOf(folder);
    return (
      parent !== undefined && this.#workTreeAround(folder)?.common === this.#workTreeAround(parent)?.common
    );
  }

  /** A revision's file system also shows today's untracked files. They count as ignored, whatever its own rules say. */
  #isUntrackedInRevision(target: string, folder: string, isFolder: boolean): boolean {
    const { disk } = this;
    const isTracked = (inner: string): boolean | undefined => disk.files.isTracked?.(disk.absolute(inner));
    this.#isRevision ??= isTracked(".") !== undefined;
    return (
      this.#isRevision &&
      !isTracked(target) &&
      disk.entryIn(folder, baseName(target)) !== undefined &&
      isTracked(folder) === true &&
      !(isFolder && disk.entryIn(target, ".git"))
    );
  }

  #workTreeAround(folder: string): WorkTree | null {
    return entry(this.#workTrees, folder, () => {
      const { disk } = this;
      const parent = disk.parentOf(folder);
      if (!disk.entryIn(folder, ".git")) return parent === undefined ? null : this.#workTreeAround(parent);
      // In a linked work tree or a submodule, `.git` is a file that says where the repository is.
      const pointer = /^gitdir: (.+)/.exec(this.#textIn(folder, ".git"))?.[1];
      const repository = disk.join(folder, pointer ?? ".git");
      return {
        top: folder,
        repository,
        common: disk.join(repository, this.#textIn(repository, "commondir").trim()),
      };
    });
  }

  #rulesIn(folder: string): Rules | null {
    return entry(this.#byFolder, folder, () => {
      const inherited = this.#inheritedBy(folder);
      const common = this.disk.entryIn(folder, ".git") && this.#workTreeAround(folder)?.common;
      if (!common && !this.disk.entryIn(folder, ".gitignore")) return inherited;
      const text = `${common ? this.#textIn(childOf(common, "info"), "exclude") : ""}\n${this.#textIn(folder, ".gitignore")}`;
      const lines = text.split(/\r?\n/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
      if (lines.length === 0) return inherited;
      const prefix = inherited?.prefix ?? "";
      const patterns = [...(inherited?.patterns ?? []), ...lines.map((line) => rebase(line, prefix))];
      const matcher = once(() =>
        ignoreLibrary()({ ignorecase: false, allowRelativePaths: true }).add(patterns),
      );
      const words = lines.filter((line) => !line.startsWith("!")).map(longestWordOf);
      return {
        patterns,
        words: new RegExp([inherited?.words.source ?? "$^", ...words].join("|")),
        matcher,
        prefix,
      };
    });
  }

  #textIn(folder: string, name: string): string {
    return this.disk.entryIn(folder, name) ? this.disk.textOrEmpty(childOf(folder, name)) : "";
  }

  #inheritedBy(folder: string): Rules | null {
    const parent = this.disk.parentOf(folder);
    const outer = parent === undefined || this.disk.entryIn(folder, ".git") ? null : this.#rulesIn(parent);
    if (!outer) return null;
    if (!isRootOrAncestor(folder)) return { ...outer, prefix: `${outer.prefix}${baseName(folder)}/` };
    // A project that an outer folder ignores as a whole is no part of that folder's repository.
    const name = `${path.basename(path.resolve(this.disk.absolute(folder)))}/`;
    return ignoredBy(outer, name) ? null : { ...outer, prefix: outer.prefix + name };
  }
}

function ignoredBy({ words, matcher, prefix }: Rules, name: string): boolean {
  return words.test(prefix + name) && matcher().ignores(prefix + name);
}

/** The pattern's longest plain word, as a regular expression. Anything after a class or an escape is skipped. */
function longestWordOf(pattern: string): string {
  const words = pattern.replace(/[[\\].*/s, "").match(/[\w.-]+/g) ?? [];
  return (words.sort((a, b) => b.length - a.length)[0] ?? "").replaceAll(".", "\\.");
}

/** The same rule as it would be written in the topmost file. */
function rebase(line: string, prefix: string): string {
  if (prefix === "") return line;
  const sign = line.startsWith("!") ? "!" : "";
  const pattern = line.slice(sign.length);
  const isAnchored = pattern.trimEnd().slice(0, -1).includes("/");
  const folder = prefix.replace(/[\\*?[\]]/g, "\\$&");
  return `${sign}/${folder}${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
}
