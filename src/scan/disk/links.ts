import { entry } from "../../base/collections.js";
import type { CachedFileSystem } from "./cached-file-system.js";
import { childOf, folderOf, isForeign, isRootOrAncestor, baseName } from "./paths.js";

/** A link whose target's files are named by the link's path. That is so for a root, and for a link out of the project. */
export interface Mount {
  readonly link: string;
  readonly target: string;
}

/** Gives a file one path, however many symbolic links lead to it, and in whatever letter case or Unicode form it is written. */
export class Links {
  readonly #realFolders = new Map<string, string>();
  readonly #spellings = new Map<string, ReadonlyMap<string, string>>();

  constructor(
    private readonly disk: CachedFileSystem,
    readonly mounts: Mount[] = [],
  ) {}

  realPath(path: string): string {
    if (isRootOrAncestor(path)) return path;
    const written = folderOf(path);
    const folder = entry(this.#realFolders, written, () => this.realPath(written));
    const kind = this.disk.entryIn(folder, baseName(path));
    if (kind === undefined) {
      const name = this.#spellingIn(folder, baseName(path));
      if (name !== undefined) return this.realPath(childOf(folder, name));
    }
    const inRealFolder = folder === written ? path : this.disk.join(folder, baseName(path));
    if (kind !== "link") return inRealFolder;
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

  /** The name in a folder that differs from this one only in case or Unicode form, which macOS and Windows ignore. */
  #spellingIn(folder: string, name: string): string | undefined {
    if (isForeign(folder)) return undefined;
    const spellings = entry(this.#spellings, folder, () => {
      const names = [...this.disk.entries(folder).keys()].sort();
      return new Map(names.map((each) => [withoutCaseAndForm(each), each]));
    });
    return spellings.get(withoutCaseAndForm(name));
  }
}

function withoutCaseAndForm(name: string): string {
  return name.normalize("NFC").toLowerCase();
}
