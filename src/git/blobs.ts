import path from "node:path";
import { groupBy, once } from "../base/collections.js";
import { UserError } from "../base/diagnostic.js";
import { disk } from "../fs/disk.js";
import { blobIdOf, readOrUndefined } from "../fs/file-system.js";
import { git, gitBytes, type GitOptions, pathsInListing, tryGit } from "./git.js";

/** A file or symbolic link in git, by its path from the top of the work tree. */
export interface Blob {
  readonly file: string;
  readonly id: string;
  readonly isLink: boolean;
}

export interface Tree {
  readonly blobs: readonly Blob[];
  /** The id of each is the commit that the submodule is at. */
  readonly submodules: readonly Blob[];
}

export const SUBMODULE_MODE = "160000";
const LINK_MODE = "120000";
/** Starting git costs as much as reading hundreds of files, so after this many reads the rest come in batches. */
const MAX_SINGLE_READS = 2;

export function treeListing(commit: string): string[] {
  return ["ls-tree", "-z", "-r", "--full-tree", commit];
}

/** Parses the output of `treeListing`, or of `ls-files -z --stage` on an index without conflicts. */
export function parseTreeListing(listing: string): Tree {
  const blobs: Blob[] = [];
  const submodules: Blob[] = [];
  for (const [, mode, id = "", file = ""] of listing.matchAll(
    /(\d+) (?:\w+ )?(\w{40,})(?: 0)?\t([^\0]+)\0/gy,
  ))
    (mode === SUBMODULE_MODE ? submodules : blobs).push({ file, id, isLink: mode === LINK_MODE });
  return { blobs, submodules };
}

/** The stored content for each id or `commit:path`, or `undefined` where that names no file. */
export function readBlobs(
  cwd: string,
  names: readonly string[],
  options?: GitOptions,
): (Buffer | undefined)[] {
  const linesOf = (some: readonly string[]): string => some.map((name) => `${name}\n`).join("");
  // In a partial clone, `cat-file` fetches each missing blob by itself, but `pack-objects` fetches them together.
  if (names.length > 1 && tryGit(cwd, ["config", "--get-regexp", "promisor|partialclone"], options)) {
    const input = linesOf(names.filter((name) => !name.includes(":")));
    tryGit(cwd, ["pack-objects", "--stdout", "--quiet", "--window=0"], { ...options, input });
  }
  const output = gitBytes(cwd, ["cat-file", "--batch"], { ...options, input: linesOf(names) });
  let position = 0;
  return names.map(() => {
    const lineEnd = output.indexOf("\n", position);
    const [, type, size] = / (\w+) (\d+)$/.exec(output.toString("latin1", position, lineEnd)) ?? [];
    position = lineEnd + (size === undefined ? 1 : Number(size) + 2);
    return type === "blob" ? output.subarray(lineEnd + 1, position - 1) : undefined;
  });
}

/** Reads the files of a commit, or else of the index, as a checkout would have them. It starts git as seldom as it can. */
export class BlobReader {
  readonly #contents = new Map<Blob, Buffer | undefined>();
  /** The files that a clean filter, such as git-crypt or LFS, stores in another form. */
  readonly #filtered = new Set<string>();
  readonly #changedOnDisk = once(() => {
    const command = this.commit === undefined ? ["diff-files"] : ["diff-index", this.commit];
    const args = [...command, "-z", "--name-only", "--ignore-submodules", "--"];
    return new Set(pathsInListing(git(this.top, args, this.options)));
  });
  #singleReads = 0;

  constructor(
    private readonly top: string,
    private readonly blobs: readonly Blob[],
    private readonly commit: string | undefined,
    private readonly options: GitOptions = {},
  ) {}

  read(blob: Blob): Buffer {
    if (!this.#contents.has(blob)) {
      const onDisk = blob.isLink ? undefined : this.#sameOnDisk(blob);
      if (onDisk) return onDisk;
      this.load(this.#batchFor(blob));
    }
    if (this.#filtered.delete(blob.file)) this.#contents.set(blob, this.#smudged(blob));
    const content = this.#contents.get(blob);
    if (content) return content;
    const message = "Git lacks its content. Run 'git fetch'.";
    throw new UserError({ code: "unreadable", message, file: blob.file });
  }

  /** Takes these from git together, ahead of reading them. */
  load(blobs: readonly Blob[]): void {
    const wanted = blobs.filter((blob) => !this.#contents.has(blob));
    if (wanted.length === 0) return;
    const byId = groupBy(wanted, ({ id }) => id);
    const contents = readBlobs(this.top, [...byId.keys()], this.options);
    for (const [index, same] of [...byId.values()].entries())
      for (const blob of same) this.#contents.set(blob, contents[index]);

    const input = wanted.flatMap(({ file, isLink }) => (isLink ? [] : `${file}\0`)).join("");
    const attributes = git(this.top, ["check-attr", "-z", "--stdin", "filter"], { ...this.options, input });
    for (const [, file = "", filter] of attributes.matchAll(/([^\0]+)\0filter\0([^\0]*)\0/gy))
      if (filter !== "unspecified" && filter !== "unset") this.#filtered.add(file);
  }

  /** The blob, and those that are likely to be read next. Going by extension leaves images alone. */
  #batchFor(blob: Blob): readonly Blob[] {
    if (blob.isLink) return this.blobs.filter(({ isLink }) => isLink);
    if (this.#singleReads++ < MAX_SINGLE_READS) return [blob];
    const alike = this.blobs.filter(({ file }) => path.extname(file) === path.extname(blob.file));
    // If git sees no change in this file, a sparse checkout or a filter makes it differ, and so may any other.
    const changed = this.#changedOnDisk();
    return changed.has(blob.file) ? alike.filter(({ file }) => changed.has(file)) : alike;
  }

  /** Git runs the filter on one file at a time, so an unchanged file is taken from the work tree. */
  #smudged({ file, id }: Blob): Buffer {
    const onDisk = this.#changedOnDisk().has(file) ? undefined : this.#readFromDisk(file);
    return onDisk ?? gitBytes(this.top, ["cat-file", "--filters", `--path=${file}`, id], this.options);
  }

  /** Most files are the same in the work tree, except perhaps for their line ends, and are far quicker to read there. */
  #sameOnDisk({ file, id }: Blob): Buffer | undefined {
    const bytes = this.#readFromDisk(file);
    if (!bytes || blobIdOf(bytes) === id) return bytes;
    const asStored = Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
    return blobIdOf(asStored) === id ? asStored : undefined;
  }

  #readFromDisk(file: string): Buffer | undefined {
    const absolute = path.join(this.top, file);
    return disk.kindOf(absolute) === "file" ? readOrUndefined(disk, absolute) : undefined;
  }
}
