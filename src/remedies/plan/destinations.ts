/** Lists the places where a person might put some code, the most fitting first, and names a new file. */
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { isTestCode } from "../../base/test-files.js";
import { moduleOf } from "../../edits/declarations/source-module.js";
import { ancestorsOf, commonFolder, isWithin } from "../../graph/hierarchy.js";
import { rowsTo } from "../../graph/store.js";
import { baseName, childOf, folderOf } from "../../scan/disk/paths.js";
import { isKnownByPath } from "../../scan/entry-points/known-by-path.js";
import { isSourceFile, moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import type { Candidate } from "./candidates.js";
import { sideOf } from "./debt.js";
import { isWholeFile, mainFileOf, type Movable, type State } from "./movable.js";

/** Folders that are meant for code which many parts use. */
export const GENERAL_FOLDER = /^(?:utils?|libs?|helpers?|shared|common|core)$/;
const MIN_UNIMPORTED_FILES = 5;
const MAX_DESTINATIONS = 8;

export interface Destination {
  readonly folder: string;
  /** The file that declarations go to. Whole files keep their names. */
  readonly file: string | undefined;
  readonly isNew: boolean;
}

export function destinationsOf(state: State, candidate: Candidate): Destination[] {
  const { project, scan } = state;
  const { movable, direction, importer, imported } = candidate;
  const { disk } = project.layout();
  const source = mainFileOf(movable);
  const kind = kindOf(state, movable);
  const users = [...new Set(movable.users.map(({ name }) => name))].filter((name) => !isTestCode(name));
  const base = commonFolder([importer, imported].map(folderOf));
  const folderOfUsers = commonFolder(users.map(folderOf));
  // A helper for tests does not become production code.
  if (isTestCode(source)) return [];
  // A framework or a loader of plug-ins would run a new file too. Several files that nothing imports show such a folder.
  const loadsItsFiles = (folder: string): boolean => {
    const files = Array.from(disk.entries(folder).keys(), (name) => childOf(folder, name));
    const own = files.filter((file) => scan.files.has(file) && !isTestCode(file) && !file.endsWith(".d.ts"));
    const unimported = own.filter((file) => rowsTo(scan.store, scan.files.get(file)).length === 0);
    const isLoadedByPlace = unimported.length >= Math.max(MIN_UNIMPORTED_FILES, own.length / 10);
    return isLoadedByPlace || isKnownByPath(project.layout(), childOf(folder, `x${path.extname(source)}`));
  };
  const scored: (Destination & { score: number })[] = [];
  const offerFolder = (folder: string, score: number): void => {
    const file = isWholeFile(movable) ? undefined : newFileIn(state, folder, movable, direction === "apart");
    const isFree = isWholeFile(movable) ? folder !== folderOf(source) : file !== undefined;
    if (isFree && !loadsItsFiles(folder) && !isTestCode(childOf(folder, "x.ts")))
      scored.push({ folder, file, isNew: true, score });
  };
  const offerFile = (file: string | undefined, score: number): void => {
    const takesIt =
      file !== undefined &&
      (path.extname(file) === path.extname(source) ||
        (/\.tsx?$/.test(file) && /\.tsx?$/.test(source) && !movable.hasJsx));
    if (
      takesIt &&
      !isWholeFile(movable) &&
      !movable.parts.has(file) &&
      scan.files.has(file) &&
      !file.endsWith(".d.ts")
    )
      scored.push({ folder: folderOf(file), file, isNew: false, score });
  };
  const kindFileIn = (folder: string): string | undefined =>
    [...disk.entries(folder).keys()]
      .map((name) => childOf(folder, name))
      .find((file) => isSourceFile(file) && baseName(withoutScriptExtension(file)) === kind);

  if (direction === "apart") {
    offerFile(kindFileIn(folderOf(source)), 2);
    offerFolder(folderOf(source), 1);
  } else if (direction === "up") {
    const [user] = users;
    // A file that nothing imports is an entry point, and no home for a declaration.
    if (users.length === 1 && rowsTo(scan.store, scan.files.get(user ?? "")).length > 0) offerFile(user, 3);
    offerFolder(folderOfUsers, 2);
    offerFolder(sideOf(folderOf(imported), importer), 1);
    offerFolder(
      commonFolder(
        candidate.debt.flatMap(({ imports: [first] }) =>
          first ? scan.filesImportedAt(first.file, first).map(folderOf) : [],
        ),
      ),
      1.5,
    );
  } else {
    const related = [baseName(moduleNameOf(source)), baseName(folderOf(source))];
    if (users.length === 1 && users[0] === importer) offerFile(importer, 4);
    if (!isWithin(source, folderOfUsers)) offerFolder(folderOfUsers, 3.5);
    // A file that is a layer by itself gets a folder of its own name for what belongs to it.
    if (folderOf(importer) === base && moduleNameOf(importer) !== base && isWholeFile(movable))
      offerFolder(moduleNameOf(importer), 1);
    ancestorsOf(importer).forEach((ancestor, distance) => {
      const penalty =
        distance / 10 +
        (isWithin(ancestor, base) ? 0 : 2) +
        (users.every((user) => isWithin(user, ancestor)) ? 0 : 0.5);
      offerFolder(ancestor, 2 - penalty);
      offerFile(kindFileIn(ancestor), 4.5 - penalty);
      for (const [name, entryKind] of disk.entries(ancestor)) {
        const folder = childOf(ancestor, name);
        const fit = name === kind ? 4.4 : related.includes(name) ? 4.2 : GENERAL_FOLDER.test(name) ? 3 : 0;
        if (entryKind === "folder" && fit > 0 && scan.store.ids.has(folder) && !isWithin(source, folder))
          offerFolder(folder, fit - penalty);
      }
    });
  }
  const distinct = groupBy(
    scored.sort((a, b) => b.score - a.score),
    ({ folder, file }) => file ?? folder,
  );
  return [...distinct.values()].flatMap((all) => all.slice(0, 1)).slice(0, MAX_DESTINATIONS);
}

/** The usual name of a file for such code, if there is one. */
function kindOf({ project }: State, movable: Movable): "types" | "constants" | undefined {
  const module = moduleOf(project, mainFileOf(movable));
  const names = [...movable.exported].map((name) => module.exports().get(name) ?? name);
  if (isWholeFile(movable)) return undefined;
  const isEnum = (name: string): boolean =>
    module
      .statementsOf(name)
      .some(({ code }) => /^[\w\s]*\benum\s/.test(module.syntax.text.slice(code.start, code.end)));
  if (names.every((name) => module.isType(name) || isEnum(name))) return "types";
  return names.every((name) => /^[A-Z][A-Z\d_]+$/.test(name)) ? "constants" : undefined;
}

/** A file is named after what it holds, in the way that the files beside it are. */
function newFileIn(state: State, folder: string, movable: Movable, isBeside: boolean): string | undefined {
  const source = mainFileOf(movable);
  const entries = [...state.project.layout().disk.entries(folder).keys()];
  const stems = entries.map((name) => name.replace(/\..*/, ""));
  const names = (movable.parts.get(source) ?? []).filter((name) => name !== "default");
  const kind = kindOf(state, movable);
  const owner = wordsOf(baseName(moduleNameOf(source)));
  const [[word, ...repeats] = []] = [
    ...groupBy(
      names.map((name) => wordsOf(name).at(-1) ?? ""),
      (each) => each,
    ).values(),
  ].sort((a, b) => b.length - a.length);
  const theme =
    word !== undefined && repeats.length > 0 && repeats.length + 1 >= Math.max(3, names.length / 3)
      ? word
      : undefined;
  const areHooks = names.every((name) => /^use[A-Z]/.test(name));
  const choices = [
    ...((kind === "constants" || (kind && names.length > 1)) && baseName(folder) !== kind
      ? [[kind], ...(owner.includes(kind) ? [] : [[...owner, kind]])]
      : []),
    ...(names.length > 2 && (theme ?? areHooks)
      ? [[...(isBeside ? owner.filter((each) => each !== theme) : []), theme ?? "hooks"]]
      : []),
    ...(names.length > 2 && !isBeside ? [owner] : []),
    ...names.map(wordsOf),
  ];
  const extension = movable.hasJsx ? path.extname(source) : path.extname(source).replace(/x$/, "");
  const isTaken = (stem: string): boolean => stems.some((each) => each.toLowerCase() === stem.toLowerCase());
  const stem = choices
    .map((words) => inCaseOf(stems.length > 0 ? stems : [baseName(source)], words))
    .find((each) => !isTaken(each));
  return stem === undefined ? undefined : childOf(folder, stem + extension);
}

function wordsOf(name: string): string[] {
  const words = name.match(/[A-Z]{2,}(?![a-z])|[A-Z]?[a-z\d]+|[A-Z]/g) ?? [name];
  return /[a-z]/.test(name) ? words : words.map((word) => word.toLowerCase());
}

function inCaseOf(stems: readonly string[], words: readonly string[]): string {
  const count = (pattern: RegExp): number => stems.filter((stem) => pattern.test(stem)).length;
  const [dashed, underscored, mixed] = [count(/[a-z]-/), count(/[a-z]_/), count(/[A-Z]/)];
  if (mixed <= Math.max(dashed, underscored))
    return words.join(underscored > dashed ? "_" : "-").toLowerCase();
  const joined = words
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join("");
  return count(/^[A-Z]/) > 0 || /^[A-Z]{2}/.test(joined)
    ? joined
    : joined.charAt(0).toLowerCase() + joined.slice(1);
}
