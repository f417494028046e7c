// Changes several files so that all of them change or none does. Each step is added to a journal before it is
// taken, and the old contents are kept beside it. A failure undoes the steps at once, and after a kill `rollBack` does.
import fs from "node:fs";
import path from "node:path";
import { messageOf, UserError } from "../base/diagnostic.js";
import { isInFolder, relativeName } from "../base/native-paths.js";
import { disk } from "./disk.js";
import { blobIdOf, realPathOf } from "./file-system.js";
import { JOURNAL_FOLDER, JOURNAL_LOG, unfinishedChangeIn } from "./journal.js";
import { removeLeftovers, rename, writeAtomically } from "./write-file.js";

/** Paths are relative to the project's root. The edits come first, so they name files by their old paths. */
export interface Transaction {
  readonly edited: ReadonlyMap<string, Buffer>;
  readonly renames: ReadonlyMap<string, string>;
  readonly created: ReadonlyMap<string, Buffer>;
  readonly deleted: readonly string[];
  /** Each of these is removed if it ends up empty. The innermost come first. */
  readonly folders: readonly string[];
}

type JournalStep =
  | { readonly kind: "write"; readonly path: string; readonly blobId: string; readonly backup?: string }
  | { readonly kind: "rename"; readonly path: string; readonly to: string }
  | { readonly kind: "mkdir"; readonly path: string }
  | { readonly kind: "rmdir"; readonly path: string };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function commit(root: string, transaction: Transaction): void {
  const unfinished = unfinishedChangeIn(disk, root);
  if (unfinished) throw new UserError([unfinished]);
  const { edited, renames, created, deleted } = transaction;
  for (const file of [...edited.keys(), ...created.keys()]) assertInside(root, file);
  // A link is renamed or deleted itself, so only its folder matters.
  for (const file of [...[...renames].flat(), ...deleted]) assertInside(root, file, path.dirname(file));

  // A signal that has a listener waits for this synchronous code to end.
  const wait = (): void => undefined;
  for (const signal of SIGNALS) process.on(signal, wait);
  let hasJournal = false;
  try {
    fs.mkdirSync(path.join(root, JOURNAL_FOLDER), { recursive: true });
    // If another run has got here first, this fails.
    fs.writeFileSync(path.join(root, JOURNAL_LOG), "", { flag: "wx" });
    hasJournal = true;
    takeSteps(root, transaction);
    removeJournal(root);
  } catch (error) {
    if (hasJournal) rollBack(root);
    const message = `The files cannot be written (${messageOf(error)}). Nothing was changed.`;
    throw new UserError({ code: "cannot-write", message }, { cause: error });
  } finally {
    for (const signal of SIGNALS) process.off(signal, wait);
  }
}

function takeSteps(root: string, { edited, renames, created, deleted, folders }: Transaction): void {
  const absolute = (file: string): string => path.join(root, file);
  const log = (step: JournalStep): void => {
    fs.appendFileSync(absolute(JOURNAL_LOG), `${JSON.stringify(step)}\n`);
  };
  let count = 0;
  const placeInJournal = (): string => `${JOURNAL_FOLDER}/${String(++count)}`;
  const makeRoomFor = (file: string): void => {
    if (disk.kindOf(absolute(file))) throw new Error(`${file} is there already`);
    const folder = path.posix.dirname(file);
    if (disk.kindOf(absolute(folder))) return;
    makeRoomFor(folder);
    log({ kind: "mkdir", path: folder });
    fs.mkdirSync(absolute(folder));
  };
  const move = (from: string, to: string): string => {
    makeRoomFor(to);
    log({ kind: "rename", path: from, to });
    rename(absolute(from), absolute(to));
    return to;
  };
  const removeEmptyFolders = (): void => {
    for (const folder of folders) {
      if (disk.list(absolute(folder))?.length !== 0) continue;
      log({ kind: "rmdir", path: folder });
      removeIfEmpty(absolute(folder));
    }
  };

  fs.writeFileSync(absolute(`${JOURNAL_FOLDER}/.gitignore`), "*\n");
  for (const [file, content] of edited) {
    const backup = placeInJournal();
    fs.copyFileSync(absolute(file), absolute(backup));
    log({ kind: "write", path: file, blobId: blobIdOf(content), backup });
    writeAtomically(absolute(file), content);
  }
  for (const file of deleted) move(file, placeInJournal());
  // A file waits in the journal while its new path is taken, as it is by the file itself if only letter case changes.
  const waiting = Array.from(renames, ([from, to]) => ({
    from: disk.kindOf(absolute(to)) ? move(from, placeInJournal()) : from,
    to,
  }));
  removeEmptyFolders();
  for (const { from, to } of waiting) move(from, to);
  for (const [file, content] of created) {
    makeRoomFor(file);
    log({ kind: "write", path: file, blobId: blobIdOf(content) });
    writeAtomically(absolute(file), content);
  }
  removeEmptyFolders();
}

/** Undoes the steps in the journal, the last one first. If it is interrupted, it can be called again. */
export function rollBack(root: string): void {
  const logFile = path.join(root, JOURNAL_LOG);
  // A last line without a line break was not written in full, so its step was never taken.
  const lines = fs.readFileSync(logFile, "utf8").split("\n").slice(0, -1);
  let length = lines.reduce((sum, line) => sum + Buffer.byteLength(line) + 1, 0);
  for (const line of lines.reverse()) {
    try {
      undo(root, JSON.parse(line) as JournalStep);
    } catch (error) {
      const message = `The files cannot all be restored: ${messageOf(error)}. Put that right, and run 'import-linter move --restore'. To keep the files as they are, delete this folder.`;
      throw new UserError({ code: "cannot-restore", file: JOURNAL_FOLDER, message }, { cause: error });
    }
    fs.truncateSync(logFile, (length -= Buffer.byteLength(line) + 1));
  }
  removeJournal(root);
}

/** The step may not have been taken, or may have been undone already. */
function undo(root: string, step: JournalStep): void {
  const inside = (file: string): string => {
    assertInside(root, file, step.kind === "write" ? file : path.dirname(file));
    return path.join(root, file);
  };
  const target = inside(step.path);
  if (step.kind === "mkdir") removeIfEmpty(target);
  else if (step.kind === "rmdir") fs.mkdirSync(target, { recursive: true });
  else if (step.kind === "rename") {
    if (!disk.kindOf(inside(step.to))) return;
    if (disk.kindOf(target)) throw new Error(`${step.to} cannot move back, since ${step.path} exists again`);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    rename(inside(step.to), target);
  } else {
    const real = realPathOf(disk, target);
    removeLeftovers(real);
    const content = disk.read(real);
    const old = step.backup === undefined ? undefined : disk.read(inside(step.backup));
    if (step.backup === undefined ? !content : !old || content?.equals(old)) return;
    if (content && blobIdOf(content) !== step.blobId)
      throw new Error(`${step.path} has been edited since, so move it aside if you want its old text back`);
    // Renaming needs no room on a disk that is full.
    if (step.backup === undefined) fs.rmSync(real);
    else rename(inside(step.backup), real);
  }
}

function assertInside(root: string, file: string, followed = file): void {
  const real = realPathOf(disk, path.resolve(root, followed));
  if (isInFolder(real, realPathOf(disk, root))) return;
  const message = `This lies outside the project, at ${relativeName(root, real)}, and nothing is written there. Nothing was changed.`;
  throw new UserError({ code: "outside-project", file, message });
}

function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It has other files by now, or it is some program's current folder on Windows.
  }
}

/** Removing the log is the moment at which the change is final. */
function removeJournal(root: string): void {
  fs.rmSync(path.join(root, JOURNAL_LOG), { force: true });
  fs.rmSync(path.join(root, JOURNAL_FOLDER), { recursive: true, force: true, maxRetries: 5 });
}
