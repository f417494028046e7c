import path from "node:path";
import { entry } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { escapeRegex } from "../../base/text-search.js";
import { JOURNAL_FOLDER } from "../../fs/journal.js";
import { ancestorsOf, isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { NEVER_SCANNED } from "../../scan/disk/listing.js";
import { baseName, childOf, folderOf, isAboveRoot } from "../../scan/disk/paths.js";
import { isSourceFile, moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import type { EditedProject } from "../edited-project.js";
import { pathLike } from "../specifiers/relative-paths.js";
import { newUrlCharacter, VARIANT_SUFFIX } from "../specifiers/write-specifier.js";

/** A file or folder and its new path, both from the project's root. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

/** Where each path is after some moves. Creating it throws a `UserError` if they cannot be made. */
export class MovedPaths {
  /** The new path of each file. A link, an empty folder and a folder such as `node_modules` count as one file. */
  readonly files = new Map<string, string>();
  readonly #moves: ReadonlyMap<string, string>;

  constructor(
    private readonly project: EditedProject,
    readonly moves: readonly Move[],
  ) {
    this.#moves = new Map(moves.map(({ from, to }) => [from, to]));
    for (const move of moves) {
      this.#assertPossible(move);
      for (const file of this.#filesIn(move.from)) this.files.set(file, this.newPath(file));
    }
    const { disk } = project.layout();
    for (const link of new Set([...listProject(project).links, ...this.files.keys()])) {
      const target = disk.entryIn(folderOf(link), baseName(link)) === "link" ? disk.linkTarget(link) : null;
      if (
        target === null ||
        wayBetween(link, target) === wayBetween(this.newPath(link), this.newPath(target))
      )
        continue;
      const message = `This symbolic link would no longer lead to ${target}. Remove it, move the files, and create it again.`;
      throw new UserError({ code: "broken-link", file: link, message });
    }
  }

  /** It also takes a path that does not exist, such as a glob, if that lies in a folder which moves. */
  newPath(old: string): string {
    for (const outer of [old, ...ancestorsOf(old)]) {
      const to = this.#moves.get(outer);
      if (to !== undefined) return to + old.slice(outer.length);
    }
    return old;
  }

  /** The path that leads to the same place from a folder which may have moved too, in the same style. */
  rebase(written: string, oldFolder: string, newFolder: string, target?: string): string {
    const wanted = target ?? this.newPath(this.project.layout().disk.join(oldFolder, written));
    return pathLike(this.project, written, newFolder, wanted);
  }

  /** A pattern for the words of which a path must have one to name something that moves. */
  words(side: keyof Move): string {
    const words = this.moves.map((move) => baseName(moduleNameOf(move[side])).replace(/(?<=.)[.@].*/, ""));
    return [...new Set(words)].map(escapeRegex).join("|");
  }

  #assertPossible({ from, to }: Move): void {
    const refuse = (code: string, file: string, message: string): never => {
      throw new UserError({ code, file, message });
    };
    const { disk } = this.project.layout();
    if (isAboveRoot(from) || isAboveRoot(to) || path.isAbsolute(to))
      refuse(
        "outside-project",
        isAboveRoot(from) ? from : to,
        "This lies outside the project, and nothing is written there.",
      );
    if (to.split("/").some((name, index) => NEVER_SCANNED.has(name) && from.split("/")[index] !== name))
      refuse("invalid-arguments", to, "This folder belongs to git or to the package manager.");
    const character = newUrlCharacter(to, from);
    if (character !== undefined)
      refuse(
        "invalid-arguments",
        to,
        `A specifier cannot carry the "${character}" in this path. Choose another name.`,
      );
    const obstacle = this.project.files.kindOf(this.project.absolute(to))
      ? to
      : ancestorsOf(to).find((folder) => disk.kindOf(folder) === "file");
    if (obstacle !== undefined)
      refuse("file-in-the-way", obstacle, "It is there already. Name a path that is free.");
    // Where the system ignores letter case, the two names are one.
    for (const name of [to, ...ancestorsOf(to).slice(0, -1)]) {
      const twin = [...disk.entries(folderOf(name)).keys()]
        .map((each) => childOf(folderOf(name), each))
        .find((each) => each.toLowerCase() === name.toLowerCase() && this.newPath(each) === each);
      if (twin !== undefined && !disk.kindOf(name))
        refuse(
          "file-in-the-way",
          twin,
          `It is there already, and ${name} differs from it only in letter case.`,
        );
    }
    if (isWithin(to, from)) refuse("invalid-arguments", from, "A folder cannot move into itself.");
    for (const other of this.moves) {
      if (other.from === from && other.to === to) continue;
      if (isWithin(from, other.from) || isWithin(to, other.from))
        refuse(
          "invalid-arguments",
          other.from,
          `This moves too, so ${from} cannot be moved to ${to} in the same step.`,
        );
      if (isWithin(to.toLowerCase(), other.to.toLowerCase()))
        refuse("file-in-the-way", other.to, `Both ${from} and ${other.from} would move here.`);
    }
  }

  #filesIn(name: string): string[] {
    const { files } = this.project;
    const absolute = this.project.absolute(name);
    const isOpened = files.kindOf(absolute) === "folder" && !NEVER_SCANNED.has(baseName(name));
    const entries = isOpened ? (files.list(absolute) ?? []) : [];
    return entries.length === 0 ? [name] : entries.flatMap((each) => this.#filesIn(`${name}/${each.name}`));
  }
}

export function wayBetween(file: string, target: string): string {
  return path.posix.relative(folderOf(file), target);
}

/** The files that belong to a file by their names: its declarations, platform variants, mock and snapshots. */
export function siblingsOf(project: EditedProject, { from, to }: Move): Move[] {
  const { disk } = project.layout();
  if (disk.kindOf(from) !== "file") return [];
  const [old, next] = [partsOf(baseName(from)), partsOf(baseName(to))];
  if (old.variant !== next.variant) return [];
  const isSibling = (name: string, folder: string): boolean => {
    const { stem, variant, extension } = partsOf(name);
    if (stem !== old.stem || old.isScript !== partsOf(name).isScript) return false;
    if (!old.isScript && extension !== old.extension) return false;
    return (
      folder !== "." ||
      variant !== old.variant ||
      extension.startsWith(".d.") !== old.extension.startsWith(".d.")
    );
  };
  const moves: Move[] = [];
  const add = (name: string, newName: string): void => {
    const file = childOf(folderOf(from), name);
    if (disk.kindOf(file) === "file") moves.push({ from: file, to: childOf(folderOf(to), newName) });
  };
  for (const folder of [".", "__mocks__"])
    for (const name of disk.entries(disk.join(folderOf(from), folder)).keys())
      if (isSibling(name, folder))
        add(childOf(folder, name), childOf(folder, next.stem + name.slice(old.stem.length)));
  add(`__snapshots__/${baseName(from)}.snap`, `__snapshots__/${baseName(to)}.snap`);
  if (!old.isScript) {
    add(`${baseName(from)}.d.ts`, `${baseName(to)}.d.ts`);
    add(`${old.stem}.d${old.extension}.ts`, `${next.stem}.d${next.extension}.ts`);
  }
  return moves;
}

/** `a.ios.tsx` has the stem `a`, the variant `.ios` and the extension `.tsx`. */
function partsOf(name: string): { stem: string; variant: string; extension: string; isScript: boolean } {
  const isScript = withoutScriptExtension(name) !== name;
  const base = isScript ? withoutScriptExtension(name) : path.posix.parse(name).name;
  const variant = VARIANT_SUFFIX.exec(`${base}.x`)?.[0] ?? "";
  return {
    stem: base.slice(0, base.length - variant.length),
    variant,
    extension: name.slice(base.length),
    isScript,
  };
}

interface ProjectListing {
  readonly files: string[];
  readonly links: string[];
  /** The git-ignored source files that lie beside the others. */
  readonly ignored: Set<string>;
}

const LISTINGS = new WeakMap<EditedProject, ProjectListing>();

/** All of a project, outside the roots too, but for what is git-ignored, installed or built. */
export function listProject(project: EditedProject): ProjectListing {
  return entry(LISTINGS, project, () => {
    const { disk, gitIgnore, output } = project.layout();
    const listing: ProjectListing = { files: [], links: [], ignored: new Set() };
    const folders = [PROJECT_ROOT];
    for (const folder of folders) {
      for (const [name, kind] of disk.entries(folder)) {
        const each = childOf(folder, name);
        if (NEVER_SCANNED.has(name) || name === JOURNAL_FOLDER) continue;
        if (gitIgnore.ignores(each, kind === "folder")) {
          if (kind === "file" && isSourceFile(name)) listing.ignored.add(each);
        } else if (kind !== "folder") listing[kind === "file" ? "files" : "links"].push(each);
        else if (output.isOutputFolder(each)) listing.files.push(...output.handWrittenIn(each));
        else if (!gitIgnore.isNestedWorkTree(each)) folders.push(each);
      }
    }
    return listing;
  });
}
