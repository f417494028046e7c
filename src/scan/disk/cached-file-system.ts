// How finding and resolving see the project's files. Paths are relative to the root (paths.ts, project-paths.ts),
// each folder is listed once (listing.ts), links are followed (links.ts), and Yarn's archives look like folders.
import path from "node:path";
import { entry } from "../../base/collections.js";
import { decodeText } from "../../base/text-decoding.js";
import { disk } from "../../fs/disk.js";
import { type EntryKind, type FileSystem, readOrUndefined } from "../../fs/file-system.js";
import { Recorder } from "../../fs/recorder.js";
import { type Listing, listFolder } from "./listing.js";
import { baseName, childOf, folderOf, isForeign, isRootOrAncestor } from "./paths.js";
import { ProjectPaths } from "./project-paths.js";
import { reasonOf } from "./unreadable.js";
import { ZipArchive } from "./zip-archive.js";

/** Why a file that exists could not be read. */
interface Unreadable {
  readonly reason: string;
}

/** Asks the file system each question once, through a recorder, and keeps the answer. */
export class CachedFileSystem extends ProjectPaths {
  readonly texts = new Map<string, string | Unreadable | null>();
  readonly #listings = new Map<string, Listing>();
  readonly #probes = new Map<string, EntryKind | null>();
  readonly #linkTargets = new Map<string, string | null>();
  readonly #archives = new Map<string, ZipArchive>();

  constructor(
    root: string,
    /** What is read directly from here is neither kept nor recorded. */
    readonly files: FileSystem = disk,
    readonly recorder = new Recorder(files),
  ) {
    super(files.realPath(root) ?? root);
  }

  /** Returns `undefined` for the top folder of a repository. */
  parentInRepository(folder: string): string | undefined {
    return this.entryIn(folder, ".git") ? undefined : this.parentOf(folder);
  }

  listing(folder: string): Listing {
    // Every lookup comes here, so it avoids the closure that `entry` would need.
    let listing = this.#listings.get(folder);
    if (!listing) this.#listings.set(folder, (listing = listFolder(this.recorder, this.absolute(folder))));
    return listing;
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    return this.listing(folder).entries;
  }

  /** What a folder has under a name, without following a link. */
  entryIn(folder: string, name: string): EntryKind | undefined {
    const listing = this.#listings.get(folder);
    if (listing) return listing.entries.get(name);
    return isForeign(folder)
      ? (this.#probe(childOf(folder, name)) ?? undefined)
      : this.entries(folder).get(name);
  }

  kindIn(folder: string, name: string): "file" | "folder" | undefined {
    const kind = this.entryIn(folder, name);
    if (kind !== "link") return kind;
    const target = this.linkTarget(childOf(folder, name));
    const targetKind = target === null ? null : this.#probe(target);
    return targetKind === "file" || targetKind === "folder" ? targetKind : undefined;
  }

  kindOf(target: string): "file" | "folder" | undefined {
    return isRootOrAncestor(target) ? "folder" : this.kindIn(folderOf(target), baseName(target));
  }

  /** Whether git tracks a file, or one in a folder. `repository` has the index of the work tree at `top`. */
  isTracked(target: string, repository: string, top: string): boolean {
    const index = this.absolute(childOf(repository, "index"));
    return this.recorder.isTrackedIn(path.resolve(this.root, target), index, this.below(top, target) ?? "");
  }

  /** Where a link leads in the end, or `null` if it dangles or loops. */
  linkTarget(link: string): string | null {
    return entry(this.#linkTargets, link, () => {
      const real = this.recorder.realPath(this.absolute(link));
      return real === undefined ? null : this.relative(real);
    });
  }

  /** The text of a settings file, or `null` if there is no such file. */
  text(file: string): string | Unreadable | null {
    return entry(this.texts, file, () => {
      if (this.kindOf(file) !== "file") return null;
      try {
        const packed = this.#inArchive(file);
        const bytes = packed ? packed.archive.read(packed.name) : this.recorder.read(this.absolute(file));
        return bytes ? decodeText(bytes) : null;
      } catch (error) {
        return { reason: reasonOf(error) };
      }
    });
  }

  /** The text is empty if the file is missing or cannot be read. */
  textOrEmpty(file: string): string {
    const text = this.text(file);
    return typeof text === "string" ? text : "";
  }

  /** Looks at one path without listing its folder. */
  #probe(target: string): EntryKind | null {
    return entry(this.#probes, target, () => {
      const packed = this.#inArchive(target);
      return (
        (packed ? packed.archive.kindOf(packed.name) : this.recorder.kindOf(this.absolute(target))) ?? null
      );
    });
  }

  #inArchive(target: string): { archive: ZipArchive; name: string } | undefined {
    const [, file, name] = /^(.*?\.zip)\/(node_modules\/.*)$/s.exec(target) ?? [];
    if (file === undefined || name === undefined) return undefined;
    const open = (): ZipArchive => new ZipArchive(readOrUndefined(this.recorder, this.absolute(file)));
    return { archive: entry(this.#archives, file, open), name };
  }
}
