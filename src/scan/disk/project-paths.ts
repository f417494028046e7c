import path from "node:path";
import { relativeName, withSlashes } from "../../base/native-paths.js";
import { childOf, folderOf, isAboveRoot, isAbsolute, isRootOrAncestor, joinPlain } from "./paths.js";

/** The operations on relative paths that need to know the root, because a path may climb above it and return. */
export class ProjectPaths {
  /** `root` is absolute, and its links have been followed. */
  constructor(readonly root: string) {}

  absolute(relative: string): string {
    return path.isAbsolute(relative) ? relative : `${this.root}/${relative}`;
  }

  /** Resolves a path from a folder, and makes it relative to the root. */
  relative(written: string, folder = "."): string {
    return relativeName(this.root, path.resolve(this.root, folder, written));
  }

  /** Like `relative`, but quicker, and it takes backslashes for slashes on every system. */
  join(folder: string, written: string): string {
    const quick = joinPlain(folder, written);
    if (quick !== undefined) return quick;
    if (isAbsolute(written) || written.includes("\\"))
      return this.relative(written.replaceAll("\\", "/"), folder);
    let joined = folder;
    for (const part of written.split("/")) {
      if (part === "" || part === ".") continue;
      if (part !== "..") joined = childOf(joined, part);
      else if (isRootOrAncestor(joined)) return this.relative(written, folder);
      else joined = folderOf(joined);
    }
    return isAboveRoot(joined) ? this.relative(written, folder) : joined;
  }

  /** The path from a folder down to `inner`, or `undefined` if that lies outside the folder. */
  below(folder: string, inner: string): string | undefined {
    if (inner === folder) return ".";
    if (!isRootOrAncestor(folder))
      return inner.startsWith(`${folder}/`) ? inner.slice(folder.length + 1) : undefined;
    const way =
      folder === "." ? inner : withSlashes(path.relative(this.absolute(folder), this.absolute(inner)));
    return isAboveRoot(way) ? undefined : way;
  }

  /** A folder also contains itself. */
  contains(folder: string, inner: string): boolean {
    return this.below(folder, inner) !== undefined;
  }

  /** Returns `undefined` for the top of the file system. */
  parentOf(folder: string): string | undefined {
    if (!isRootOrAncestor(folder)) return folderOf(folder);
    const parent = this.join(folder, "..");
    return parent === folder ? undefined : parent;
  }
}
