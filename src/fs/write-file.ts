// Writes, copies and removes single files. transaction.ts changes several files as one step.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { messageOf, UserError } from "../base/diagnostic.js";
import { codeOf } from "./file-system.js";

const STANDARD_STREAMS: Readonly<Record<string, number>> = { "/dev/stdout": 1, "/dev/stderr": 2 };
const TEMPORARY_SUFFIX = /^\.(\d+)\.\w+\.tmp$/;
const HOUR = 3_600_000;
/** On Windows a virus scanner or an editor that has a file open blocks its renaming, for a moment. */
const BLOCKED = new Set(["EPERM", "EACCES", "EBUSY"]);
const RETRY_MILLISECONDS = [10, 20, 50, 100, 200, 400, 800];

/** A reader sees the old content or the new, even if this process is killed. */
export function writeAtomically(file: string, content: string | Uint8Array | readonly Uint8Array[]): void {
  const pieces = typeof content === "string" ? piecesOf(content) : [content].flat();
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a named pipe must be written to, never replaced.
  if (existing && !existing.isFile()) {
    fs.writeFileSync(file, typeof content === "string" ? content : Buffer.concat([content].flat()));
    return;
  }
  // Writing through a symbolic link keeps the link.
  const target = existing ? fs.realpathSync.native(file) : file;
  const temporary = `${target}.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`;
  makeFolder(path.dirname(target));
  removeLeftovers(target);
  try {
    for (const piece of pieces) fs.appendFileSync(temporary, piece);
    if (existing) fs.chmodSync(temporary, existing.mode);
    rename(temporary, target);
  } catch (error) {
    removeFile(temporary);
    throw error;
  }
}

/** Turns a failure of `write` into a `UserError` about a file. `explain` makes its message from the system's reason. */
export function explainWriteFailure<T>(
  file: string | undefined,
  explain: (reason: string) => string,
  write: () => T,
): T {
  try {
    return write();
  } catch (error) {
    throw new UserError({ code: "cannot-write", message: explain(messageOf(error)), file }, { cause: error });
  }
}

/** False if something has that name already, even a broken link. */
export function createFile(file: string, content: string, mode?: number): boolean {
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return false;
  makeFolder(path.dirname(file));
  fs.writeFileSync(file, content, { flag: "wx", mode });
  return true;
}

export function isExecutable(file: string): boolean {
  return process.platform === "win32" || (fs.statSync(file).mode & 0o111) !== 0;
}

export function copyFile(from: string, to: string): void {
  fs.copyFileSync(from, to);
}

/** It need not exist. */
export function removeFile(file: string): void {
  fs.rmSync(file, { force: true });
}

export function makeFolder(folder: string): void {
  fs.mkdirSync(folder, { recursive: true });
}

export function makeTemporaryFolder(): string {
  return fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-"));
}

/** Writes the files into a new folder, for another program to read, and removes it once `use` has returned. */
export function withTemporaryFiles<T>(
  texts: Iterable<readonly [string, string]>,
  use: (folder: string) => T,
): T {
  const folder = makeTemporaryFolder();
  try {
    for (const [file, text] of texts) createFile(path.join(folder, file), text);
    return use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The open descriptor that a path stands for, such as 1 for `/dev/stdout` or for the log that it goes to. */
export function descriptorOf(file: string): number | undefined {
  const named = STANDARD_STREAMS[file] ?? /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(file)?.[1];
  if (named !== undefined) return Number(named);
  try {
    const { dev, ino } = fs.statSync(file, { bigint: true });
    return [1, 2].find((descriptor) => {
      const stream = fs.fstatSync(descriptor, { bigint: true });
      return ino !== 0n && stream.ino === ino && stream.dev === dev;
    });
  } catch {
    return undefined;
  }
}

/** Writes all of the text, or throws. Node's own streams drop what a nearly full disk does not take. */
export function writeToDescriptor(descriptor: number, text: string): void {
  const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : undefined;
  const usesStream = stream && !fs.fstatSync(descriptor).isFile();
  for (const piece of piecesOf(text)) {
    if (usesStream) stream.write(piece);
    else fs.writeFileSync(descriptor, piece);
  }
}

/** Whole lines, a megabyte at a time, so that a huge report is not held in memory a second time as bytes. */
function* piecesOf(text: string): Generator<string> {
  let start = 0;
  do {
    const end = text.indexOf("\n", start + 2 ** 20) + 1 || text.length;
    yield text.slice(start, end);
    start = end;
  } while (start < text.length);
}

export function rename(from: string, to: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      const pause = RETRY_MILLISECONDS[attempt];
      if (pause === undefined || !BLOCKED.has(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Removes the temporary files of runs that were killed while they wrote this file. */
export function removeLeftovers(target: string): void {
  const { dir, base } = path.parse(target);
  try {
    for (const name of fs.readdirSync(dir)) {
      const writer = name.startsWith(base) && TEMPORARY_SUFFIX.exec(name.slice(base.length))?.[1];
      if (!writer) continue;
      const file = path.join(dir, name);
      // Process ids are used again, in a container at every start.
      if (!isOtherProcess(Number(writer)) || Date.now() - fs.lstatSync(file).mtimeMs > HOUR) removeFile(file);
    }
  } catch {
    // They do not stand in the way of this write.
  }
}

function isOtherProcess(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
