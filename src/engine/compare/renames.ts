import { entry, groupBy } from "../../base/collections.js";
import { exists, readTextOrEmpty } from "../../fs/file-system.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { Rename } from "../../graph/renames.js";
import { isExternal } from "../../graph/store.js";
import { folderOf, baseName } from "../../scan/disk/paths.js";
import { plainName } from "../baseline/moves.js";
import type { Session } from "../session.js";

/** As in git, a file is the same if half of it is. */
const LEAST_LIKENESS = 0.5;
const MOST_PAIRS_TO_COMPARE = 100_000;
/** A move changes the paths in a file, so they do not count. */
const QUOTED_PATH = /(["'`])(?:\.|[^"'`\s]*\/)[^"'`\s]*\1/g;

/** The files of one state of a project that have another path in a later one, told by their content. */
export function findMovedFiles(before: Session, after: Session): Map<string, string> {
  const gone = new Set(filesOnlyIn(before, after));
  const added = new Set(gone.size > 0 ? filesOnlyIn(after, before) : []);
  const moved = new Map<string, string>();
  const [oldContent, newContent] = [contentsOf(before), contentsOf(after)];
  const pair = (from: string, to: string): void => {
    if (!gone.has(from) || !added.delete(to)) return;
    gone.delete(from);
    moved.set(from, to);
  };

  const byEnding = (parts: number) => (file: string) => file.split("/").slice(-parts).join("/");
  for (const clue of [byEnding(3), byEnding(2), plainName, folderOf, () => ""]) {
    const candidates = groupBy(added, clue);
    const pairs = [...groupBy(gone, clue)].flatMap(([text, froms]) => {
      const tos = candidates.get(text) ?? [];
      if (froms.length * tos.length > MOST_PAIRS_TO_COMPARE) return [];
      return froms.flatMap((from) =>
        tos.flatMap((to) => {
          const [a, b] = [oldContent(from), newContent(to)];
          const alike = likeness(a.withoutPaths, b.withoutPaths);
          return alike < LEAST_LIKENESS ? [] : { from, to, score: alike + likeness(a.lines, b.lines) };
        }),
      );
    });
    for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) pair(from, to);
  }
  // A file that went along with its folder is the same, however much of it was rewritten.
  const folders = movedFolders(moved, before, after);
  // Manifests all look alike, so that is the only way to follow one.
  if (folders.size > 0) {
    for (const file of manifestsOnlyIn(before, after)) gone.add(file);
    for (const file of manifestsOnlyIn(after, before)) added.add(file);
  }
  for (const from of gone) pair(from, `${folders.get(folderOf(from)) ?? ""}/${baseName(from)}`);
  return moved;
}

/** The new name of each file, module and folder that these moves rename. */
export function renamesOf(
  movedFiles: ReadonlyMap<string, string>,
  before: Session,
  after: Session,
): Map<string, string> {
  if (movedFiles.size === 0) return new Map();
  const [oldModules, newModules] = [modulesByFile(before), modulesByFile(after)];
  const modules = [...movedFiles].flatMap(([from, to]): Rename[] => {
    const [was, is] = [oldModules.get(from), newModules.get(to)];
    return was === undefined || is === undefined || was === is ? [] : [[was, is]];
  });
  return new Map([...movedFiles, ...modules, ...movedFolders(movedFiles, before, after)]);
}

/** A folder that is gone has become the one that got most of its files. */
function movedFolders(
  files: ReadonlyMap<string, string>,
  before: Session,
  after: Session,
): Map<string, string> {
  const votes = new Map<string, string[]>();
  for (let [from, to] of files) {
    for (;;) {
      [from, to] = [parentOf(from) ?? PROJECT_ROOT, parentOf(to) ?? PROJECT_ROOT];
      if (from === PROJECT_ROOT || to === PROJECT_ROOT || after.scan.store.ids.has(from)) break;
      entry(votes, from, (): string[] => []).push(to);
      if (baseName(from) !== baseName(to) && before.scan.store.ids.has(parentOf(to) ?? "")) break;
    }
  }
  return new Map(
    Array.from(votes, ([from, tos]) => {
      const [most] = [...groupBy(tos, String)].sort(([, a], [, b]) => b.length - a.length);
      return [from, most?.[0] ?? from];
    }),
  );
}

/** Scanned files, and the assets that they import. */
export function modulesByFile({ scan }: Session): Map<string, string> {
  const modules = new Map(scan.files);
  for (const module of scan.store.modules)
    if (module.file !== undefined && !module.scanned && !isExternal(module))
      modules.set(module.file, module.name);
  return modules;
}

function filesOnlyIn(one: Session, other: Session): string[] {
  const files = [...one.scan.files.keys()].filter((file) => !other.scan.files.has(file));
  const assets = one.scan.store.modules.flatMap(({ file, scanned }) => (scanned ? [] : (file ?? [])));
  return [...files, ...assets].filter((file) => !exists(other.files, `${other.root}/${file}`));
}

function manifestsOnlyIn(one: Session, other: Session): string[] {
  return one.scan
    .manifests()
    .flatMap(({ file }) => (exists(other.files, `${other.root}/${file}`) ? [] : file));
}

/** The characters that each distinct line accounts for, and their sum. */
interface Lines {
  readonly weights: ReadonlyMap<string, number>;
  readonly total: number;
}

function contentsOf({ files, root }: Session): (file: string) => { lines: Lines; withoutPaths: Lines } {
  const known = new Map<string, { lines: Lines; withoutPaths: Lines }>();
  return (file) =>
    entry(known, file, () => {
      const text = readTextOrEmpty(files, `${root}/${file}`);
      return { lines: weighLines(text), withoutPaths: weighLines(text.replace(QUOTED_PATH, '""')) };
    });
}

function weighLines(text: string): Lines {
  const weights = new Map<string, number>();
  let total = 0;
  for (const line of text.split("\n").map((each) => each.trim())) {
    weights.set(line, (weights.get(line) ?? 0) + line.length);
    total += line.length;
  }
  return { weights, total };
}

function likeness(a: Lines, b: Lines): number {
  const total = a.total + b.total;
  if (total === 0) return 1;
  if ((2 * Math.min(a.total, b.total)) / total < LEAST_LIKENESS) return 0;
  let shared = 0;
  for (const [line, weight] of a.weights) shared += Math.min(weight, b.weights.get(line) ?? 0);
  return (2 * shared) / total;
}
