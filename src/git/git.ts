// This folder is the only code that runs git. This file starts the process. `commits.ts` resolves refs,
// `revisions.ts` gives a commit or the index as a `FileSystem` (built from `tree-files.ts` and `blobs.ts`),
// `renames.ts` pairs deleted files with added ones, and `absent-paths.ts` tells what is not checked out.
// `changes.ts`, `history.ts` and `hooks.ts` serve the commands `affected`, `stats` and `install-hook`.

import { execFile, spawnSync } from "node:child_process";
import { tryOrUndefined, UserError } from "../base/diagnostic.js";

export interface GitOptions {
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv | undefined;
  /** An exit code besides 0 that is no failure. */
  readonly alsoAccepts?: number;
}

/** Runs git and returns its standard output. If git fails, a `UserError` quotes its message. */
export function git(cwd: string, args: readonly string[], options?: GitOptions): string {
  return gitBytes(cwd, args, options).toString();
}

export function gitBytes(cwd: string, args: readonly string[], options: GitOptions = {}): Buffer {
  const { input, env, alsoAccepts } = options;
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, input, env, maxBuffer: Infinity });
  if (error) throw cannotRun(error);
  if (status !== 0 && status !== alsoAccepts) throw failed(args, stderr.toString());
  return stdout;
}

export function gitAsync(cwd: string, args: readonly string[], { env }: GitOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile("git", args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(typeof error.code === "string" ? cannotRun(error) : failed(args, stderr));
    });
  });
}

/** Returns `undefined` if git is missing or fails. */
export function tryGit(cwd: string, args: readonly string[], options?: GitOptions): string | undefined {
  return tryOrUndefined(() => git(cwd, args, options));
}

/** In a hook, the environment points git at the hook's repository. Git must not follow that in any other folder. */
export function outsideThisRepository(): GitOptions {
  const isPointer = /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|PREFIX)$/;
  return { env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !isPointer.test(name))) };
}

/** The distinct paths in what git printed under `-z`. */
export function pathsInListing(listing: string): string[] {
  return [...new Set(listing.split("\0"))].filter((name) => name !== "");
}

function cannotRun(cause: unknown): UserError {
  return new UserError(
    { code: "no-git", message: "This needs git, which could not be run. Install it, or put it on PATH." },
    { cause },
  );
}

function failed(args: readonly string[], stderr: string): UserError {
  return new UserError({ code: "git-failed", message: `git ${args[0] ?? ""} failed: ${stderr.trim()}` });
}
