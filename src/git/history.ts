import { readBlobs } from "./blobs.js";
import { git, tryGit } from "./git.js";

// Everything here follows first parents, so that a merge is one step, and runs at the top of a checkout.

export interface Commit {
  readonly id: string;
  readonly date: string;
}

export interface FileChange {
  readonly commit: string;
  readonly file: string;
  /** The id of the new content. It is `undefined` if the file was deleted, or is a link or a submodule. */
  readonly blob: string | undefined;
}

/** These overrule what a user's git configuration could do to the output. */
const LOG = ["log", "--first-parent", "--no-show-signature", "--no-color", "--encoding=UTF-8"];
const RAW_DIFFS = [
  "--diff-merges=first-parent",
  "--root",
  "--raw",
  "-z",
  "--no-abbrev",
  "--no-textconv",
  "--format=%H",
];
const RAW_RECORD =
  /[\0\n]*(?:([0-9a-f]{40,})\0|:\d+ (\d+) \w+ (\w+) (?:([RC])\d*\0([^\0]+)|\w+)\0([^\0]+)\0)/gy;
const BLOBS_AT_ONCE = 100;

/** The commits, oldest first. The list is empty if nothing has been committed. */
export function listCommits(top: string): Commit[] {
  git(top, ["rev-parse", "--git-dir"]);
  if (tryGit(top, ["rev-parse", "--verify", "HEAD"]) === undefined) return [];
  const log = git(top, [...LOG, "--reverse", "--format=%H %cI", "HEAD", "--"]);
  return Array.from(log.matchAll(/^(\w+) (.*)$/gm), ([, id = "", date = ""]) => ({ id, date }));
}

export function isShallow(top: string): boolean {
  return git(top, ["rev-parse", "--is-shallow-repository"]).trim() === "true";
}

/** The names that a file had before, latest first. */
export function earlierNames(top: string, file: string): string[] {
  const names: string[] = [];
  const log = git(top, [...LOG, ...RAW_DIFFS, "--follow", "HEAD", "--", literal(file)]);
  for (const [, , , , status, source] of log.matchAll(RAW_RECORD)) {
    // A copy has a history of its own.
    if (status === "C") break;
    if (source !== undefined) names.push(source);
  }
  return names;
}

/** Every change to these files and folders. A rename is a deletion and an addition. */
export function changesTo(top: string, paths: readonly string[]): FileChange[] {
  return logChanges(top, ["HEAD"], paths);
}

/** The files that hold some text at a commit, and each later change to a line that holds it. */
export function changesWith(
  top: string,
  paths: readonly string[],
  text: string,
  since: string,
): FileChange[] {
  // Git grep fails when it finds nothing.
  const found = tryGit(top, [
    "grep",
    "-lzIF",
    "--no-color",
    "--no-recurse-submodules",
    text,
    since,
    "--",
    ...paths.map(literal),
  ]);
  const initial = (found ?? "")
    .split("\0")
    .filter(Boolean)
    .map((blob) => ({ commit: since, file: blob.slice(since.length + 1), blob }));
  // A name with a line break cannot be asked for.
  return [
    ...initial.filter(({ blob }) => !blob.includes("\n")),
    ...logChanges(top, [`-G${text}`, `${since}..HEAD`], paths),
  ];
}

/** Reads a few contents at a time, as all the versions of a large file may not fit in memory. */
export function* withContents(
  top: string,
  changes: readonly FileChange[],
): Generator<[FileChange, Buffer | undefined]> {
  for (let start = 0; start < changes.length; start += BLOBS_AT_ONCE) {
    const batch = changes.slice(start, start + BLOBS_AT_ONCE);
    const contents = readBlobs(
      top,
      batch.flatMap(({ blob }) => blob ?? []),
    );
    for (const change of batch) yield [change, change.blob === undefined ? undefined : contents.shift()];
  }
}

function logChanges(top: string, selection: readonly string[], paths: readonly string[]): FileChange[] {
  const options = [...LOG, ...RAW_DIFFS, "--no-renames", "--no-follow", "--reverse"];
  const log = git(top, [...options, ...selection, "--", ...paths.map(literal)]);
  const changes: FileChange[] = [];
  let commit = "";
  for (const [, id, mode = "", blob, , , file = ""] of log.matchAll(RAW_RECORD)) {
    if (id === undefined) changes.push({ commit, file, blob: mode.startsWith("100") ? blob : undefined });
    else commit = id;
  }
  return changes;
}

function literal(file: string): string {
  return `:(literal)${file}`;
}
