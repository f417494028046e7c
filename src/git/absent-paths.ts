import path from "node:path";
import { entry } from "../base/collections.js";
import { exists, type FileSystem, isFolder, readTextOrEmpty } from "../fs/file-system.js";
import { SUBMODULE_MODE } from "./blobs.js";
import { type GitOptions, outsideThisRepository, tryGit } from "./git.js";

/** A file or folder that is not deleted, but is not in the work tree either. */
export interface AbsentPath {
  readonly path: string;
  /** It follows the path in a sentence. */
  readonly reason: "is not in this sparse checkout" | "is a submodule that is not checked out";
}

/** Only a sparse checkout or one with submodules can have absent paths. Telling that takes no git. */
export function mayHaveAbsentPaths(files: FileSystem, top: string): boolean {
  const marker = path.join(top, ".git");
  // In a linked work tree or a submodule, `.git` is a file that says where the repository is.
  const pointer = isFolder(files, marker) ? "" : readTextOrEmpty(files, marker);
  const repository = path.resolve(top, /^gitdir: (.+)/.exec(pointer)?.[1] ?? ".git");
  return [path.join(top, ".gitmodules"), path.join(repository, "info", "sparse-checkout")].some((file) =>
    exists(files, file),
  );
}

/** The paths are absolute. A folder that is absent as a whole stands for all that is in it. */
export function findAbsentPaths(files: FileSystem, top: string, options?: GitOptions): AbsentPath[] {
  const listing = tryGit(top, ["ls-files", "-z", "-t", "--stage"], options) ?? "";
  const known = new Map<string, boolean>();
  const isMissing = (target: string): boolean => entry(known, target, () => !files.kindOf(target));
  const skipped = new Set<string>();
  const submodules: AbsentPath[] = [];
  for (const [, tag, mode, file = ""] of listing.matchAll(/(\S) (\d+) [^\t]+\t([^\0]+)\0/gy)) {
    if (tag !== "S" && mode !== SUBMODULE_MODE) continue;
    let target = path.join(top, file);
    if (tag === "S" && (isMissing(path.dirname(target)) || isMissing(target))) {
      while (isMissing(path.dirname(target))) target = path.dirname(target);
      skipped.add(target);
    } else if (mode !== SUBMODULE_MODE || isMissing(target)) continue;
    else if (isMissing(path.join(target, ".git")))
      submodules.push({ path: target, reason: "is a submodule that is not checked out" });
    else if (mayHaveAbsentPaths(files, target))
      submodules.push(...findAbsentPaths(files, target, outsideThisRepository()));
  }
  return [
    ...submodules,
    ...Array.from(skipped, (each): AbsentPath => ({ path: each, reason: "is not in this sparse checkout" })),
  ];
}
