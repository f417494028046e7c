import { entry } from "../../base/collections.js";
import type { Disk } from "./disk.js";
import { childOf, folderOf, isRootOrAncestor, nameIn } from "./paths.js";

/** A link whose own path names what it leads to: a root, or a link out of the project. */
export interface Mount {
  readonly link: string;
  readonly target: string;
}

/** Gives a file one path, however many symbolic links lead to it. */
export class Links {
  readonly #realFolders = new Map<string, string>();

  constructor(
    private readonly disk: Disk,
    readonly mounts: Mount[] = [],
  ) {}

  realPath(path: string): string {
    if (isRootOrAncestor(path)) return path;
    const written = folderOf(path);
    const folder = entry(this.#realFolders, written, () => this.realPath(written));
    const name = nameIn(path);
    const inRealFolder = folder === written ? path : this.disk.join(folder, name);
    if (this.disk.entryIn(folder, name) !== "link") return inRealFolder;
    return this.disk.linkTarget(inRealFolder) ?? inRealFolder;
  }

  canonical(path: string): string {
    const real = this.realPath(path);
    for (const { link, target } of this.mounts) {
      const way = this.disk.below(target, real);
      if (way !== undefined) return way === "." ? link : childOf(link, way);
    }
    return real;
  }
}
