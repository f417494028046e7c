import { execFile, spawnSync } from "node:child_process";
import { UserError } from "../base/diagnostic.js";

/** Git's standard output. If git fails, the `UserError` says what it said. */
export function git(cwd: string, args: readonly string[]): string {
  return gitBytes(cwd, args).toString();
}

/** Git works while this process does. */
export function gitInBackground(cwd: string, args: readonly string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile("git", args, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(typeof error.code === "string" ? cannotRun(error) : failed(args, stderr));
    });
  });
}

/** Nothing if git is missing or fails. */
export function tryGit(cwd: string, args: readonly string[]): string | undefined {
  try {
    return git(cwd, args);
  } catch {
    return undefined;
  }
}

/** The content for each id or `commit:path`. Nothing, where that is no file. */
export function readBlobs(cwd: string, names: readonly string[]): (Buffer | undefined)[] {
  const output = gitBytes(cwd, ["cat-file", "--batch"], names.map((name) => `${name}\n`).join(""));
  let position = 0;
  return names.map(() => {
    const lineEnd = output.indexOf("\n", position);
    const [, type, size] = / (\w+) (\d+)$/.exec(output.toString("latin1", position, lineEnd)) ?? [];
    position = lineEnd + (size === undefined ? 1 : Number(size) + 2);
    return type === "blob" ? output.subarray(lineEnd + 1, position - 1) : undefined;
  });
}

/** The names in what git printed under `-z`, each once. */
export function namesIn(listing: string): string[] {
  return [...new Set(listing.split("\0"))].filter((name) => name !== "");
}

function gitBytes(cwd: string, args: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (error) throw cannotRun(error);
  if (status !== 0) throw failed(args, stderr.toString());
  return stdout;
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
