import path from "node:path";
import { at as itemAt } from "../base/collections.js";
import { isInFolder, relativeName } from "../base/native-paths.js";
import { disk } from "../fs/disk.js";
import { type Entry, type EntryKind, fileError, type FileSystem, type Version } from "../fs/file-system.js";
import type { Blob, BlobReader } from "./blobs.js";

/** The files that one repository gives to a revision: those of the project's own, or of a submodule. */
export interface TreePart {
  /** The absolute path that the others start from. */
  readonly top: string;
  readonly blobs: readonly Blob[];
  /** The files and folders that git does not hold, and that show as they are on the disk. */
  readonly fromDisk: readonly string[];
  readonly reader: BlobReader;
}

/** A name in a folder is a blob, a folder of the tree, or stands for whatever the disk has there. */
type Item = Blob | "folder" | "on disk";

/** Linux gives up after this many symbolic links too. */
const MAX_LINKS = 40;

/**
 * A checkout as a commit or the index has it. What lies outside it comes from the disk, and so does what
 * git never holds but imports lead to: installed packages and generated files.
 */
export class TreeFiles implements FileSystem {
  /** By real, absolute path. */
  readonly #folders = new Map<string, Map<string, Item>>();
  readonly #realFolders = new Map<string, string | undefined>();

  constructor(
    private readonly top: string,
    private readonly parts: readonly TreePart[],
  ) {
    this.#folders.set(top, new Map());
    const byName = new Map<string, Map<string, Item> | undefined>([["", this.#folders.get(top)]]);
    const add = (file: string, item: Item): Item | undefined => {
      const slash = file.lastIndexOf("/");
      const folder = file.slice(0, Math.max(slash, 0));
      if (!byName.has(folder)) {
        const items = add(folder, "folder") === "folder" ? new Map<string, Item>() : undefined;
        byName.set(folder, items);
        if (items) this.#folders.set(path.join(top, folder), items);
      }
      const [items, name] = [byName.get(folder), file.slice(slash + 1)];
      if (!items?.has(name)) items?.set(name, item);
      return items?.get(name);
    };
    const prefixOf = (part: TreePart): string => (part.top === top ? "" : `${relativeName(top, part.top)}/`);
    for (const part of parts) {
      const prefix = prefixOf(part);
      for (const blob of part.blobs) add(prefix + blob.file, blob);
    }
    for (const part of parts) for (const file of part.fromDisk) add(prefixOf(part) + file, "on disk");
  }

  /** Whether git holds the file, or something in the folder. */
  isTracked(target: string): boolean {
    const { item } = this.#find(target);
    return item !== undefined && item !== "on disk";
  }

  list(folder: string): readonly Entry[] | undefined {
    const real = this.#realFolder(folder);
    if (real === undefined) return undefined;
    const items = this.#folders.get(real);
    if (!items) return disk.list(real);
    const entries: Entry[] = [];
    // Sorted as the disk lists them, so that both give the same scan.
    for (const name of [...items.keys()].sort()) {
      const item = items.get(name);
      const kind = item === "on disk" ? disk.kindOf(path.join(real, name)) : kindOf(item);
      if (kind) entries.push(item === "on disk" ? { name, kind, isUntracked: true } : { name, kind });
    }
    return entries;
  }

  kindOf(target: string): EntryKind | undefined {
    const { item, at } = this.#find(target);
    return item === "on disk" ? disk.kindOf(at) : kindOf(item);
  }

  read(file: string, limit = Infinity): Buffer | undefined {
    const { item, at } = this.#follow(file);
    if (item === "on disk") return disk.read(at, limit);
    if (item === "folder") throw fileError("EISDIR", file);
    const content = item && this.#contentOf(item, at);
    if (content && content.length > limit) throw fileError("EFBIG", file);
    return content;
  }

  version(file: string): Version | undefined {
    const { item, at } = this.#follow(file);
    return typeof item === "object" ? item.id : item === "on disk" ? disk.version(at) : undefined;
  }

  realPath(target: string): string | undefined {
    const { item, at } = this.#follow(target);
    return item === "on disk" ? disk.realPath(at) : item && at;
  }

  #contentOf(blob: Blob, absolute: string): Buffer {
    // A submodule comes after the repository that holds it.
    const part = this.parts.findLast(({ top }) => isInFolder(absolute, top)) ?? itemAt(this.parts, 0);
    return part.reader.read(blob);
  }

  /** Finds the item that the path names. It follows links in the folders, but not one at the end. */
  #find(target: string, links = 0): { item: Item | undefined; at: string } {
    // Nearly every question is a plain path in the tree.
    const slash = target.lastIndexOf("/");
    const known = this.#folders.get(target.slice(0, slash))?.get(target.slice(slash + 1));
    if (known) return { item: known, at: target };

    const normal = path.resolve(target);
    if (this.#folders.has(normal)) return { item: "folder", at: normal };
    if (path.dirname(normal) === normal) return { item: "on disk", at: normal };
    const folder = this.#realFolder(path.dirname(normal), links);
    if (folder === undefined) return { item: undefined, at: normal };
    const [items, name] = [this.#folders.get(folder), path.basename(normal)];
    const at = path.join(folder, name);
    return { item: at === this.top ? "folder" : items ? items.get(name) : "on disk", at };
  }

  /** A link on the disk may lead into the tree, as a workspace package's in `node_modules` does. */
  #follow(target: string, links = 0): { item: Item | undefined; at: string } {
    const found = this.#find(target, links);
    const { item, at } = found;
    const isOnDisk = item === "on disk";
    if (!(isOnDisk ? disk.kindOf(at) === "link" : typeof item === "object" && item.isLink)) return found;
    const next = isOnDisk
      ? disk.realPath(at)
      : path.resolve(path.dirname(at), this.#contentOf(item as Blob, at).toString());
    return next === undefined || links >= MAX_LINKS ? { item: undefined, at } : this.#follow(next, links + 1);
  }

  #realFolder(folder: string, links = 0): string | undefined {
    if (this.#folders.has(folder)) return folder;
    if (!this.#realFolders.has(folder)) {
      const { item, at } = this.#follow(folder, links);
      const isFolder = item === "folder" || (item === "on disk" && disk.kindOf(at) === "folder");
      this.#realFolders.set(folder, !isFolder ? undefined : item === "folder" ? at : disk.realPath(at));
    }
    return this.#realFolders.get(folder);
  }
}

function kindOf(item: Blob | "folder" | undefined): EntryKind | undefined {
  return typeof item === "object" ? (item.isLink ? "link" : "file") : item;
}
