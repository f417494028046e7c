import type { Disk } from "../disk/disk.js";
import { childOf, folderOf, isRootOrAncestor } from "../disk/paths.js";

export type DiskView = Pick<Disk, "kindIn" | "kindOf">;

/** The disk as it was before some files were deleted. */
export function withDeletedFiles(disk: Disk, deletedFiles: readonly string[]): DiskView {
  if (deletedFiles.length === 0) return disk;
  const kinds = new Map<string, "file" | "folder">();
  for (const file of deletedFiles) {
    kinds.set(file, "file");
    for (let folder = folderOf(file); !isRootOrAncestor(folder); folder = folderOf(folder))
      kinds.set(folder, "folder");
  }
  return {
    kindIn: (folder, name) => disk.kindIn(folder, name) ?? kinds.get(childOf(folder, name)),
    kindOf: (path) => disk.kindOf(path) ?? kinds.get(path),
  };
}
