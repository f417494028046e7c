import fs from "node:fs";
import path from "node:path";
import { entry } from "../../graph/collections.js";
import { messageOf } from "../../model/problems.js";
import { decodeText } from "../../model/text-decoding.js";
import { childOf, folderOf, isAboveRoot, isRootOrAncestor, nameIn } from "./paths.js";

export type EntryKind = "file" | "folder" | "link";

/** Why a file or folder that is there could not be read. */
export interface Unreadable {
  readonly reason: string;
}

const NOTHING_THERE = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

export function reasonOf(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EACCES" || code === "EPERM" ? "permission denied" : (code ?? messageOf(error));
}

/**
 * The only way in which finding and resolving see the file system. Each question is asked once and
 * its answer kept, so the cache can tell that a result still holds by asking them all again.
 */
export class Disk {
  readonly listings = new Map<string, ReadonlyMap<string, EntryKind> | Unreadable>();
  readonly probes = new Map<string, EntryKind | null>();
  readonly texts = new Map<string, string | Unreadable | null>();
  readonly linkTargets = new Map<string, string | null>();
  readonly root: string;

  constructor(
    root: string,
    private readonly isHidden: (folder: string, name: string) => boolean = () => false,
  ) {
    this.root = fs.realpathSync.native(root);
  }

  absolute(relative: string): string {
    return path.isAbsolute(relative) ? relative : `${this.root}/${relative}`;
  }

  /** Where a path that is written in a folder leads. */
  join(folder: string, written: string): string {
    if (/^(?:[/\\]|[a-z]:[/\\])|\\/i.test(written))
      return this.#relative(folder, written.replaceAll("\\", "/"));
    let joined = folder;
    for (const part of written.split("/")) {
      if (part === "" || part === ".") continue;
      if (part !== "..") joined = childOf(joined, part);
      else if (isRootOrAncestor(joined)) return this.#relative(folder, written);
      else joined = folderOf(joined);
    }
    return isAboveRoot(joined) ? this.#relative(folder, written) : joined;
  }

  /** The way from a folder down to a path, if the path is in it. */
  below(folder: string, inner: string): string | undefined {
    if (inner === folder) return ".";
    if (!isRootOrAncestor(folder))
      return inner.startsWith(`${folder}/`) ? inner.slice(folder.length + 1) : undefined;
    const way = folder === "." ? inner : slashed(path.relative(this.absolute(folder), this.absolute(inner)));
    return isAboveRoot(way) ? undefined : way;
  }

  /** Nothing lies above the top of the file system. */
  parentOf(folder: string): string | undefined {
    if (!isRootOrAncestor(folder)) return folderOf(folder);
    const parent = this.join(folder, "..");
    return parent === folder ? undefined : parent;
  }

  listing(folder: string): ReadonlyMap<string, EntryKind> | Unreadable {
    return this.listings.get(folder) ?? entry(this.listings, folder, () => this.#list(folder));
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    const listing = this.listing(folder);
    return "reason" in listing ? NO_ENTRIES : listing;
  }

  /** What a folder has under a name, without following a link. */
  entryIn(folder: string, name: string): EntryKind | undefined {
    // Folders that are not the project's can be huge and change all the time, so they are not listed.
    const isForeign = isAboveRoot(folder) || folder.includes("node_modules");
    return isForeign ? (this.probe(childOf(folder, name)) ?? undefined) : this.entries(folder).get(name);
  }

  kindIn(folder: string, name: string): "file" | "folder" | undefined {
    const kind = this.entryIn(folder, name);
    if (kind !== "link") return kind;
    const target = this.linkTarget(childOf(folder, name));
    const targetKind = target === null ? null : this.probe(target);
    return targetKind === "file" || targetKind === "folder" ? targetKind : undefined;
  }

  kindOf(target: string): "file" | "folder" | undefined {
    return isRootOrAncestor(target) ? "folder" : this.kindIn(folderOf(target), nameIn(target));
  }

  probe(target: string): EntryKind | null {
    return entry(this.probes, target, () => {
      try {
        const stats = fs.lstatSync(this.absolute(target), { throwIfNoEntry: false });
        return (stats && kindOf(stats)) ?? null;
      } catch {
        return null;
      }
    });
  }

  /** Where a link leads in the end. One that dangles or loops leads nowhere. */
  linkTarget(link: string): string | null {
    return entry(this.linkTargets, link, () => {
      try {
        return this.#relative(".", fs.realpathSync.native(this.absolute(link)));
      } catch {
        return null;
      }
    });
  }

  /** The text of a file of settings. */
  text(file: string): string | Unreadable | null {
    return entry(this.texts, file, () => {
      if (this.kindOf(file) !== "file") return null;
      try {
        return decodeText(fs.readFileSync(this.absolute(file)));
      } catch (error) {
        return isNothingThere(error) ? null : { reason: reasonOf(error) };
      }
    });
  }

  #relative(folder: string, written: string): string {
    return slashed(path.relative(this.root, path.resolve(this.root, folder, written))) || ".";
  }

  #list(folder: string): ReadonlyMap<string, EntryKind> | Unreadable {
    const entries = new Map<string, EntryKind>();
    try {
      for (const item of fs.readdirSync(this.absolute(folder), { withFileTypes: true })) {
        const kind = kindOf(item);
        if (kind && !this.isHidden(folder, item.name)) entries.set(item.name, kind);
      }
    } catch (error) {
      if (!isNothingThere(error)) return { reason: reasonOf(error) };
    }
    return entries;
  }
}

const NO_ENTRIES: ReadonlyMap<string, EntryKind> = new Map();

/** Pipes, sockets and devices are nothing: reading one could block for ever. */
function kindOf(item: fs.Dirent | fs.Stats): EntryKind | undefined {
  return item.isFile() ? "file" : item.isDirectory() ? "folder" : item.isSymbolicLink() ? "link" : undefined;
}

function isNothingThere(error: unknown): boolean {
  return NOTHING_THERE.has((error as NodeJS.ErrnoException).code ?? "");
}

function slashed(native: string): string {
  return path.sep === "/" ? native : native.replaceAll(path.sep, "/");
}
