import path from "node:path";
import { once } from "../base/collections.js";
import { UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { disk } from "../fs/disk.js";
import { blobIdOf, type FileSystem } from "../fs/file-system.js";
import { git, gitInBackground, namesIn, readBlobs } from "./git.js";
import { type Blob, TreeFiles } from "./tree-files.js";

const SUBMODULE = "160000";
const LINK = "120000";
const EMPTY_BLOB = /^(?:e69de29bb2d1d6434b8b|473a0f4c3be8a93681a2)/;
/** Starting git costs as much as reading hundreds of files, so after these the rest come together. */
const MOST_SINGLE_READS = 2;
const MOST_PATHS_ON_A_COMMAND_LINE = 100;

/** The states of a checkout that git keeps. Reading one changes neither the work tree nor the index. */
export class Revisions {
  /** What git ignores, and installed packages even if it does not. */
  readonly #ignored = once(async () => {
    const listing = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
    const names = namesIn(await gitInBackground(this.top, [...listing, "--exclude=node_modules"]));
    return [".git", ...names.map((name) => name.replace(/\/$/, ""))];
  });

  /** `top` is a real path. */
  constructor(readonly top: string) {}

  /** What `git commit` would record. In a hook, that is the index which git names in the environment. */
  async staged(cwd: string): Promise<FileSystem> {
    const [listing, ignored] = await Promise.all([
      gitInBackground(this.top, ["ls-files", "-z", "--stage"]),
      this.#ignored(),
    ]);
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
    const { blobs, submodules } = parseListing(listing, /(\d+) (\w+) 0\t([^\0]+)\0/gy);
    const intended = this.#intendedToAdd(blobs);
    const staged = intended.size > 0 ? blobs.filter(({ file }) => !intended.has(file)) : blobs;
    return this.#files(staged, [...submodules, ...ignored], ["diff-files"]);
  }

  async at(commit: string): Promise<FileSystem> {
    const [listing, ignored] = await Promise.all([
      gitInBackground(this.top, ["ls-tree", "-z", "-r", "--full-tree", commit]),
      this.#ignored(),
    ]);
    const { blobs, submodules } = parseListing(listing, /(\d+) \w+ (\w+)\t([^\0]+)\0/gy);
    return this.#files(blobs, [...submodules, ...ignored], ["diff-index", commit]);
  }

  /** `git add --intent-to-add` leaves an empty file in the index, which no commit takes. */
  #intendedToAdd(blobs: readonly Blob[]): Set<string> {
    const empty = blobs.filter(({ id }) => EMPTY_BLOB.test(id)).map(({ file }) => file);
    if (empty.length === 0) return new Set();
    const paths = empty.length > MOST_PATHS_ON_A_COMMAND_LINE ? [] : empty;
    const listing = ["--literal-pathspecs", "diff-files", "-z", "--name-only", "--diff-filter=A"];
    return new Set(namesIn(git(this.top, [...listing, "--", ...paths])));
  }

  #files(blobs: readonly Blob[], fromDisk: readonly string[], comparison: readonly string[]): FileSystem {
    const { top } = this;
    const fetched = new Map<string, Buffer>();
    const differing = once(
      () => new Set(namesIn(git(top, [...comparison, "-z", "--name-only", "--ignore-submodules", "--"]))),
    );
    let singleReads = 0;

    /** The blob, and those that are likely to be asked for next. Going by extension leaves images alone. */
    function batchFor(blob: Blob): readonly Blob[] {
      if (blob.isLink) return blobs.filter(({ isLink }) => isLink);
      if (singleReads++ < MOST_SINGLE_READS) return [blob];
      const alike = blobs.filter(({ file }) => path.extname(file) === path.extname(blob.file));
      // Otherwise a sparse checkout or a filter makes the disk differ where git sees no change.
      return differing().has(blob.file) ? alike.filter(({ file }) => differing().has(file)) : alike;
    }

    return new TreeFiles(top, blobs, fromDisk, (blob) => {
      const known = fetched.get(blob.id) ?? (blob.isLink ? undefined : sameOnDisk(top, blob));
      if (known) return known;
      const ids = [...new Set(batchFor(blob).map(({ id }) => id))].filter((id) => !fetched.has(id));
      readBlobs(top, ids).forEach((content, index) => content && fetched.set(ids[index] ?? "", content));
      const content = fetched.get(blob.id);
      if (content) return content;
      throw new UserError({
        code: "unreadable",
        message: "Git lacks its content. Run 'git fetch'.",
        file: blob.file,
      });
    });
  }
}

function parseListing(listing: string, record: RegExp): { blobs: Blob[]; submodules: string[] } {
  const blobs: Blob[] = [];
  const submodules: string[] = [];
  for (const [, mode, id = "", file = ""] of listing.matchAll(record)) {
    if (mode === SUBMODULE) submodules.push(file);
    else blobs.push({ file, id, isLink: mode === LINK });
  }
  return { blobs, submodules };
}

/** Most files are the same in the work tree, but perhaps for their line ends, and that is far quicker to read. */
function sameOnDisk(top: string, { file, id }: Blob): Buffer | undefined {
  const absolute = path.join(top, file);
  let bytes: Buffer | undefined;
  try {
    bytes = disk.kindOf(absolute) === "file" ? disk.read(absolute) : undefined;
  } catch {
    return undefined;
  }
  if (!bytes || blobIdOf(bytes) === id) return bytes;
  const asStored = Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return blobIdOf(asStored) === id ? asStored : undefined;
}
