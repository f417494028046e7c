import fs from "node:fs";
import path from "node:path";
import { entry } from "../../base/collections.js";
import { relativeName, withSlashes } from "../../base/native-paths.js";
import { decodeText } from "../../base/text-decoding.js";
import { type EntryKind, isNothingThere, kindOf, Listing } from "./listing.js";
import { childOf, folderOf, isAboveRoot, isAbsolute, isRootOrAncestor, joinPlain, nameIn } from "./paths.js";
import { reasonOf } from "./unreadable.js";

/** Why a file that is there could not be read. */
interface Unreadable {
  readonly reason: string;
}

/**
 * The only way in which finding and resolving see the file system. Each question is asked once and
 * its answer kept, so the cache can tell that a result still holds by asking them all again.
 */
export class Disk {
  readonly listings = new Map<string, Listing>();
  readonly probes = new Map<string, EntryKind | null>();
  readonly texts = new Map<string, string | Unreadable | null>();
  readonly linkTargets = new Map<string, string | null>();
  readonly root: string;
  #listedBefore = new Map<string, Listing>();

  constructor(root: string) {
    this.root = fs.realpathSync.native(root);
  }

  /** Starts the record of questions afresh. No folder has to be listed again. */
  forgetQuestions(): void {
    this.#listedBefore = new Map(this.listings);
    for (const answers of [this.listings, this.probes, this.texts, this.linkTargets]) answers.clear();
  }

  absolute(relative: string): string {
    return path.isAbsolute(relative) ? relative : `${this.root}/${relative}`;
  }

  /** Where a path that is written in a folder leads. */
  join(folder: string, written: string): string {
    const quick = joinPlain(folder, written);
    if (quick !== undefined) return quick;
    if (isAbsolute(written) || written.includes("\\"))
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
    const way =
      folder === "." ? inner : withSlashes(path.relative(this.absolute(folder), this.absolute(inner)));
    return isAboveRoot(way) ? undefined : way;
  }

  /** A folder also contains itself. */
  contains(folder: string, inner: string): boolean {
    return this.below(folder, inner) !== undefined;
  }

  /** Nothing lies above the top of the file system. */
  parentOf(folder: string): string | undefined {
    if (!isRootOrAncestor(folder)) return folderOf(folder);
    const parent = this.join(folder, "..");
    return parent === folder ? undefined : parent;
  }

  listing(folder: string): Listing {
    // This is asked for every lookup, so a hit makes no closure.
    return (
      this.listings.get(folder) ??
      entry(this.listings, folder, () => this.#listedBefore.get(folder) ?? new Listing(this.absolute(folder)))
    );
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    return this.listing(folder).entries;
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
    return relativeName(this.root, path.resolve(this.root, folder, written));
  }
}
