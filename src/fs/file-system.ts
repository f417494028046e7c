// All reading goes through the `FileSystem` below. disk.ts is the real one, overlay.ts puts other contents on top of
// one, and recorder.ts notes what was read through one. Only write-file.ts and transaction.ts write.
import { createHash } from "node:crypto";
import path from "node:path";
import { tryOrUndefined } from "../base/diagnostic.js";
import { decodeText } from "../base/text-decoding.js";

export type EntryKind = "file" | "folder" | "link";

export interface Entry {
  readonly name: string;
  readonly kind: EntryKind;
  /** Set by a git revision for what it shows from the disk. That is not scanned, so the cache must tell it apart. */
  readonly isUntracked?: boolean;
}

/** A number is a stamp, which is a hash of a file's size and times. A string is the git blob id of its content. */
export type Version = number | string;

/**
 * The one way to a project's files: the disk, memory, an overlay or git. Paths are absolute. Where
 * nothing is, the answer is `undefined`. What is there and cannot be read throws, with Node's `code`.
 */
export interface FileSystem {
  list(folder: string): readonly Entry[] | undefined;
  /** It does not follow a link at the end of the path. */
  kindOf(target: string): EntryKind | undefined;
  /** More bytes than the limit throw `EFBIG`, and a folder throws `EISDIR`. The bytes may be put in `room`, if they fit. */
  read(file: string, limit?: number, room?: Buffer): Buffer | undefined;
  /** A value that changes whenever the file does. `undefined` means that the content itself must be compared. */
  version(file: string): Version | undefined;
  realPath(target: string): string | undefined;
  /** Whether git tracks a file, or one in a folder. `undefined` means that git's index must be consulted. */
  isTracked?(target: string): boolean | undefined;
}

export const BLOB_ID_LENGTH = 40;

/** The name that git gives to this content, so that a revision's files need not be read to be known. */
export function blobIdOf(bytes: Uint8Array): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

export function fileError(code: "EFBIG" | "EISDIR", file: string): Error {
  const reason = code === "EFBIG" ? "file too large" : "illegal operation on a directory";
  return Object.assign(new Error(`${code}: ${reason}, read '${file}'`), { code });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** What a path leads to, through any links. */
export function kindFollowingLinks(files: FileSystem, target: string): "file" | "folder" | undefined {
  const kind = files.kindOf(target);
  if (kind !== "link") return kind;
  const real = files.realPath(target);
  const behind = real === undefined ? undefined : files.kindOf(real);
  return behind === "link" ? undefined : behind;
}

export function exists(files: FileSystem, target: string): boolean {
  return kindFollowingLinks(files, target) !== undefined;
}

export function isFolder(files: FileSystem, target: string): boolean {
  return kindFollowingLinks(files, target) === "folder";
}

/** Treats a file that cannot be read like one that does not exist. */
export function readOrUndefined(files: FileSystem, file: string): Buffer | undefined {
  return tryOrUndefined(() => files.read(file));
}

/** The text is empty if there is no such file. */
export function readTextOrEmpty(files: FileSystem, file: string): string {
  const bytes = files.read(file);
  return bytes ? decodeText(bytes) : "";
}

/** A file's text with `\n` line breaks, to compare git's copy of it with the one on disk. */
export function readComparableText(files: FileSystem, file: string): string | undefined {
  if (kindFollowingLinks(files, file) !== "file") return undefined;
  return files.read(file)?.toString().replaceAll("\r\n", "\n");
}

/** Follows the links in a path, whose last parts need not exist. */
export function realPathOf(files: FileSystem, target: string): string {
  const folder = path.dirname(target);
  if (folder === target) return target;
  return files.realPath(target) ?? path.join(realPathOf(files, folder), path.basename(target));
}
