import path from "node:path";
import { entry, once } from "../../base/collections.js";
import { relativeName, withSlashes } from "../../base/native-paths.js";
import { decodeText } from "../../base/text-decoding.js";
import { disk } from "../../fs/disk.js";
import { type EntryKind, type FileSystem, realPathOf } from "../../fs/file-system.js";
import { digestOf } from "../cache/digest.js";
import { GitIndex } from "./git-index.js";
import { Listing } from "./listing.js";
import {
  childOf,
  folderOf,
  isAboveRoot,
  isAbsolute,
  isForeign,
  isRootOrAncestor,
  joinPlain,
  baseName,
} from "./paths.js";
import { reasonOf } from "./unreadable.js";
import { ZipArchive } from "./zip-archive.js";

/** Why a file that is there could not be read. */
interface Unreadable {
  readonly reason: string;
}

/** The paths that a scan asked about, by the kind of question. */
type Questions = Readonly<
  Record<"listings" | "probes" | "texts" | "linkTargets" | "tracked", readonly string[]>
>;

/** The questions, and a digest of their answers. */
export interface Observations extends Questions {
  readonly digest: string;
}

/**
 * The only way in which finding and resolving see the file system. Each question is asked once and
 * its answer kept, so the cache can tell that a result still holds by asking them all again.
 */
export class CachedFileSystem {
  readonly listings = new Map<string, Listing>();
  readonly probes = new Map<string, EntryKind | null>();
  readonly texts = new Map<string, string | Unreadable | null>();
  readonly linkTargets = new Map<string, string | null>();
  /** By the repository's folder, the top of its work tree and the path, with a NUL after each but the last. */
  readonly #tracked = new Map<string, boolean>();
  readonly #indexes = new Map<string, GitIndex>();
  readonly #archives = new Map<string, ZipArchive>();
  readonly root: string;
  #listedBefore = new Map<string, Listing>();

  constructor(
    root: string,
    readonly files: FileSystem = disk,
  ) {
    this.root = files.realPath(root) ?? root;
  }

  questions(): Questions {
    return {
      listings: [...this.listings.keys()],
      probes: [...this.probes.keys()],
      texts: [...this.texts.keys()],
      linkTargets: [...this.linkTargets.keys()],
      tracked: [...this.#tracked.keys()],
    };
  }

  /** The answers so far. Their digest is only made on demand. */
  observations(): () => Observations {
    const questions = this.questions();
    const listings = [...this.listings.values()];
    const others = [this.probes, this.texts, this.linkTargets, this.#tracked].map((answers) => [
      ...answers.values(),
    ]);
    return once(() => ({ ...questions, digest: digestOfAnswers(listings, others) }));
  }

  /** If so, the same files would be found, and the same imports would resolve in the same way. */
  agreesWith({ listings, probes, texts, linkTargets, tracked, digest }: Observations): boolean {
    const listed = listings.map((folder) => this.listing(folder));
    const others = [
      probes.map((target) => this.probe(target)),
      texts.map((file) => this.text(file)),
      linkTargets.map((link) => this.linkTarget(link)),
      tracked.map((question) => this.#answerTracked(question)),
    ];
    return digestOfAnswers(listed, others) === digest;
  }

  /** Puts the questions about some paths again, and tells whether any has another answer. */
  askAgain(isDoubtful: (asked: string) => boolean): boolean {
    const renew = <T>(answers: Map<string, T>, ask: (asked: string) => T, show: (answer: T) => unknown) =>
      [...answers.keys()].filter(isDoubtful).filter((asked) => {
        const before = show(answers.get(asked) as T);
        answers.delete(asked);
        return show(ask(asked)) !== before;
      }).length;
    this.forgetUnusedListings();
    this.#indexes.clear();
    this.#archives.clear();
    // In this order, since reading a text asks the others.
    const counts = [
      renew(this.listings, this.listing.bind(this), ({ summary }) => summary),
      renew(this.probes, this.probe.bind(this), String),
      renew(this.linkTargets, this.linkTarget.bind(this), String),
      renew(this.texts, this.text.bind(this), (text) =>
        typeof text === "string" ? `:${text}` : text?.reason,
      ),
    ];
    const moved = [...this.#tracked].filter(([question, before]) => {
      const [repository = "", , target = ""] = question.split("\0");
      if (!isDoubtful(childOf(repository, "index")) && !isDoubtful(target)) return false;
      this.#tracked.delete(question);
      return this.#answerTracked(question) !== before;
    });
    return moved.length > 0 || counts.some((count) => count > 0);
  }

  /** Each name by which the scan may know an absolute path: its own, and those through links. */
  namesOf(absolute: string): string[] {
    const inRealFolder = path.join(realPathOf(this.files, path.dirname(absolute)), path.basename(absolute));
    const real = [inRealFolder, realPathOf(this.files, absolute)];
    const own = [...new Set([absolute, ...real])].map((each) => relativeName(this.root, each));
    const linked = [...this.linkTargets].flatMap(([link, target]) =>
      own.flatMap((name) => {
        if (target === null || this.contains(name, target)) return link;
        const way = this.below(target, name);
        return way === undefined ? [] : childOf(link, way);
      }),
    );
    return [...new Set([...own, ...linked])];
  }

  /** The paths, and where those that lie behind a link really are. */
  withLinksFollowed(paths: readonly string[]): string[] {
    const links = [...this.linkTargets].flatMap(([link, target]) =>
      target === null ? [] : { link, target },
    );
    const real = links.flatMap(({ link, target }) =>
      paths.flatMap((each) =>
        each === link || each.startsWith(`${link}/`) ? target + each.slice(link.length) : [],
      ),
    );
    return [...paths, ...real];
  }

  /** Starts the record of questions afresh. No folder has to be listed again. */
  forgetQuestions(): void {
    this.#listedBefore = new Map(this.listings);
    for (const answers of [this.listings, this.probes, this.texts, this.linkTargets, this.#tracked])
      answers.clear();
  }

  /** Nothing tells when those would go out of date. */
  forgetUnusedListings(): void {
    this.#listedBefore.clear();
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

  /** Nothing, at the top of a repository. */
  parentInRepository(folder: string): string | undefined {
    return this.entryIn(folder, ".git") ? undefined : this.parentOf(folder);
  }

  listing(folder: string): Listing {
    // This is asked for every lookup, so a hit makes no closure.
    return (
      this.listings.get(folder) ??
      entry(
        this.listings,
        folder,
        () => this.#listedBefore.get(folder) ?? new Listing(this.files, this.absolute(folder)),
      )
    );
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    return this.listing(folder).entries;
  }

  /** What a folder has under a name, without following a link. */
  entryIn(folder: string, name: string): EntryKind | undefined {
    const listing = this.listings.get(folder);
    if (listing) return listing.entries.get(name);
    return isForeign(folder)
      ? (this.probe(childOf(folder, name)) ?? undefined)
      : this.entries(folder).get(name);
  }

  kindIn(folder: string, name: string): "file" | "folder" | undefined {
    const kind = this.entryIn(folder, name);
    if (kind !== "link") return kind;
    const target = this.linkTarget(childOf(folder, name));
    const targetKind = target === null ? null : this.probe(target);
    return targetKind === "file" || targetKind === "folder" ? targetKind : undefined;
  }

  kindOf(target: string): "file" | "folder" | undefined {
    return isRootOrAncestor(target) ? "folder" : this.kindIn(folderOf(target), baseName(target));
  }

  probe(target: string): EntryKind | null {
    return entry(this.probes, target, () => {
      const packed = this.#inArchive(target);
      return (packed ? packed.archive.kindOf(packed.name) : this.files.kindOf(this.absolute(target))) ?? null;
    });
  }

  /** Whether git tracks a file, or one in a folder. `repository` has the index of the work tree at `top`. */
  isTracked(target: string, repository: string, top: string): boolean {
    return this.#answerTracked([repository, top, target].join("\0"));
  }

  /** Where a link leads in the end. One that dangles or loops leads nowhere. */
  linkTarget(link: string): string | null {
    return entry(this.linkTargets, link, () => {
      const real = this.files.realPath(this.absolute(link));
      return real === undefined ? null : this.#relative(".", real);
    });
  }

  /** The text of a file of settings. */
  text(file: string): string | Unreadable | null {
    return entry(this.texts, file, () => {
      if (this.kindOf(file) !== "file") return null;
      try {
        const packed = this.#inArchive(file);
        const bytes = packed ? packed.archive.read(packed.name) : this.files.read(this.absolute(file));
        return bytes ? decodeText(bytes) : null;
      } catch (error) {
        return { reason: reasonOf(error) };
      }
    });
  }

  /** Empty, if it is missing or cannot be read. */
  textOrEmpty(file: string): string {
    const text = this.text(file);
    return typeof text === "string" ? text : "";
  }

  /** Only the answer counts for the cache, since git rewrites its index all the time. */
  #answerTracked(question: string): boolean {
    return entry(this.#tracked, question, () => {
      const [repository = "", top = "", target = ""] = question.split("\0");
      const known = this.files.isTracked?.(path.resolve(this.root, target));
      if (known !== undefined || !this.probe(childOf(repository, "index"))) return known ?? false;
      const index = entry(
        this.#indexes,
        repository,
        () => new GitIndex((name) => this.#bytes(childOf(repository, name))),
      );
      return index.has(this.below(top, target) ?? "");
    });
  }

  #inArchive(target: string): { archive: ZipArchive; name: string } | undefined {
    const [, file, name] = /^(.*?\.zip)\/(node_modules\/.*)$/s.exec(target) ?? [];
    if (file === undefined || name === undefined) return undefined;
    return { archive: entry(this.#archives, file, () => new ZipArchive(this.#bytes(file))), name };
  }

  #bytes(file: string): Buffer | undefined {
    try {
      return this.files.read(this.absolute(file));
    } catch {
      return undefined;
    }
  }

  #relative(folder: string, written: string): string {
    return relativeName(this.root, path.resolve(this.root, folder, written));
  }
}

function digestOfAnswers(listings: readonly Listing[], others: unknown): string {
  return digestOf(listings.map(({ summary }) => summary).join("\0"), JSON.stringify(others));
}
