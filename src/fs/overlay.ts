import path from "node:path";
import { entry } from "../base/collections.js";
import {
  blobIdOf,
  type Entry,
  type EntryKind,
  fileError,
  type FileSystem,
  realPathOf,
  type Version,
} from "./file-system.js";

/** Other files on top of a file system, such as an editor's buffers or a move that is only tried. */
export class Overlay implements FileSystem {
  /** By real path. `null` hides the file or folder. */
  readonly #contents = new Map<string, Buffer | null>();
  /** For each folder, the names of its children that were set, or that contain something that was. */
  readonly #ways = new Map<string, Set<string>>();
  readonly #realFolders = new Map<string, string>();

  constructor(private readonly base: FileSystem) {}

  /** Gives a file this content, with the folders that it needs. `null` hides a file or a whole folder. */
  set(file: string, content: string | Buffer | null): this {
    this.#realFolders.clear();
    // Hiding a link leaves what it leads to.
    const real = content === null ? this.#inRealFolder(file) : realPathOf(this.base, file);
    this.#contents.set(real, typeof content === "string" ? Buffer.from(content) : content);
    for (let inner = real; inner !== path.dirname(inner); inner = path.dirname(inner))
      entry(this.#ways, path.dirname(inner), () => new Set<string>()).add(path.basename(inner));
    return this;
  }

  /** Lets the file below show again. */
  delete(file: string): void {
    this.#realFolders.clear();
    const own = this.#inRealFolder(file);
    let inner = this.#contents.has(own) ? own : realPathOf(this.base, file);
    this.#contents.delete(inner);
    for (; !this.#ways.has(inner) && !this.#contents.has(inner); inner = path.dirname(inner)) {
      const names = this.#ways.get(path.dirname(inner));
      if (!names?.delete(path.basename(inner)) || names.size > 0) return;
      this.#ways.delete(path.dirname(inner));
    }
  }

  list(folder: string): readonly Entry[] | undefined {
    if (this.#contents.size === 0) return this.base.list(folder);
    const real = realPathOf(this.base, folder);
    const below = this.#isHidden(real) || this.#contents.has(real) ? undefined : this.base.list(folder);
    const names = this.#ways.get(real);
    if (!names) return below;
    const own = [...names].flatMap((name) => {
      const kind = this.#kindAt(path.join(real, name));
      return kind ? { name, kind } : [];
    });
    if (!below && own.length === 0) return undefined;
    const all = [...(below ?? []).filter(({ name }) => !names.has(name)), ...own];
    // In the order of the disk, so that saving a buffer changes no listing.
    return all.sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
  }

  kindOf(target: string): EntryKind | undefined {
    return this.#contents.size === 0 ? this.base.kindOf(target) : this.#kindAt(this.#inRealFolder(target));
  }

  read(file: string, limit = Infinity): Buffer | undefined {
    const content = this.#contentOf(file);
    if (content === undefined) return this.base.read(file, limit);
    if (content && content.length > limit) throw fileError("EFBIG", file);
    return content ?? undefined;
  }

  version(file: string): Version | undefined {
    const content = this.#contentOf(file);
    if (content === undefined) return this.base.version(file);
    return content ? blobIdOf(content) : undefined;
  }

  realPath(target: string): string | undefined {
    if (this.#contents.size === 0) return this.base.realPath(target);
    const real = realPathOf(this.base, target);
    return this.kindOf(target) && this.#kindAt(real) ? real : undefined;
  }

  isTracked(target: string): boolean | undefined {
    const below = this.base.isTracked?.(target);
    return below === false ? this.#contents.has(target) || this.#ways.has(target) : below;
  }

  #kindAt(real: string): EntryKind | undefined {
    if (this.#contents.get(real)) return "file";
    const names = [...(this.#ways.get(real) ?? [])];
    if (names.some((name) => this.#kindAt(path.join(real, name)))) return "folder";
    return this.#isHidden(real) ? undefined : this.base.kindOf(real);
  }

  /** `undefined` leaves the answer to the base. */
  #contentOf(file: string): Buffer | null | undefined {
    if (this.#contents.size === 0) return undefined;
    const own = this.#inRealFolder(file);
    const content = this.#contents.get(own) ?? (this.#isHidden(own) ? null : undefined);
    if (content !== undefined || this.base.kindOf(own) !== "link") return content;
    return this.#contents.get(realPathOf(this.base, own));
  }

  #isHidden(real: string): boolean {
    for (let inner = real; inner !== path.dirname(inner); inner = path.dirname(inner))
      if (this.#contents.get(inner) === null) return true;
    return false;
  }

  #inRealFolder(target: string): string {
    const folder = path.dirname(target);
    const real = entry(this.#realFolders, folder, () => realPathOf(this.base, folder));
    return path.join(real, path.basename(target));
  }
}

const NOTHING: FileSystem = {
  list: () => undefined,
  kindOf: () => undefined,
  read: () => undefined,
  version: () => undefined,
  realPath: () => undefined,
};

/** Files that exist only in memory, by their paths from a root. There is nothing else. */
export function memoryFiles(root: string, contents: Readonly<Record<string, string | Buffer>>): Overlay {
  const files = new Overlay(NOTHING);
  for (const [file, content] of Object.entries(contents)) files.set(path.resolve(root, file), content);
  return files;
}
