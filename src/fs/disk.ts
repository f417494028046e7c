import fs from "node:fs";
import { tryOrUndefined } from "../base/diagnostic.js";
import { codeOf, type Entry, type EntryKind, fileError, type FileSystem } from "./file-system.js";

const NOTHING_THERE = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

/** The real files. */
export const disk: FileSystem = {
  list(folder) {
    try {
      const entries: Entry[] = [];
      for (const item of fs.readdirSync(folder, { withFileTypes: true })) {
        const kind = kindOf(item);
        if (kind) entries.push({ name: item.name, kind });
      }
      return entries;
    } catch (error) {
      if (NOTHING_THERE.has(codeOf(error) ?? "")) return undefined;
      throw error;
    }
  },

  kindOf(target) {
    const stats = tryOrUndefined(() => fs.lstatSync(target, { throwIfNoEntry: false }));
    return stats && kindOf(stats);
  },

  read(file, limit = Infinity, room = SHARED_ROOM) {
    let descriptor: number;
    try {
      descriptor = fs.openSync(file, "r");
    } catch (error) {
      if (NOTHING_THERE.has(codeOf(error) ?? "")) return undefined;
      throw error;
    }
    try {
      return readToEnd(descriptor, limit, file, room);
    } finally {
      fs.closeSync(descriptor);
    }
  },

  version(file) {
    try {
      const now = Date.now();
      const stats = fs.statSync(file);
      // Within one tick of the file system's clock, a file can change again and keep all its times.
      // Some file systems tick only every two seconds.
      const tick = stats.ctimeMs % 1000 === 0 ? 2500 : 50;
      return stats.ctimeMs > now - tick ? undefined : stampOf(stats);
    } catch {
      return undefined;
    }
  },

  realPath(target) {
    // The native call also gives the letter case that is on disk, as git does.
    return tryOrUndefined(() => fs.realpathSync.native(target));
  },
};

/** Pipes, sockets and devices count as absent, because reading one could block for ever. */
function kindOf(item: fs.Dirent | fs.Stats): EntryKind | undefined {
  return item.isFile() ? "file" : item.isDirectory() ? "folder" : item.isSymbolicLink() ? "link" : undefined;
}

const SHARED_ROOM = Buffer.allocUnsafeSlow(64 * 1024);

/** This does not ask for the size first, which would be one more system call for each file. */
function readToEnd(descriptor: number, limit: number, file: string, room: Buffer): Buffer {
  let bytes = room;
  for (let used = 0; ;) {
    if (used === bytes.length) bytes = Buffer.concat([bytes], 2 * used);
    const count = fs.readSync(descriptor, bytes, used, bytes.length - used, null);
    if (count === 0)
      return bytes === SHARED_ROOM ? Buffer.from(bytes.subarray(0, used)) : bytes.subarray(0, used);
    used += count;
    if (used > limit) throw fileError("EFBIG", file);
  }
}

const stampParts = new Float64Array(4);
const stampWords = new Int32Array(stampParts.buffer);

/** A hash of 53 bits. It includes the change time, which no program can set back. */
function stampOf({ size, mtimeMs, ctimeMs, ino }: fs.Stats): number {
  stampParts[0] = size;
  stampParts[1] = mtimeMs;
  stampParts[2] = ctimeMs;
  stampParts[3] = ino;
  let high = 0;
  let low = 0;
  for (let index = 0; index < stampWords.length; index++) {
    const word = stampWords[index] as number;
    high = Math.imul(high ^ (high >>> 15) ^ word, 0x85ebca6b);
    low = Math.imul(low ^ (low >>> 13) ^ word, 0xc2b2ae35);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
