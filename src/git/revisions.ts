import path from "node:path";
import { once } from "../base/collections.js";
import { type Diagnostic, unlessUserError, UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { disk } from "../fs/disk.js";
import { exists, type FileSystem } from "../fs/file-system.js";
import { type Blob, BlobReader, parseTreeListing, type Tree, treeListing } from "./blobs.js";
import { git, gitAsync, type GitOptions, pathsInListing, outsideThisRepository } from "./git.js";
import { TreeFiles, type TreePart } from "./tree-files.js";

const EMPTY_BLOB = /^(?:e69de29bb2d1d6434b8b|473a0f4c3be8a93681a2)/;
const MAX_PATHS_ON_A_COMMAND_LINE = 100;

/** Gives a commit or the index as a `FileSystem`. Reading one changes neither the work tree nor the index. */
export class Revisions {
  /** The submodules that lack the commit which a revision has them at. Each `file` is an absolute path. */
  readonly missingCommits: (Diagnostic & { readonly file: string })[] = [];
  /** What git ignores, and installed packages even if it does not. */
  readonly #ignored = once(async () => {
    const listing = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
    const names = pathsInListing(
      await gitAsync(this.top, [...listing, "--exclude=node_modules"], this.options),
    );
    return [".git", ...names.map((name) => name.replace(/\/$/, ""))];
  });

  /** `top` is a real path. */
  constructor(
    readonly top: string,
    private readonly options: GitOptions = {},
  ) {}

  /** What `git commit` would record. In a hook, that is the index which git names in the environment. */
  async staged(cwd: string): Promise<FileSystem> {
    const [listing] = await Promise.all([gitAsync(this.top, ["ls-files", "-z", "--stage"]), this.#ignored()]);
    const conflicts = new Set(
      Array.from(listing.matchAll(/(?:^|\0)\d+ \w+ [123]\t([^\0]+)/g), ([, file]) => file),
    );
    if (conflicts.size > 0) {
      const message =
        "It has a merge conflict, so nothing can be committed yet. Settle it, then 'git add' it.";
      throw new UserError(
        Array.from(conflicts, (file = "") => ({
          code: "unreadable",
          message,
          file: relativeName(cwd, path.join(this.top, file)),
        })),
      );
    }
    const { blobs, submodules } = parseTreeListing(listing);
    const intended = this.#intendedToAdd(blobs);
    const staged = intended.size > 0 ? blobs.filter(({ file }) => !intended.has(file)) : blobs;
    return new TreeFiles(this.top, await this.#partsOf({ blobs: staged, submodules }, undefined));
  }

  async at(commit: string): Promise<FileSystem> {
    return new TreeFiles(this.top, await this.#partsAt(commit));
  }

  async #partsAt(commit: string): Promise<TreePart[]> {
    const [listing] = await Promise.all([
      gitAsync(this.top, treeListing(commit), this.options),
      this.#ignored(),
    ]);
    return this.#partsOf(parseTreeListing(listing), commit);
  }

  async #partsOf({ blobs, submodules }: Tree, commit: string | undefined): Promise<TreePart[]> {
    const reader = new BlobReader(this.top, blobs, commit, this.options);
    const inner = await Promise.all(submodules.map((submodule) => this.#partsOfSubmodule(submodule)));
    const unread = submodules.filter((_, index) => !inner[index]).map(({ file }) => file);
    const fromDisk = [...unread, ...(await this.#ignored())];
    return [{ top: this.top, blobs, fromDisk, reader }, ...inner.flatMap((parts) => parts ?? [])];
  }

  /** Returns `undefined` if the submodule is not checked out, or lacks the commit. */
  async #partsOfSubmodule({ file, id }: Blob): Promise<TreePart[] | undefined> {
    const folder = path.join(this.top, file);
    if (!exists(disk, path.join(folder, ".git"))) return undefined;
    const submodule = new Revisions(folder, outsideThisRepository());
    const parts = await submodule.#partsAt(id).catch(unlessUserError);
    const message = `This submodule lacks the commit ${id}, so it cannot be compared. Run 'git fetch origin ${id}' in it.`;
    if (!parts) this.missingCommits.push({ code: "unknown-revision", message, file: folder });
    this.missingCommits.push(...submodule.missingCommits);
    return parts;
  }

  /** `git add --intent-to-add` leaves an empty file in the index, which no commit takes. */
  #intendedToAdd(blobs: readonly Blob[]): Set<string> {
    const empty = blobs.filter(({ id }) => EMPTY_BLOB.test(id)).map(({ file }) => file);
    if (empty.length === 0) return new Set();
    const paths = empty.length > MAX_PATHS_ON_A_COMMAND_LINE ? [] : empty;
    const listing = ["--literal-pathspecs", "diff-files", "-z", "--name-only", "--diff-filter=A"];
    return new Set(pathsInListing(git(this.top, [...listing, "--", ...paths])));
  }
}
