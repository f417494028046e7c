import path from "node:path";
import { disk } from "../fs/disk.js";
import { exists, kindFollowingLinks, realPathOf } from "../fs/file-system.js";

/**
 * The real path of the checkout that holds a folder. Git is not asked: in a hook it takes any folder
 * for the top, and in a container it may be missing or distrust the checkout's owner.
 */
export function findWorkTree(folder: string): string | undefined {
  for (let current = realPathOf(disk, folder); ; current = path.dirname(current)) {
    const marker = path.join(current, ".git");
    if (kindFollowingLinks(disk, marker) === "file" || exists(disk, path.join(marker, "HEAD")))
      return current;
    if (current === path.dirname(current)) return undefined;
  }
}
