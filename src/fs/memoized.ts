import path from "node:path";
import { entry } from "../base/collections.js";
import { isInFolder } from "../base/native-paths.js";
import { type Entry, type EntryKind, type FileSystem, realPathOf, type Version } from "./file-system.js";

/**
 * Asks each question only once, for a command that looks at the same files in many states. Inside the root it answers
 * from listings, so letter case counts there on every system, and `a.ts` can be renamed to `A.ts` in an overlay.
 */
export class MemoizedFiles implements FileSystem {
  readonly #listings = new Map<string, readonly Entry[] | null>();
  readonly #kinds = new Map<string, ReadonlyMap<string, EntryKind>>();
  readonly #realPaths = new Map<string, string | null>();
  readonly #versions = new Map<string, Version | null>();
  readonly #roots: readonly string[];

  constructor(
    private readonly base: FileSystem,
    root: string,
  ) {
    this.#roots = [root, realPathOf(base, root)];
  }

  list(folder: string): readonly Entry[] | undefined {
    const list = (): readonly Entry[] | undefined =>
      this.kindOf(folder) ? this.base.list(folder) : undefined;
    return entry(this.#listings, folder, () => list() ?? null) ?? undefined;
  }

  kindOf(written: string): EntryKind | undefined {
    const target = path.resolve(written);
    if (!this.#isListed(target)) return this.base.kindOf(target);
    const folder = path.dirname(target);
    const list = (): Map<string, EntryKind> => {
      try {
        return new Map(this.list(folder)?.map(({ name, kind }) => [name, kind]));
      } catch {
        // As on disk, nothing is known to be in a folder that cannot be read.
        return new Map();
      }
    };
    return entry(this.#kinds, folder, list).get(path.basename(target));
  }

  read(file: string, limit?: number, room?: Buffer): Buffer | undefined {
    return this.base.read(file, limit, room);
  }

  version(file: string): Version | undefined {
    return entry(this.#versions, file, () => this.base.version(file) ?? null) ?? undefined;
  }

  realPath(written: string): string | undefined {
    const find = (): string | undefined => {
      const target = path.resolve(written);
      const kind = this.#isListed(target) ? this.kindOf(target) : "link";
      if (kind === "link") return this.base.realPath(target);
      const folder = kind && this.realPath(path.dirname(target));
      return folder && path.join(folder, path.basename(target));
    };
    return entry(this.#realPaths, written, () => find() ?? null) ?? undefined;
  }

  isTracked(target: string): boolean | undefined {
    return this.base.isTracked?.(target);
  }

  #isListed(target: string): boolean {
    return this.#roots.some((root) => target.length > root.length && isInFolder(target, root));
  }
}
