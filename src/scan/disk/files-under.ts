import type { CachedFileSystem } from "./cached-file-system.js";
import { NEVER_SCANNED } from "./listing.js";
import { childOf } from "./paths.js";

/** The files in a folder and in the subfolders that `enters` allows. Links to folders are not followed. */
export function filesUnder(
  disk: CachedFileSystem,
  top: string,
  enters: (folder: string, depth: number) => boolean,
): string[] {
  const files: string[] = [];
  const pending = [{ folder: top, depth: 1 }];
  for (const { folder, depth } of pending) {
    for (const [name, kind] of disk.entries(folder)) {
      if (NEVER_SCANNED.has(name)) continue;
      const path = childOf(folder, name);
      if (disk.kindIn(folder, name) === "file") files.push(path);
      else if (kind === "folder" && enters(path, depth)) pending.push({ folder: path, depth: depth + 1 });
    }
  }
  return files;
}
