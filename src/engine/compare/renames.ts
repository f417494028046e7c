// The one detector of renames. It compares two states of a project, each a scan or a commit.

import path from "node:path";
import { entry, groupBy, once } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { disk } from "../../fs/disk.js";
import { codeOf, exists } from "../../fs/file-system.js";
import { detectRenames } from "../../git/renames.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { Rename } from "../../graph/renames.js";
import { isExternal } from "../../graph/store.js";
import { folderOf, baseName } from "../../scan/disk/paths.js";
import { isSourceFile } from "../../scan/source-files.js";
import { NAME_CLUES } from "../baseline/moves.js";
import type { Session } from "../session.js";

/** The files of one state of a project. Paths are relative to the configuration's folder. */
export interface ComparedFiles {
  /** Each source file and asset, with its module. */
  readonly modules: ReadonlyMap<string, string>;
  manifests(): readonly string[];
  /** Whether there is a module or folder of this name. */
  hasName(name: string): boolean;
  hasFile(file: string): boolean;
  /** Says which files are about to be read, in case they are cheaper together. */
  preload?(files: readonly string[]): void;
  read(file: string): Buffer | undefined;
}

type ScannedState = Pick<Session, "scan" | "root" | "scanOptions">;

const QUOTED_PATH = /(["'`])(?:\.|[^"'`\s]*\/)[^"'`\s]*\1/g;
const IMPORT_OR_COMMENT = /^\s*(?:(?:import|export)\b[^;"'=(]*["'].*|\/\/.*|\/\*[^]*?\*\/)/gm;

export function filesOf(session: ScannedState): ComparedFiles {
  const { scan, root, scanOptions } = session;
  const files = scanOptions.files ?? disk;
  return {
    modules: modulesByFile(session),
    manifests: () => scan.manifests().map(({ file }) => file),
    hasName: (name) => scan.store.ids.has(name),
    hasFile: (file) => scan.files.has(file) || exists(files, `${root}/${file}`),
    read: (file) => files.read(`${root}/${file}`),
  };
}

/** Scanned files, and the assets that they import. */
export function modulesByFile({ scan }: Pick<Session, "scan">): Map<string, string> {
  const modules = new Map(scan.files);
  for (const module of scan.store.modules)
    if (module.file !== undefined && !module.scanned && !isExternal(module))
      modules.set(module.file, module.name);
  return modules;
}

/** The files of one state that have another path in a later one. By default, as in git, half of the text must be the same. */
export function findMovedFiles(
  before: ComparedFiles,
  after: ComparedFiles,
  minPercent = 50,
): Map<string, string> {
  const kindOf = (file: string): string => (isSourceFile(file) ? "source" : path.extname(file));
  const allGone = [...before.modules.keys()].filter((file) => !after.hasFile(file));
  const goneKinds = new Set(allGone.map(kindOf));
  const added = new Set(
    [...after.modules.keys()].filter((file) => goneKinds.has(kindOf(file)) && !before.hasFile(file)),
  );
  const addedKinds = new Set(Array.from(added, kindOf));
  const gone = new Set(allGone.filter((file) => addedKinds.has(kindOf(file))));
  const [oldTexts, newTexts] = [readTexts(before, gone), readTexts(after, added)];
  const moved = new Map<string, string>();
  const pair = (from: string, to: string | undefined): void => {
    if (to === undefined || !gone.has(from) || !added.delete(to)) return;
    gone.delete(from);
    moved.set(from, to);
  };
  const unpaired = (form: TextForm): [Map<string, string>, Map<string, string>] => [
    new Map([...oldTexts].flatMap(([file, text]) => (gone.has(file) ? [[file, text[form]]] : []))),
    new Map([...newTexts].flatMap(([file, text]) => (added.has(file) ? [[file, text[form]]] : []))),
  ];

  // Git pairs files with the same text in any order, so their names decide first.
  for (const clue of NAME_CLUES) {
    for (const [olds, news] of TEXT_FORMS.map(unpaired)) {
      const keyOf = ([file, text]: [string, string]): string => `${clue(file)}\0${text}`;
      const heirs = groupBy([...news].filter(([file]) => added.has(file)).reverse(), keyOf);
      for (const old of olds) if (gone.has(old[0])) pair(old[0], heirs.get(keyOf(old))?.pop()?.[0]);
    }
  }
  for (const form of TEXT_FORMS)
    for (const [from, to] of detectRenames(...unpaired(form), minPercent)) pair(from, to);
  if (moved.size === 0) return moved;

  // A file that went along with its folder is the same, however much of it was rewritten. But barrels
  // look alike everywhere, so only files with code of their own can vouch for a file that has some.
  const hasCode = (file: string): boolean => oldTexts.get(file)?.hasCode ?? false;
  const folders = movedFolders(moved, before, after);
  const provenFolders = movedFolders(new Map([...moved].filter(([from]) => hasCode(from))), before, after);
  // Manifests look alike too, so this is the only way to follow one.
  for (const file of before.manifests()) if (!after.hasFile(file)) gone.add(file);
  for (const file of after.manifests()) if (!before.hasFile(file)) added.add(file);
  for (const from of gone) {
    const folder = (hasCode(from) ? provenFolders : folders).get(folderOf(from));
    pair(from, folder && `${folder}/${baseName(from)}`);
  }
  return moved;
}

/** The new name of each file, module and folder that these moves rename. */
export function renamesOf(
  movedFiles: ReadonlyMap<string, string>,
  before: ScannedState | ComparedFiles,
  after: ScannedState | ComparedFiles,
): Map<string, string> {
  if (movedFiles.size === 0) return new Map();
  const [old, current] = [
    "scan" in before ? filesOf(before) : before,
    "scan" in after ? filesOf(after) : after,
  ];
  const modules = [...movedFiles].flatMap(([from, to]): Rename[] => {
    const [was, is] = [old.modules.get(from), current.modules.get(to)];
    return was === undefined || is === undefined || was === is ? [] : [[was, is]];
  });
  return new Map([...movedFiles, ...modules, ...movedFolders(movedFiles, old, current)]);
}

/** A folder that is gone has become the one that got most of its files. */
function movedFolders(
  files: ReadonlyMap<string, string>,
  before: ComparedFiles,
  after: ComparedFiles,
): Map<string, string> {
  const votes = new Map<string, string[]>();
  for (let [from, to] of files) {
    for (;;) {
      [from, to] = [parentOf(from) ?? PROJECT_ROOT, parentOf(to) ?? PROJECT_ROOT];
      if (from === PROJECT_ROOT || to === PROJECT_ROOT || after.hasName(from)) break;
      entry(votes, from, (): string[] => []).push(to);
      if (baseName(from) !== baseName(to) && before.hasName(parentOf(to) ?? "")) break;
    }
  }
  return new Map(
    Array.from(votes, ([from, tos]) => {
      const [most] = [...groupBy(tos, String)].sort(([, a], [, b]) => b.length - a.length);
      return [from, most?.[0] ?? from];
    }),
  );
}

/** A move changes the paths in a file, so files are compared both as they are and without those paths. */
const TEXT_FORMS = ["whole", "withoutPaths"] as const;

type TextForm = (typeof TEXT_FORMS)[number];

/** `hasCode` means that the file holds more than imports, re-exports and comments. */
type FileText = Readonly<Record<TextForm, string> & { hasCode: boolean }>;

/** A file that cannot be read is left out, and so is paired with none. */
function readTexts(state: ComparedFiles, files: ReadonlySet<string>): Map<string, FileText> {
  const texts = new Map<string, FileText>();
  const preload = once(() => state.preload?.([...files]));
  for (const file of files) {
    try {
      preload();
      const whole = state.read(file)?.toString("latin1").replaceAll("\r\n", "\n") ?? "";
      const hasCode = whole.replace(IMPORT_OR_COMMENT, "").trim() !== "";
      // The paths are all that a barrel says, so their last parts stay.
      const shorten = (quoted: string): string => (hasCode ? '""' : baseName(quoted.slice(1, -1)));
      const withoutPaths = whole.replace(QUOTED_PATH, shorten).replace(/^[ \t]+/gm, "");
      texts.set(file, { whole, withoutPaths, hasCode });
    } catch (error) {
      // If git fails, as in a partial clone that is offline, it would fail for each file.
      if (error instanceof UserError) break;
      if (codeOf(error) === undefined) throw error;
    }
  }
  return texts;
}
