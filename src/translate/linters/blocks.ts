import path from "node:path";
import { type FileSet, globSet, NOTHING, union, without } from "../kit/file-sets.js";
import type { ConfigObject } from "../kit/values.js";

export type Linter = "ESLint" | "Oxlint" | "Biome";

/** Rules and settings for some files, in ESLint's form. A later block wins over an earlier one. */
export interface Block {
  readonly files: FileSet;
  readonly rules: ConfigObject;
  readonly settings?: ConfigObject;
  /** Some of its patterns could not be read, so it may cover more files than it does in the linter. */
  readonly hasUnknownPatterns?: boolean;
}

/** What one configuration file says, with all that it extends. */
export interface LinterConfig {
  readonly blocks: readonly Block[];
  readonly ignored: FileSet;
  /** In its folder, the configurations further up no longer apply. */
  readonly isRoot: boolean;
}

export function globIn(folder: string, pattern: string): FileSet {
  return globSet(path.posix.join(folder.startsWith("..") ? "." : folder, pattern));
}

/** The files that a pattern matches, and those in the folders that it matches. */
export function withContents(folder: string, pattern: string): FileSet {
  const isFile = /\.(?:\{[\w,]+\}|[cm]?[jt]sx?|json|vue|md)$/.test(pattern);
  const stem = pattern.replace(/\/\*?$/, "");
  return union(
    isFile ? NOTHING : globIn(folder, `${stem}/**`),
    stem === pattern && /[.*][^/]*$/.test(pattern) ? globIn(folder, pattern) : NOTHING,
  );
}

/** Adds the files of each pattern in turn. A pattern that starts with `!` takes its files out again. */
export function inOrder(
  patterns: readonly string[],
  filesOf: (pattern: string) => FileSet,
  first = NOTHING,
): FileSet {
  return patterns.reduce(
    (set, pattern) =>
      pattern.startsWith("!") ? without(set, filesOf(pattern.slice(1))) : union(set, filesOf(pattern)),
    first,
  );
}

/** Adds the files that the lines of a `.gitignore` in the folder would ignore. */
export function withIgnoreLines(ignored: FileSet, folder: string, lines: readonly string[]): FileSet {
  // Nx ignores everything at the top, and each project takes that back.
  const patterns = lines.map((line) => line.trim()).filter((line) => !/^$|^#|^!?\*\*\/\*$/.test(line));
  return inOrder(patterns, (each) => withContents(folder, /\/./.test(each) ? each : `**/${each}`), ignored);
}
