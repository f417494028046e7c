import path from "node:path";
import { foldersUpFrom } from "../base/native-paths.js";
import { disk } from "../fs/disk.js";
import { exists, type FileSystem, kindFollowingLinks, realPathOf } from "../fs/file-system.js";

/**
 * The real path of the checkout that holds a folder. Git is not asked: in a hook it takes any folder
 * for the top, and in a container it may be missing or distrust the checkout's owner.
 */
export function findWorkTree(folder: string, files: FileSystem = disk): string | undefined {
  return foldersUpFrom(realPathOf(files, folder)).find((each) => {
    const marker = path.join(each, ".git");
    return kindFollowingLinks(files, marker) === "file" || exists(files, path.join(marker, "HEAD"));
  });
}
